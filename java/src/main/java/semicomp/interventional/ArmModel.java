package semicomp.interventional;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.Levels;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Estimate;
import semicomp.inference.FittedCox;
import semicomp.inference.FrailtyEstimator;
import semicomp.inference.Solution;
import semicomp.multistate.CoxEstimator;
import semicomp.multistate.Estimator;
import semicomp.multistate.Gradient;
import semicomp.multistate.Hazard;
import semicomp.multistate.Histories;
import semicomp.multistate.ProcessSpells;
import semicomp.numeric.Convergence;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;
import semicomp.proportional.ProportionalHazard;
import semicomp.proportional.TieRule;

/**
 * One arm's models: Deng and Wang's Cox models (section 4.1), and with visits a logistic model for
 * each level but the last. It is shared by all threads.
 */
final class ArmModel {
  private final List<ProcessSpells> spells;
  private final int[] members;
  private final double[][] covariates;
  private final Optional<Visits> visits;
  private final List<LevelModel> passing;

  /** The logistic coefficients are by level, and always finite. */
  record Parameters(CoxSystem.Parameters hazards, double[][] odds) {}

  ArmModel(
      ConfoundedStates states,
      Histories histories,
      Optional<Visits> visits,
      int arm,
      Levels levels,
      double[][] covariates) {
    this.covariates = covariates;
    this.visits = visits;
    spells =
        IntStream.range(0, states.coxModels())
            .mapToObj(p -> histories.spells(p, arm, levels))
            .toList();
    members = spells.get(0).members();
    passing =
        IntStream.range(0, visits.isPresent() ? states.levels() - 1 : 0)
            .mapToObj(level -> new LevelModel(visits.orElseThrow(), states, arm, level, covariates))
            .toList();
  }

  /** The Cox models, which only fitting and errors need. */
  CoxSystem system(FrailtyFamily family, TieRule ties, Convergence convergence) {
    CoxModel[] models = spells.stream().map(own -> own.model(covariates)).toArray(CoxModel[]::new);
    return new CoxSystem(models, family, convergence, ties, Optional.empty());
  }

  /** Every maximum, the highest first. */
  List<Solution<Parameters>> maxima(CoxSystem system, double[] weights) {
    return system.survey(Vectors.select(weights, members)).maxima().stream()
        .map(cox -> withLevels(system, cox, weights))
        .toList();
  }

  /** Fits from the parameters of another fit. */
  Solution<Parameters> refit(CoxSystem system, double[] weights, Parameters start) {
    return withLevels(
        system, system.fit(Vectors.select(weights, members), start.hazards()), weights);
  }

  /** The estimate, with the sum of the partial and logistic log-likelihoods. */
  private Solution<Parameters> withLevels(CoxSystem system, CoxSystem.Fit cox, double[] weights) {
    double[] shown = cox.coefficients();
    double[][] odds = new double[passing.size()][];
    double value = cox.logLikelihood();
    Status status = cox.status();
    for (int level = 0; level < odds.length; level++) {
      Solution<double[]> own = passing.get(level).fit(weights, system.convergence());
      odds[level] = own.estimate().parameters();
      shown = Vectors.join(shown, own.estimate().coefficients());
      value += own.logLikelihood();
      status = status.and(own.estimate().status());
    }
    return new Solution<>(
        new Estimate<>(shown, new Parameters(cox.parameters(), odds), status), value);
  }

  /** The Cox models at an estimate. */
  List<FittedCox> fitted(CoxSystem system, Parameters fitted) {
    return FittedCox.of(
        system, fitted.hazards(), spells.stream().map(ProcessSpells::spells).toList(), members);
  }

  /** The hazards of the Cox models. */
  List<Hazard> coxHazards(Parameters fitted) {
    double sd = Math.sqrt(fitted.hazards().variance());
    return IntStream.range(0, spells.size())
        .mapToObj(p -> new Hazard(spells.get(p).times(), fitted.hazards().hazards()[p], sd))
        .toList();
  }

  /** One for each process. */
  List<Hazard> hazards(Parameters fitted) {
    return withVisits(
        coxHazards(fitted),
        visits.map(Visits::certain),
        level -> passing.get(level).hazard(fitted.odds()[level]));
  }

  /**
   * For each Cox model, whose frailty must not be estimated, and for slopes in the product limit's
   * jumps or in Breslow's.
   */
  List<Estimator> coxEstimators(
      CoxSystem system, Parameters fitted, double[] weights, boolean productLimit) {
    IntStream processes = IntStream.range(0, spells.size());
    if (fitted.hazards().variance() > 0) {
      FrailtyEstimator shared = new FrailtyEstimator(system, fitted.hazards(), members, weights);
      return processes.mapToObj(p -> shared.of(p, productLimit)).toList();
    }
    return processes
        .mapToObj(
            p ->
                new CoxEstimator(
                        system.models()[p],
                        fitted.hazards().hazards()[p],
                        spells.get(p).subjects(),
                        weights,
                        system.ties())
                    .of(productLimit))
        .toList();
  }

  /** One for each process. */
  List<Estimator> estimators(CoxSystem system, Parameters fitted, double[] weights) {
    return withVisits(
        coxEstimators(system, fitted, weights, system.ties() == TieRule.EFRON),
        visits.map(own -> Estimator.KNOWN),
        level -> passing.get(level).estimator(fitted.odds()[level], weights));
  }

  private <T> List<T> withVisits(List<T> cox, Optional<T> certain, IntFunction<T> stopping) {
    return Stream.of(
            cox.stream(),
            certain.stream(),
            IntStream.range(0, passing.size()).mapToObj(stopping),
            certain.stream())
        .flatMap(part -> part)
        .toList();
  }

  /** For each coefficient that is shown, each subject's influence on it. */
  List<double[]> coefficientInfluence(CoxSystem system, Parameters fitted, double[] weights) {
    List<double[]> all = new ArrayList<>();
    List<Estimator> estimators = coxEstimators(system, fitted, weights, false);
    for (int p = 0; p < estimators.size(); p++) {
      Estimator cox = estimators.get(p);
      ProportionalHazard hazard = fitted.hazards().hazards()[p];
      double[] none = new double[hazard.jumps().length];
      addEach(
          0,
          hazard.coefficients().length,
          (unit, influence) -> cox.addInfluence(new Gradient(none, unit), influence),
          weights.length,
          all);
    }
    for (int level = 0; level < passing.size(); level++) {
      double[] odds = fitted.odds()[level];
      addEach(1, odds.length, passing.get(level).influence(odds, weights), weights.length, all);
    }
    return all;
  }

  private static void addEach(
      int from,
      int count,
      BiConsumer<double[], double[]> estimator,
      int subjects,
      List<double[]> all) {
    for (int a = from; a < count; a++) {
      double[] unit = new double[count];
      unit[a] = 1;
      all.add(new double[subjects]);
      estimator.accept(unit, all.get(all.size() - 1));
    }
  }
}
