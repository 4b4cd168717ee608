package semicomp.frailty;

/** A gamma frailty with mean 1; variance 0 means none. Every formula is continuous there. */
public record GammaFrailty(double variance) implements Frailty {
  /** The family whose variance is estimated. */
  public static final FrailtyFamily ESTIMATED = new FrailtyFamily(GammaFrailty::new, 1, 100);

  /** Under this, series replace the formulas that would cancel. */
  private static final double SMALL = 0.01;

  @Override
  public void posterior(int events, double hazard, Posterior posterior) {
    double u = variance * hazard;
    double log = Math.log1p(u);
    double inverse = 1 / (1 + u);
    posterior.logMarginal = (variance == 0 ? -hazard : -log / variance) - events * log;
    posterior.score = hazard * (hazard * excess(u, log) - events * inverse);
    for (int k = 1; k < events; k++) {
      posterior.logMarginal += Math.log(1 + k * variance);
      posterior.score += k / (1 + k * variance);
    }
    posterior.mean = (1 + variance * events) * inverse;
    posterior.level = posterior.mean;
  }

  @Override
  public double logFactor(double averageLevel) {
    return Math.log(averageLevel);
  }

  /** The posterior mean. */
  public double mean(int events, double hazard) {
    return (1 + variance * events) / (1 + variance * hazard);
  }

  /** The second derivative of the log marginal in the variance. */
  public double curvature(int events, double hazard) {
    double u = variance * hazard;
    double inverse = 1 / (1 + u);
    double slope =
        u < SMALL
            ? -2. / 3 + u * (1.5 + u * (-2.4 + u * (10. / 3 + u * (-30. / 7 + u * 5.25))))
            : (inverse * inverse - 2 * excess(u, Math.log1p(u))) / u;
    double curvature = hazard * hazard * (hazard * slope + events * inverse * inverse);
    for (int k = 1; k < events; k++) {
      curvature -= Math.pow(k / (1 + k * variance), 2);
    }
    return curvature;
  }

  /** The chance of no event under a cumulative hazard, over the frailty: its Laplace transform. */
  public double survival(double hazard) {
    return Math.exp(variance == 0 ? -hazard : -Math.log1p(variance * hazard) / variance);
  }

  /** The chance of surviving a further hazard, given one event under an earlier hazard. */
  public double survivalAfterEvent(double earlier, double further) {
    double relative = further / (1 + variance * earlier);
    return survival(relative) / (1 + variance * relative);
  }

  /** (log(1 + u) - u / (1 + u)) / u^2. */
  private static double excess(double u, double log) {
    return u < SMALL
        ? 0.5 + u * (-2. / 3 + u * (0.75 + u * (-0.8 + u * (5. / 6 + u * (-6. / 7 + u * 0.875)))))
        : (log - u / (1 + u)) / (u * u);
  }
}
