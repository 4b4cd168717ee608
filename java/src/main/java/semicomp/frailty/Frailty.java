package semicomp.frailty;

/**
 * The law of a factor that multiplies all of a subject's hazards. What a subject's data say about
 * it depends only on their number of events and their total cumulative hazard.
 */
public interface Frailty {
  /** One subject's posterior, as reusable room. */
  final class Posterior {
    /** The log of the prior mean of frailty^events * exp(-frailty * hazard). */
    public double logMarginal;

    /** The derivative of that in the law's variance parameter. */
    public double score;

    public double mean;

    /** The statistic whose average over subjects estimates the frailty's overall level. */
    public double level;
  }

  /** Writes a subject's posterior. */
  void posterior(int events, double hazard, Posterior posterior);

  /** The log of the common factor of all frailties that an average {@code level} points to. */
  double logFactor(double averageLevel);
}
