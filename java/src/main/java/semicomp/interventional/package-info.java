/**
 * Deng and Wang's interventional effects. Start at {@link
 * semicomp.interventional.InterventionalMethod}; {@code ConfoundedStates} has the states and
 * estimands, and {@code ArmModel} fits the hazards.
 */
package semicomp.interventional;
