package semicomp.strata;

/**
 * The coefficient blocks of Gao, Xia and Chan's model (M1, R1, M2, R2, T2, T3, alpha1, alpha2), in
 * the order in which they are shown and saved. Each is a leading term and then the covariates.
 */
enum StrataBlock {
  ALWAYS_ILLNESS(StrataBlock.ALWAYS, true),
  ALWAYS_GAP(StrataBlock.ALWAYS, true),
  PREVENTED_ILLNESS(StrataBlock.PREVENTED, false),
  PREVENTED_GAP(StrataBlock.PREVENTED, false),
  PREVENTED_DEATH(StrataBlock.PREVENTED, false),
  NEVER_DEATH(StrataBlock.NEVER, true),
  MEMBER_ALWAYS(StrataBlock.ALWAYS, false),
  MEMBER_PREVENTED(StrataBlock.PREVENTED, false);

  // The strata and the M-step's regressions index the arrays of the hot loops, so they are numbers.
  static final int ALWAYS = 0;
  static final int PREVENTED = 1;
  static final int NEVER = 2;
  static final int ILLNESS = 0;
  static final int GAP = 1;
  static final int DEATH = 2;
  static final int MEMBERSHIP = 3;

  /** The number of Cox models, which come before the membership model. */
  static final int PROCESSES = 3;

  final int stratum;

  /** Whether the leading term is the treatment rather than an intercept. */
  final boolean byArm;

  StrataBlock(int stratum, boolean byArm) {
    this.stratum = stratum;
    this.byArm = byArm;
  }

  /** The two blocks of a Cox model, or of the membership model after those. */
  static StrataBlock[] pair(int model) {
    return switch (model) {
      case ILLNESS -> new StrataBlock[] {ALWAYS_ILLNESS, PREVENTED_ILLNESS};
      case GAP -> new StrataBlock[] {ALWAYS_GAP, PREVENTED_GAP};
      case DEATH -> new StrataBlock[] {NEVER_DEATH, PREVENTED_DEATH};
      default -> new StrataBlock[] {MEMBER_ALWAYS, MEMBER_PREVENTED};
    };
  }

  /** Whether a stratum is open to a subject with this arm and history. */
  static boolean possible(int stratum, int arm, boolean ill, boolean dead) {
    return susceptible(stratum, arm) ? ill || !dead : !ill;
  }

  /** Whether a subject in this block's stratum, with this arm and history, is at risk in it. */
  boolean covers(int process, int arm, boolean ill, boolean dead) {
    return possible(stratum, arm, ill, dead)
        && susceptible(stratum, arm) == (process != DEATH)
        && (process != GAP || ill);
  }

  /** Whether those of a stratum fall ill in an arm. */
  static boolean susceptible(int stratum, int arm) {
    return stratum == ALWAYS || (stratum == PREVENTED && arm == 0);
  }
}
