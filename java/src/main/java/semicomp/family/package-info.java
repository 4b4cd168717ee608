/**
 * Illness-death models with parametric baselines: their likelihood under delayed entry and visits,
 * and what follows from one set of parameters. Methods differ in how they find the parameters.
 * Start at {@link semicomp.family.Layout}, then {@link semicomp.family.Paths}.
 */
package semicomp.family;
