package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import semicomp.numeric.Parallel;

/**
 * Each subject's influence on curves: their weight times the derivative in that weight
 * (docs/methods.md, section 4). It runs through the fitted hazards, and through the subject's own
 * place in the average.
 */
public final class Influence {
  /** With so many cells of rows and runs of steps, a standard error is right to about 0.5%. */
  private static final int CELLS = 16;

  private static final int RUNS = 64;

  /** Rows times steps up to which one curve's notes are kept from horizon to horizon. */
  private static final double MOST_KEPT = 4e6;

  private final FittedModel model;
  private final List<Estimator> estimators;
  private final Consumer<double[]> correction;
  private final Horizons horizons;
  private final Accuracy accuracy;
  private final int subjects;
  private final FrailtyNodes nodes;

  /** Receives the influence on the worlds of an estimand at one horizon, and may change it. */
  public interface Sink {
    void accept(int firstCurve, int horizon, double[][] influence);

    /** Whether it needs an estimand, by its number. */
    default boolean wants(int estimand) {
      return true;
    }

    /** The same for curves that come after so many estimands. */
    default Sink after(int estimands) {
      Sink whole = this;
      return new Sink() {
        @Override
        public void accept(int firstCurve, int horizon, double[][] influence) {
          whole.accept(firstCurve + influence.length * estimands, horizon, influence);
        }

        @Override
        public boolean wants(int estimand) {
          return whole.wants(estimand + estimands);
        }
      };
    }
  }

  /** A part of the population as the passes take it, with each row at each value of the frailty. */
  private record Sample(FewRows few, Steps steps, Rows rows, double[][] covariates) {}

  /** For hazards that were fitted under known weights. */
  public Influence(Estimated fit, Horizons horizons, Accuracy accuracy, int subjects) {
    this(fit, influence -> {}, horizons, accuracy, subjects);
  }

  /** With a correction that allows for the fitting of the weights. */
  public Influence(
      Estimated fit,
      Consumer<double[]> correction,
      Horizons horizons,
      Accuracy accuracy,
      int subjects) {
    model = fit.model();
    estimators = fit.estimators().get();
    this.correction = correction;
    this.horizons = horizons;
    this.accuracy = accuracy;
    this.subjects = subjects;
    nodes = FrailtyNodes.of(model, accuracy.tolerance());
  }

  /** The influence on the curves averaged over the cohort itself, so many regimes at a time. */
  public void onAverage(
      Estimands estimands, Population cohort, double[] weights, Parallel parallel, Sink sink) {
    List<Sample> samples = cohort.parts(weights).stream().map(this::sample).toList();
    run(estimands, samples, cohort.distinctCount(), 0, parallel, sink, cohort.departure(weights));
  }

  /** The influence on the curves of one new subject after another. */
  public void onEach(Estimands estimands, Population others, Parallel parallel, Sink sink) {
    for (int i = 0; i < others.size(); i++) {
      run(
          estimands,
          List.of(sample(others.alone(others.rowOf()[i]))),
          others.distinctCount(),
          i * estimands.regimes().size(),
          parallel,
          sink,
          (values, influence) -> {});
    }
  }

  private Sample sample(Population.Part part) {
    Steps steps = Steps.of(model, part.start().level(), horizons);
    FewRows all = FewRows.of(model, part);
    boolean plain = accuracy.plain((double) all.rows().size() * nodes.size(), steps.count());
    FewRows few = plain ? all : all.inCells(CELLS);
    return new Sample(
        few,
        plain ? steps : steps.merged(RUNS, Double.POSITIVE_INFINITY),
        nodes.cross(few.rows(), model),
        Arrays.stream(few.covariates()).map(nodes::repeated).toArray(double[][]::new));
  }

  private void run(
      Estimands estimands,
      List<Sample> samples,
      int distinct,
      int firstCurve,
      Parallel parallel,
      Sink sink,
      BiConsumer<double[], double[]> departure) {
    for (int first = 0; first < estimands.regimes().size(); first += estimands.worlds()) {
      if (!sink.wants(first / estimands.worlds())) {
        continue;
      }
      List<Curve> curves =
          estimands.regimes().stream()
              .skip(first)
              .limit(estimands.worlds())
              .map(
                  regime -> new Curve(new Estimands(List.of(regime), estimands.outcome()), samples))
              .toList();
      double[][] influence = new double[curves.size()][subjects];
      for (int t = 0; t < horizons.size(); t++) {
        int horizon = t;
        parallel.each(
            curves.size(),
            k -> {
              Arrays.fill(influence[k], 0);
              double[] values = new double[distinct];
              curves.get(k).slopes(horizon, values).addInfluence(estimators, influence[k]);
              correction.accept(influence[k]);
              departure.accept(values, influence[k]);
            });
        sink.accept(firstCurve + first, t, influence);
      }
    }
  }

  /** One regime's backward passes. */
  private final class Curve {
    private final Estimands estimand;
    private final List<Sample> samples;
    private final boolean keeps;
    private final Map<Integer, Flows> flows = new HashMap<>();
    private final List<BackwardPass> kept = new ArrayList<>();

    Curve(Estimands estimand, List<Sample> samples) {
      this.estimand = estimand;
      this.samples = samples;
      keeps =
          samples.stream().mapToDouble(own -> (own.rows.size() - 1.) * own.steps.count()).sum()
              < MOST_KEPT;
    }

    /** Also writes the value of each distinct row. */
    Slopes slopes(int horizon, double[] values) {
      Slopes slopes = new Slopes(model);
      int number = 0;
      for (Sample sample : samples) {
        double[] own = new double[sample.rows.size()];
        for (int from = 0; from < own.length; from += Rows.BATCH) {
          BackwardPass pass = number < kept.size() ? kept.get(number) : pass(sample, from);
          if (keeps && number++ == kept.size()) {
            kept.add(pass);
          }
          double[] batch = pass.addSlopes(horizon, slopes, sample.covariates, from);
          System.arraycopy(batch, 0, own, from, batch.length);
        }
        sample.few.spread(nodes.means(own), values);
      }
      return slopes;
    }

    private BackwardPass pass(Sample sample, int from) {
      Population.Start start = sample.few.part().start();
      Flows own =
          flows.computeIfAbsent(
              start.state(), state -> new Flows(model, estimand, List.of(), state));
      Rows batch = sample.rows.slice(from, Rows.BATCH);
      double tolerance = Math.min(1e-4, accuracy.tolerance());
      return new BackwardPass(
          own,
          sample.steps,
          batch,
          horizons,
          Inflow.of(own, start.level(), batch, FrailtyNodes.of(0, 0), horizons, tolerance, true));
    }
  }
}
