/**
 * From step hazards to risks, for any states, transitions and arms (docs/methods.md, sections 1 to
 * 5). A {@link semicomp.multistate.StateModel} names the states, and a {@link
 * semicomp.multistate.Regime} says which arm each process follows. Start at {@link
 * semicomp.multistate.Risks} for estimates and at {@link semicomp.multistate.Influence} for their
 * errors.
 */
package semicomp.multistate;
