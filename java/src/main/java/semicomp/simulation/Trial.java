package semicomp.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.inference.RandomStream;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Population;
import semicomp.multistate.Risks;
import semicomp.multistate.StateModel;
import semicomp.numeric.Vectors;

/**
 * A planned trial of two arms, whose hazards are constant between breaks.
 *
 * @param rates by arm and transition, then by piece
 * @param sd that of the normal log frailty
 * @param followUp after the last entry
 * @param dropout a rate
 */
public record Trial(
    double[] breaks, double[][] rates, double sd, double followUp, double accrual, double dropout)
    implements Enrolment {
  private static final StateModel STATES = IllnessDeathStates.model(Clock.STUDY, false);
  private static final int CELLS = 400;

  /** Participants go to the arms in turn, and stand for the subject of their arm's number. */
  @Override
  public Entrant draw(int number, RandomStream random) {
    double end = Math.min(followUp + accrual * random.uniform(), random.exponential() / dropout);
    return new Entrant(number % 2, number % 2, 0, Double.POSITIVE_INFINITY, 0, end);
  }

  /** A hazard's gain from each of some edges to the next, between which there is no break. */
  private double[] gains(int hazard, double[] edges) {
    double[] gains = new double[edges.length - 1];
    for (int j = 0, piece = 0; j < gains.length; j++) {
      while (piece < breaks.length && breaks[piece] <= edges[j]) {
        piece++;
      }
      gains[j] = rates[hazard][piece] * (edges[j + 1] - edges[j]);
    }
    return gains;
  }

  private double[] edges(DoubleStream cuts, double end) {
    return DoubleStream.concat(cuts, Arrays.stream(Vectors.join(breaks, new double[] {0, end})))
        .filter(time -> time <= end)
        .sorted()
        .distinct()
        .toArray();
  }

  public PathModel paths() {
    double[] edges = edges(DoubleStream.empty(), followUp + accrual);
    List<Cumulative> baselines =
        IntStream.range(0, rates.length)
            .mapToObj(
                h -> Cumulative.linear(Arrays.copyOfRange(edges, 1, edges.length), gains(h, edges)))
            .toList();
    return new PathModel(
        STATES,
        1,
        (arm, p) -> baselines.get(3 * arm + p),
        (arm, p, k, entered) -> 0,
        arm -> sd * sd,
        false,
        false);
  }

  /**
   * The true curves. Steps in the middle of cells err by the square of their length, which
   * Richardson's extrapolation from cells of half that length removes.
   */
  public double[] curves(Estimands estimands, Horizons horizons) {
    DoubleStream graded =
        IntStream.range(1, CELLS)
            .mapToDouble(k -> horizons.last() * Math.pow((double) k / CELLS, 3));
    double[] edges =
        edges(DoubleStream.concat(graded, Arrays.stream(horizons.times())), horizons.last());
    double[] values = inCells(halved(edges), estimands, horizons);
    Vectors.scale(values, 4. / 3);
    Vectors.addScaled(values, -1. / 3, inCells(edges, estimands, horizons));
    return values;
  }

  private static double[] halved(double[] edges) {
    return IntStream.range(0, 2 * edges.length - 1)
        .mapToDouble(k -> (edges[k / 2] + edges[(k + 1) / 2]) / 2)
        .toArray();
  }

  /** The ill arrive in the middle of each cell, and half of its deaths come on either side. */
  private double[] inCells(double[] edges, Estimands estimands, Horizons horizons) {
    List<Hazard> hazards = new ArrayList<>();
    for (int h = 0; h < rates.length; h++) {
      double[] own = h % 3 == IllnessDeathStates.ILLNESS ? edges : halved(edges);
      double[] middles =
          IntStream.range(1, own.length).mapToDouble(j -> (own[j - 1] + own[j]) / 2).toArray();
      Hazard steps = Hazard.of(new JumpTimes(middles), gains(h, own));
      hazards.add(new Hazard(steps.times(), steps.fitted(), sd));
    }
    return new Risks(new FittedModel(STATES, hazards), estimands, horizons, Accuracy.EXACT)
        .each(Population.ALIKE);
  }
}
