/**
 * Deng and Wang's interventional effects. Start at {@link
 * semicomp.interventional.InterventionalMethod}; {@code InterventionalModel} fits the hazards and
 * {@code CounterfactualWorlds} turns them into risks.
 */
package semicomp.interventional;
