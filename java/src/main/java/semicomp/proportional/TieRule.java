package semicomp.proportional;

/** How tied events enter a Cox model. */
public enum TieRule {
  /** Breslow's likelihood, and his jumps move probability. */
  BRESLOW,
  /** Efron's likelihood unless there is a frailty, and jumps that move what the data show. */
  EFRON
}
