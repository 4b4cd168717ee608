/**
 * Kats and Gorfine's accelerated failure time model. Start at {@link semicomp.aft.AftMethod};
 * {@code AftEm} is one pass of the fit.
 */
package semicomp.aft;
