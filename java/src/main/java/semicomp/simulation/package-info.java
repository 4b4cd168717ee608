/**
 * Draws subjects from a planned trial or from a fit (docs/methods.md, section 18). Start at {@link
 * semicomp.simulation.Generator}; a method supplies a {@link semicomp.simulation.PathModel}.
 */
package semicomp.simulation;
