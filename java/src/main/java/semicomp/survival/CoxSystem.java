package semicomp.survival;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Convergence;
import semicomp.numeric.Newton;
import semicomp.numeric.Packing;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/** Several Cox models on the same subjects, who may share a frailty across them. */
public record CoxSystem(CoxModel[] models, FrailtyFamily family, Convergence convergence) {
  /** The fitted hazards, given the frailty, and the frailty's variance. */
  public record Parameters(Hazard[] hazards, double variance) {
    /** The saved form: the variance, then each hazard. */
    public double[] pack() {
      double[][] parts = new double[hazards.length + 1][];
      Arrays.setAll(parts, k -> k == 0 ? new double[] {variance} : hazards[k - 1].pack());
      return Packing.pack(parts);
    }

    /** Undoes {@link #pack}. */
    public static Parameters unpack(double[] packed) {
      double[][] parts = Packing.unpack(packed);
      Hazard[] hazards = Arrays.stream(parts).skip(1).map(Hazard::unpack).toArray(Hazard[]::new);
      return new Parameters(hazards, parts[0][0]);
    }
  }

  /**
   * A maximum of the likelihood.
   *
   * @param coefficients of one model after another, as users see them
   * @param held for each model, the coefficients that are not identified
   * @param independent the log-likelihood without frailty
   */
  public record Fit(
      Parameters parameters,
      double[] coefficients,
      boolean[][] held,
      double logLikelihood,
      double independent,
      Status status) {}

  /** Each subject's number of events over all the models. */
  public static int[] eventCounts(CoxModel[] models, int subjects) {
    int[] counts = new int[subjects];
    for (CoxModel model : models) {
      for (int r : model.design().sets().eventSpells()) {
        counts[model.spells().subject()[r]]++;
      }
    }
    return counts;
  }

  /** Fits from zero coefficients. */
  public Fit fit(double[] weights) {
    return fit(weights, null);
  }

  /** Fits from the parameters of another fit, if there are any. */
  public Fit fit(double[] weights, Parameters start) {
    int count = models.length;
    CoxLikelihood[] likelihoods = new CoxLikelihood[count];
    Newton.Maximum[] tops = new Newton.Maximum[count];
    Hazard[] hazards = new Hazard[count];
    double independent = 0;
    Status status = Status.CONVERGED;
    for (int k = 0; k < count; k++) {
      CoxLikelihood likelihood = new CoxLikelihood(models[k].design());
      likelihood.weigh(Vectors.select(weights, models[k].spells().subject()));
      tops[k] = climb(likelihood, k, start);
      hazards[k] = models[k].hazard(tops[k].point(), likelihood.jumps());
      independent += likelihood.value();
      status = status.and(models[k].status(tops[k]));
      likelihoods[k] = family.largest() > 0 ? likelihood : null;
    }
    double fixed = family.estimated() ? 0 : family.variance();
    Fit plain = assemble(new Parameters(hazards, fixed), tops, independent, independent, status);
    if (family.largest() == 0 || status != Status.CONVERGED) {
      return plain;
    }
    // Which coefficients are infinite or aliased does not depend on the frailty.
    boolean warm = start != null && Arrays.stream(tops).allMatch(Newton.Maximum::identified);
    FrailtyEm em = new FrailtyEm(models, likelihoods, plain.held(), weights);
    FrailtyProfile profile =
        new FrailtyProfile(em, family, convergence, warm ? start.hazards() : hazards);
    double from = start != null && start.variance() > 0 ? start.variance() : family.variance();
    FrailtyProfile.Point top =
        !family.estimated()
            ? profile.at(fixed)
            : start == null ? profile.search(from) : profile.maximum(from);
    boolean noBetter = top.variance() == 0 || top.logLikelihood() <= independent;
    if (family.estimated() && top.status() == Status.CONVERGED && noBetter) {
      return plain;
    }
    Parameters parameters = new Parameters(em.hazards(top.state()), top.variance());
    return assemble(parameters, tops, top.logLikelihood(), independent, top.status());
  }

  /**
   * A warm start must not change the answer. One far out, as after an empty cell, would hide which
   * columns are aliased, and an aliased column would keep the value that it started with.
   */
  private Newton.Maximum climb(CoxLikelihood likelihood, int k, Parameters start) {
    if (start != null) {
      double[] point = models[k].scaling().fromUser(start.hazards()[k].coefficients());
      likelihood.moveTo(point);
      if (Vectors.maxAbs(point) < 8 && likelihood.span() < 30) {
        Newton.Maximum top = Newton.maximise(likelihood, point, convergence);
        if (IntStream.range(0, point.length).noneMatch(a -> top.aliased()[a] && point[a] != 0)) {
          return top;
        }
      }
    }
    return Newton.maximise(likelihood, new double[models[k].design().width()], convergence);
  }

  private static Fit assemble(
      Parameters parameters,
      Newton.Maximum[] tops,
      double value,
      double independent,
      Status status) {
    double[][] shown = new double[tops.length][];
    Arrays.setAll(shown, k -> tops[k].mark(parameters.hazards()[k].coefficients()));
    boolean[][] held = Arrays.stream(tops).map(Newton.Maximum::held).toArray(boolean[][]::new);
    return new Fit(parameters, Vectors.join(shown), held, value, independent, status);
  }
}
