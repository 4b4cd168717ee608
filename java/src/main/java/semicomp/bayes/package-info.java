/** The parametric family's posterior, sampled by the no-U-turn sampler. */
package semicomp.bayes;
