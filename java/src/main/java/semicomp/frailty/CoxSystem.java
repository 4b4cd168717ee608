package semicomp.frailty;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import semicomp.numeric.ConcaveLikelihood;
import semicomp.numeric.Convergence;
import semicomp.numeric.Newton;
import semicomp.numeric.Parallel;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.EfronLikelihood;
import semicomp.proportional.ProportionalHazard;
import semicomp.proportional.TieRule;

/** Several Cox models on the same subjects, who may share a frailty across them. */
public record CoxSystem(
    CoxModel[] models,
    FrailtyFamily family,
    Convergence convergence,
    TieRule ties,
    Optional<EntryConditioning> conditioning) {
  /** With Breslow's ties, and nobody entering late. */
  public CoxSystem(CoxModel[] models, FrailtyFamily family, Convergence convergence) {
    this(models, family, convergence, TieRule.BRESLOW, Optional.empty());
  }

  /** Whether the coefficients maximise Efron's likelihood. */
  public boolean efron() {
    return ties == TieRule.EFRON && family.largest() == 0;
  }

  /** The fitted hazards, given the frailty, and the frailty's variance. */
  public record Parameters(ProportionalHazard[] hazards, double variance) {}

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

  /**
   * Each subject's cumulative hazard in some of the models. It is followed by the part of each that
   * lies before entry, which is zero unless the frailty is conditioned on that.
   */
  public double[] cumulativeHazards(Parameters parameters, int subjects, IntPredicate taken) {
    CoxModel[] whole = conditioning.map(EntryConditioning::models).orElse(models);
    double[] hazards = new double[2 * subjects];
    for (int k : IntStream.range(0, whole.length).filter(taken).toArray()) {
      ProportionalHazard fitted = parameters.hazards()[k];
      CoxLikelihood likelihood = new CoxLikelihood(whole[k].design());
      likelihood.moveTo(whole[k].scaling().fromUser(fitted.coefficients()));
      double[] bySpell = new double[whole[k].spells().size()];
      likelihood.cumulativeHazards(fitted.jumps(), bySpell);
      whole[k].spells().addBySubject(bySpell, hazards);
    }
    return hazards;
  }

  /** The posterior mean of each subject's frailty. */
  public double[] frailties(Parameters parameters, int subjects) {
    if (parameters.variance() == 0) {
      return Vectors.filled(subjects, 1);
    }
    int[] events =
        conditioning.map(EntryConditioning::events).orElseGet(() -> eventCounts(models, subjects));
    double[] hazards = cumulativeHazards(parameters, subjects, k -> true);
    Frailty law = family.law().apply(parameters.variance());
    Frailty.Posterior posterior = new Frailty.Posterior();
    double[] means = new double[subjects];
    for (int i = 0; i < subjects; i++) {
      law.posterior(events[i], hazards[i], posterior);
      means[i] = posterior.mean;
    }
    return means;
  }

  /**
   * All that a search over the frailty's variance found.
   *
   * @param maxima highest first
   * @param profile empty unless a variance was estimated
   */
  public record Survey(List<Fit> maxima, List<ProfileKnot> profile) {}

  /** The highest maximum found from zero coefficients. */
  public Fit fit(double[] weights) {
    return survey(weights).maxima().get(0);
  }

  /** A replicate: the maximum nearest the parameters of another fit. */
  public Fit fit(double[] weights, Parameters start) {
    Search search = new Search(this, weights, Optional.of(start));
    if (!search.needsFrailty()) {
      return search.plain;
    }
    // Which coefficients are infinite or aliased does not depend on the frailty.
    boolean warm = Arrays.stream(search.tops).allMatch(Newton.Maximum::identified);
    FixedVariance em = search.em(Parallel.NONE);
    FrailtyProfile profile =
        new FrailtyProfile(
            em,
            family,
            convergence.forReplicates(),
            (warm ? start : search.plain.parameters()).hazards());
    if (!family.estimated()) {
      return search.at(em, profile.at(family.variance()));
    }
    return search.orPlain(
        em, profile.maximum(start.variance() > 0 ? start.variance() : family.variance()));
  }

  /** Fits from zero coefficients, and looks along the whole profile for further maxima. */
  public Survey survey(double[] weights) {
    return survey(weights, Parallel.NONE);
  }

  /** The same, with the models shared among some threads. */
  public Survey survey(double[] weights, Parallel parallel) {
    Search search = new Search(this, weights, Optional.empty());
    if (!search.needsFrailty()) {
      return new Survey(List.of(search.plain), List.of());
    }
    FixedVariance em = search.em(parallel);
    FrailtyProfile profile =
        new FrailtyProfile(em, family, convergence, search.plain.parameters().hazards());
    FrailtyProfile.Point top =
        family.estimated() ? profile.search(family.variance()) : profile.at(family.variance());
    if (!family.estimated() || top.status() != Status.CONVERGED) {
      return new Survey(List.of(search.at(em, top)), List.of());
    }
    double events = Arrays.stream(search.likelihoods).mapToDouble(CoxLikelihood::mass).sum();
    ProfileSurvey survey = new ProfileSurvey(profile, top, family.largest(), Math.max(1, events));
    List<Fit> maxima =
        survey.maxima().stream()
            .map(point -> point.variance() == 0 ? search.plain : search.at(em, point))
            .sorted(Comparator.comparingDouble(fit -> -fit.logLikelihood()))
            .toList();
    boolean gains = maxima.get(0).logLikelihood() >= search.plain.logLikelihood();
    return new Survey(gains ? maxima : List.of(search.plain), survey.knots());
  }

  /** The fit without frailty under one set of weights, from which that with a frailty sets out. */
  private static final class Search {
    final CoxSystem system;
    final double[] weights;
    final CoxLikelihood[] likelihoods;
    final Newton.Maximum[] tops;
    final Fit plain;

    Search(CoxSystem system, double[] weights, Optional<Parameters> start) {
      this.system = system;
      this.weights = weights;
      CoxModel[] models = system.models;
      likelihoods = new CoxLikelihood[models.length];
      tops = new Newton.Maximum[models.length];
      ProportionalHazard[] hazards = new ProportionalHazard[models.length];
      double independent = 0;
      Status status = Status.CONVERGED;
      for (int k = 0; k < models.length; k++) {
        CoxLikelihood likelihood = new CoxLikelihood(models[k].design());
        likelihood.weigh(Vectors.select(weights, models[k].spells().subject()));
        ConcaveLikelihood partial =
            system.efron() ? EfronLikelihood.of(models[k].design(), likelihood) : likelihood;
        tops[k] = system.climb(likelihood, partial, k, start);
        hazards[k] = models[k].hazard(tops[k].point(), likelihood.jumps());
        hazards[k] =
            system.ties == TieRule.EFRON
                ? hazards[k].moving(likelihood.tieFactors(models[k].inTurn()))
                : hazards[k];
        independent += partial.value();
        status = status.and(models[k].status(tops[k]));
        likelihoods[k] = system.family.largest() > 0 ? likelihood : null;
      }
      double fixed = system.family.estimated() ? 0 : system.family.variance();
      plain = assemble(new Parameters(hazards, fixed), tops, independent, independent, status);
    }

    boolean needsFrailty() {
      return system.family.largest() > 0 && plain.status() == Status.CONVERGED;
    }

    FixedVariance em(Parallel parallel) {
      return system.conditioning.isPresent()
          ? new ConditionalLikelihood(system.conditioning.get(), plain.held(), weights)
          : new FrailtyEm(system.models, likelihoods, plain.held(), weights, parallel);
    }

    Fit at(FixedVariance em, FrailtyProfile.Point top) {
      ProportionalHazard[] hazards = em.hazards(top.state());
      if (system.ties == TieRule.EFRON) {
        em.use(system.family.law().apply(top.variance()));
        double[] atRisk = em.riskWeights(top.state());
        for (int k = 0; k < hazards.length; k++) {
          likelihoods[k].moveTo(system.models[k].scaling().fromUser(hazards[k].coefficients()));
          likelihoods[k].weighRisk(atRisk);
          hazards[k] = hazards[k].moving(likelihoods[k].tieFactors(system.models[k].inTurn()));
        }
      }
      Parameters parameters = new Parameters(hazards, top.variance());
      return assemble(parameters, tops, top.logLikelihood(), plain.independent(), top.status());
    }

    Fit orPlain(FixedVariance em, FrailtyProfile.Point top) {
      boolean noBetter = top.variance() == 0 || top.logLikelihood() <= plain.independent();
      return top.status() == Status.CONVERGED && noBetter ? plain : at(em, top);
    }
  }

  /**
   * A warm start must not change the answer. One far out, as after an empty cell, would hide which
   * columns are aliased, and an aliased column would keep the value that it started with.
   */
  private Newton.Maximum climb(
      CoxLikelihood likelihood, ConcaveLikelihood partial, int k, Optional<Parameters> start) {
    double[] zero = new double[models[k].design().width()];
    if (start.isPresent() || (partial instanceof EfronLikelihood efron && efron.nearBreslow())) {
      double[] point =
          start.isPresent()
              ? models[k].scaling().fromUser(start.get().hazards()[k].coefficients())
              : Newton.maximise(likelihood, zero.clone(), convergence).point();
      likelihood.moveTo(point);
      if (Vectors.maxAbs(point) < 8 && likelihood.span() < 30) {
        Newton.Maximum top = Newton.maximise(partial, point, convergence);
        if (IntStream.range(0, point.length).noneMatch(a -> top.aliased()[a] && point[a] != 0)) {
          return top;
        }
      }
    }
    return Newton.maximise(partial, zero, convergence);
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
