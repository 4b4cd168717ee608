/**
 * The parametric family's posterior, sampled by the no-U-turn sampler. Start at {@code Sampler}.
 */
package semicomp.bayes;
