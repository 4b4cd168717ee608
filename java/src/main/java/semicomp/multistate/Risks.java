package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/**
 * Curves from a fitted model, averaged over the frailty: one regime after another, each at all
 * horizons.
 */
public final class Risks {
  private final FittedModel model;
  private final Estimands estimands;
  private final Horizons horizons;
  private final Accuracy accuracy;
  private final FrailtyNodes nodes;
  private final Map<Integer, Flows> flows = new HashMap<>();

  /** For use on one thread. */
  public Risks(FittedModel model, Estimands estimands, Horizons horizons, Accuracy accuracy) {
    this.model = model;
    this.estimands = estimands;
    this.horizons = horizons;
    this.accuracy = accuracy;
    nodes = FrailtyNodes.of(model, accuracy.tolerance());
  }

  /** The mean of the subjects' curves. */
  public double[] average(Population population, double[] weights) {
    double[] values = new double[estimands.regimes().size() * horizons.size()];
    for (Population.Part part : population.parts(weights)) {
      Steps steps = Steps.of(model, part.start().level(), horizons);
      Rows rows = model.rows(part.covariates(), part.weights());
      Vectors.addScaled(
          values,
          part.share(),
          accuracy.plain(rows.size() == 1 ? 1 : (double) rows.size() * nodes.size(), steps.count())
              ? run(part.start(), rows, steps)
              : new Average(
                      rows, steps, (few, runs) -> run(part.start(), few, runs), horizons, accuracy)
                  .withinShare());
    }
    return horizons.possible(values);
  }

  /** The curves of one subject after another. */
  public double[] each(Population population) {
    Map<Integer, Steps> steps = new HashMap<>();
    double[][] curves = new double[population.distinctCount()][];
    for (int row = 0; row < curves.length; row++) {
      Population.Part part = population.alone(row);
      curves[row] =
          run(
              part.start(),
              model.rows(part.covariates(), part.weights()),
              steps.computeIfAbsent(
                  part.start().level(), level -> Steps.of(model, level, horizons)));
    }
    return horizons.possible(
        Vectors.join(
            Arrays.stream(population.rowOf())
                .mapToObj(row -> curves[row])
                .toArray(double[][]::new)));
  }

  /**
   * For each of some subjects, the weighted sum over their rows, in a model with one level and no
   * normal frailty. Where nothing depends on the time of illness, many are carried together.
   */
  public List<double[]> sums(int count, IntFunction<Rows> subject) {
    Steps steps = Steps.of(model, 0, horizons);
    Flows own = flowsFrom(0);
    List<double[]> sums = new ArrayList<>();
    while (sums.size() < count) {
      Rows first = subject.apply(sums.size());
      if (!own.exits.isEmpty()) {
        sums.add(horizons.possible(run(new Population.Start(0, 0), first, steps)));
        continue;
      }
      int each = first.size();
      int end = Math.min(count, sums.size() + Math.max(1, Rows.BATCH / each));
      Rows batch = Rows.join(IntStream.range(sums.size(), end).mapToObj(subject).toList());
      ForwardPass pass = new ForwardPass(own, steps, batch, horizons, List.of());
      List<Regime> regimes = estimands.regimes();
      double[][] found = new double[batch.size() / each][regimes.size() * horizons.size()];
      for (int t = 0; t < horizons.size(); t++) {
        pass.advance(t);
        for (int r = 0; r < regimes.size(); r++) {
          double[] values = pass.values(regimes.get(r), t);
          for (int i = 0; i < batch.size(); i++) {
            found[i / each][r * horizons.size() + t] += batch.weights()[i] * values[i];
          }
        }
      }
      Arrays.stream(found).map(horizons::possible).forEach(sums::add);
    }
    return sums;
  }

  private Flows flowsFrom(int state) {
    return flows.computeIfAbsent(state, start -> new Flows(model, estimands, List.of(), start));
  }

  /** The plain weighted sum of the rows' curves. */
  private double[] run(Population.Start start, Rows rows, Steps steps) {
    Flows own = flowsFrom(start.state());
    List<Inflow> inflows =
        Inflow.of(own, start.level(), rows, nodes, horizons, accuracy.tolerance(), false);
    List<Regime> regimes = estimands.regimes();
    double[][] values = new double[regimes.size()][horizons.size()];
    int most = Math.max(1, Rows.BATCH / nodes.size());
    for (int from = 0; from < rows.size(); from += most) {
      Rows batch = nodes.cross(rows.slice(from, most), model);
      ForwardPass pass = new ForwardPass(own, steps, batch, horizons, inflows);
      for (int t = 0; t < horizons.size(); t++) {
        pass.advance(t);
        for (int r = 0; r < values.length; r++) {
          values[r][t] += pass.sum(regimes.get(r), t, batch.weights());
        }
      }
    }
    for (Inflow inflow : inflows) {
      for (int r = 0; r < values.length; r++) {
        for (int t = 0;
            own.number(regimes.get(r)) == inflow.exit.regime() && t < horizons.size();
            t++) {
          Cancellation.check();
          values[r][t] += inflow.value(t);
        }
      }
    }
    return Vectors.join(values);
  }
}
