package semicomp.strata;

/**
 * The coefficient blocks of Gao, Xia and Chan's model (M1, R1, M2, R2, T2, T3, alpha1, alpha2), in
 * the order in which they are shown and saved. Each is a leading term and then the covariates.
 */
enum Block {
  ALWAYS_ILLNESS(0, true),
  ALWAYS_GAP(0, true),
  PREVENTED_ILLNESS(1, false),
  PREVENTED_GAP(1, false),
  PREVENTED_DEATH(1, false),
  NEVER_DEATH(2, true),
  MEMBER_ALWAYS(0, false),
  MEMBER_PREVENTED(1, false);

  /** The number of Cox models: illness, gap, and death without illness. */
  static final int PROCESSES = 3;

  /** 0 for always susceptible, 1 for prevented, 2 for never susceptible. */
  final int stratum;

  /** Whether the leading term is the treatment rather than an intercept. */
  final boolean byArm;

  Block(int stratum, boolean byArm) {
    this.stratum = stratum;
    this.byArm = byArm;
  }

  /** The two blocks of a Cox model, or of the membership model after those. */
  static Block[] pair(int model) {
    return switch (model) {
      case 0 -> new Block[] {ALWAYS_ILLNESS, PREVENTED_ILLNESS};
      case 1 -> new Block[] {ALWAYS_GAP, PREVENTED_GAP};
      case 2 -> new Block[] {NEVER_DEATH, PREVENTED_DEATH};
      default -> new Block[] {MEMBER_ALWAYS, MEMBER_PREVENTED};
    };
  }

  /** Whether a stratum is open to a subject with this arm and history. */
  static boolean possible(int stratum, int arm, boolean ill, boolean dead) {
    return susceptible(stratum, arm) ? ill || !dead : !ill;
  }

  /** Whether a subject in this block's stratum, with this arm and history, is at risk in it. */
  boolean covers(int process, int arm, boolean ill, boolean dead) {
    return possible(stratum, arm, ill, dead)
        && susceptible(stratum, arm) == (process < 2)
        && (process != 1 || ill);
  }

  private static boolean susceptible(int stratum, int arm) {
    return stratum == 0 || (stratum == 1 && arm == 0);
  }
}
