package semicomp.multistate;

/** Lets the benchmarks reach {@link MassTransfer}. */
public final class MassLoops {
  private MassLoops() {}

  public static void share(double[] risk, double[] share) {
    MassTransfer.share(0.01, risk, 1, share, risk.length);
  }

  public static void move(double[] from, double[] to, double[] share) {
    MassTransfer.move(from, to, share, from.length);
  }
}
