package semicomp.numeric;

/** How an iteration ended. */
public enum Status {
  CONVERGED(0),
  /** It ran out of passes, or could not move. */
  STALLED(1),
  /** Its parameters run off to infinity. */
  DIVERGED(2);

  private final int code;

  Status(int code) {
    this.code = code;
  }

  /** The number that stands for this status in a saved fit. */
  public int code() {
    return code;
  }

  /** The worse of two outcomes. */
  public Status and(Status other) {
    return code >= other.code ? this : other;
  }
}
