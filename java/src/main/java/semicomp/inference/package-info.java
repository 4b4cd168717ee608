/**
 * Estimates, their replicates and tests: bootstrap weights, random streams, threads, and score
 * tests. Start at {@link semicomp.inference.Bootstrap}.
 */
package semicomp.inference;
