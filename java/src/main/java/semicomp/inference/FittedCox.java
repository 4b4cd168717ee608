package semicomp.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.TransitionModels;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.EfronLikelihood;
import semicomp.proportional.PartialLikelihood;

/**
 * One Cox model at its estimate, with the posterior mean frailties as an offset.
 *
 * @param point the standardised coefficients
 * @param timed the model's spells on their own clock, before any stratifying
 * @param members for each of the model's subjects, their number in the cohort
 * @param frailties one for each member
 */
public record FittedCox(
    CoxModel model,
    double[] point,
    Spells timed,
    int[] members,
    double[] frailties,
    boolean efron) {
  /** Each model of a system. */
  public static List<FittedCox> of(
      CoxSystem system, CoxSystem.Parameters parameters, List<Spells> timed, int[] members) {
    double[] frailties = system.frailties(parameters, members.length);
    return IntStream.range(0, timed.size())
        .mapToObj(
            k ->
                new FittedCox(
                    system.models()[k],
                    system.models()[k].scaling().fromUser(parameters.hazards()[k].coefficients()),
                    timed.get(k),
                    members,
                    frailties,
                    system.efron()))
        .toList();
  }

  /** The same for a system of the transitions. */
  public static List<FittedCox> of(
      CoxSystem system, CoxSystem.Parameters parameters, TransitionModels transitions) {
    return of(
        system, parameters, transitions.spells(), IntStream.range(0, transitions.size()).toArray());
  }

  /** The number in the cohort of each spell's subject. */
  int[] subjects() {
    return Arrays.stream(timed.subject()).map(m -> members[m]).toArray();
  }

  /** The likelihood at the estimate, with each spell's event counted so many times. */
  PartialLikelihood likelihood(double[] weights, double[] factors) {
    CoxLikelihood breslow = new CoxLikelihood(model.design());
    double[] events = Vectors.select(weights, subjects());
    Vectors.multiply(events, factors, events, 0, events.length);
    breslow.weigh(events);
    double[] atRisk = Vectors.select(weights, members);
    Vectors.multiply(atRisk, frailties, atRisk, 0, atRisk.length);
    breslow.weighRisk(atRisk);
    breslow.moveTo(point);
    return efron ? EfronLikelihood.of(model.design(), breslow) : breslow;
  }

  /** The number in the cohort of each event's subject. */
  public int[] eventSubjects() {
    int[] subjects = subjects();
    return Arrays.stream(model.design().sets().eventSpells()).map(r -> subjects[r]).toArray();
  }

  /**
   * By coefficient and event, the coefficient plus Schoenfeld's residual times the number of events
   * and the inverse information (Grambsch and Therneau, 1994, equation 6).
   */
  public double[][] scaledSchoenfeld(double[] weights) {
    PartialLikelihood likelihood = likelihood(weights, Vectors.filled(timed.size(), 1));
    double[][] information = new double[point.length][point.length];
    likelihood.derivatives(new double[point.length], information);
    Cholesky factor =
        new Cholesky(information, 1e-10 * likelihood.mass(), new boolean[point.length]);
    RiskSets sets = model.design().sets();
    double[][] plain = Vectors.select(model.design().columns(), sets.eventSpells());
    int[] times = Arrays.stream(sets.eventSpells()).map(sets::lastTime).toArray();
    for (int a = 0; a < plain.length; a++) {
      Vectors.addScaled(plain[a], -1, Vectors.select(likelihood.eventMeans(a), times));
    }
    double[][] scaled = new double[point.length][times.length];
    for (int a = 0; a < scaled.length; a++) {
      double[] unit = new double[point.length];
      unit[a] = likelihood.mass();
      double[] own = scaled[a];
      Vectors.combine(plain, factor.solve(unit), own);
      double coefficient = point[a];
      double scale = model.scaling().scale()[a];
      Arrays.setAll(own, e -> (coefficient + own[e]) / scale);
    }
    return scaled;
  }

  /** The events and their expected numbers, given the cohort's weights. */
  public EventTally tally(double[] weights) {
    PartialLikelihood likelihood = likelihood(weights, Vectors.filled(timed.size(), 1));
    likelihood.derivatives(new double[point.length], new double[point.length][point.length]);
    int[] subjects = subjects();
    double[] expected = new double[subjects.length];
    Arrays.setAll(expected, r -> likelihood.expected()[r] / weights[subjects[r]]);
    return EventTally.of(timed, subjects, expected, weights.length);
  }
}
