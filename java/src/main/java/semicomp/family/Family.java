package semicomp.family;

/** The forms of baseline. */
public enum Family {
  WEIBULL,
  PIECEWISE,
  SPLINE,
  LOGNORMAL,
  SPLINE_AFT;

  /** Whether the hazard is a combination of B-splines in time. */
  public boolean hasRates() {
    return this == PIECEWISE || this == SPLINE;
  }

  /** Whether coefficients are log time ratios. */
  public boolean accelerated() {
    return this == LOGNORMAL || this == SPLINE_AFT;
  }
}
