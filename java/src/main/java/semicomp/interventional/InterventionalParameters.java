package semicomp.interventional;

import semicomp.frailty.CoxSystem;

/** Each arm's hazards, of the confounder if there is one, of illness and of death. */
record InterventionalParameters(CoxSystem.Parameters control, CoxSystem.Parameters treated) {
  /** The two, indexed by arm. */
  CoxSystem.Parameters[] byArm() {
    return new CoxSystem.Parameters[] {control, treated};
  }
}
