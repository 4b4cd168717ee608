package semicomp.aft;

import semicomp.numeric.Matrices;
import semicomp.numeric.Vectors;

/** The kernel-smoothed profile likelihood of one transition's coefficients, and the climb on it. */
final class SmoothProfile {
  /** Outliers beyond this many typical spreads do not hold a step back. */
  static final double OUTLYING = 20;

  /** Curvature under this, where one event gives about 1, is none. */
  private static final double FLAT = 1e-5;

  /** A Newton step that moves no residual by more bandwidths than this needs no check. */
  private static final double SHORT = 0.25;

  /** The Hessian serves this many more steps, within this many bandwidths of where it was made. */
  private static final int REUSES = 12;

  private static final double NEAR = 0.1;

  /** With so many events the profile is smooth: a concave Hessian then serves a whole bandwidth. */
  private static final int PLENTY = 5000;

  private final LogTimeSample transition;
  private final LogTimeSample.Bandwidths bandwidths;
  private final KernelTerm density;
  private final KernelTerm distribution;
  private final double[][] clipped;
  private final KernelWeights masses;
  private boolean wasShort;
  private boolean wasConcave;
  private Matrices.Spectrum spectrum = new Matrices.Spectrum(new double[0], new double[0][]);
  private double[] expandedAt = new double[0];
  private int uses;

  SmoothProfile(
      LogTimeSample transition, LogTimeSample.Bandwidths bandwidths, KernelWeights masses) {
    this.transition = transition;
    this.bandwidths = bandwidths;
    this.masses = masses;
    density = new KernelTerm(transition, 1, bandwidths.density());
    distribution = new KernelTerm(transition, 0, bandwidths.distribution());
    clipped = transition.clipped(OUTLYING);
  }

  /** Equation 11 or 12 times n, without the terms that do not depend on the coefficients. */
  KernelTerm.Local at(double[] point, int depth) {
    KernelTerm.Local local = new KernelTerm.Local(point.length, depth);
    double[] residuals = transition.residuals(point);
    density.addTo(local, 1, residuals, masses.events, masses.weights);
    distribution.addTo(local, -1, residuals, masses.atRisk, masses.weights);
    return local;
  }

  /** Equation 11 or 12 times n, constants included: the events' smoothed log hazards. */
  double logHazards(double[] point) {
    double value = at(point, 0).value;
    for (int i : transition.events()) {
      value -= masses.weights[i] * (transition.logTimes()[i] + Math.log(bandwidths.density()));
    }
    return value;
  }

  /** Steps uphill until a step is short, so that the next would be far shorter. */
  double[] climb(double[] from, int maxSteps) {
    double[] point = from;
    for (int step = 0; step < maxSteps && point.length > 0 && (step == 0 || !wasShort); step++) {
      point = step(point);
    }
    return point;
  }

  /**
   * One Newton step, of at most one bandwidth. The climb must stay local: the profile has many
   * maxima, and with delayed entry it rises again towards infinity.
   */
  private double[] step(double[] point) {
    double narrow = Math.min(bandwidths.density(), bandwidths.distribution());
    boolean smooth = wasConcave && transition.events().length >= PLENTY;
    boolean reused =
        (wasShort || smooth)
            && uses++ < REUSES
            && Vectors.distance(point, expandedAt) < (smooth ? 1 : NEAR) * narrow;
    KernelTerm.Local here = at(point, reused ? 1 : 2);
    if (!reused) {
      spectrum = Matrices.spectrum(here.information);
      expandedAt = point;
      uses = 0;
    }
    double[] step = new double[point.length];
    boolean concave = true;
    for (int a = 0; a < step.length; a++) {
      double slope = Vectors.dot(spectrum.vectors()[a], here.gradient);
      double curvature = spectrum.values()[a];
      if (Math.abs(curvature) > FLAT || Math.abs(slope) > FLAT) {
        Vectors.addScaled(step, slope / Math.max(Math.abs(curvature), FLAT), spectrum.vectors()[a]);
        concave &= curvature > 0;
      }
    }
    double move = move(clipped, step);
    Vectors.scale(step, Math.min(1, bandwidths.density() / move));
    wasConcave = concave;
    wasShort = concave && move < SHORT * narrow;
    double rounding = 1e-11 * (1 + Math.abs(here.value));
    for (int halving = 0; halving < 40; halving++) {
      double[] trial = point.clone();
      Vectors.addScaled(trial, 1, step);
      if ((concave && move(transition.columns(), step) < SHORT * narrow)
          || at(trial, 0).value >= here.value - rounding) {
        return trial;
      }
      Vectors.scale(step, 0.5);
    }
    wasShort = true;
    return point;
  }

  private double move(double[][] columns, double[] step) {
    double[] change = new double[transition.size()];
    Vectors.combine(columns, step, change);
    return Vectors.maxAbs(change);
  }

  /** The largest linear predictor, outliers apart. */
  double reach(double[] point) {
    return move(clipped, point);
  }

  /** The coefficients along which the profile is flat: some group has moved clear of all events. */
  boolean[] unbounded(double[] point) {
    boolean[] flags = new boolean[point.length];
    Matrices.Spectrum spectrum = Matrices.spectrum(at(point, 2).information);
    for (int a = 0; a < point.length; a++) {
      for (int b = 0; b < point.length; b++) {
        flags[b] |= spectrum.values()[a] < 10 * FLAT && Math.abs(spectrum.vectors()[a][b]) > 0.1;
      }
    }
    return flags;
  }
}
