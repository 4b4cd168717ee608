package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

/**
 * Each subject's influence on curves: their weight times the derivative in that weight
 * (docs/methods.md, section 4). It runs through the fitted hazards, and through the subject's own
 * place in the average.
 */
public final class Influence {
  /** With so many cells of rows and runs of steps, most standard errors are right to 0.5%. */
  private static final int CELLS = 16;

  private static final int RUNS = 64;

  /** The tolerance of a sojourn among them, whose nodes are good to a hundredth of that. */
  private static final double ROUGH = 0.01;

  /** Rows times steps up to which one curve's notes are kept from horizon to horizon. */
  private static final double MOST_KEPT = 4e6;

  private final FittedModel model;
  private final List<Estimator> estimators;
  private final Optional<Consumer<double[]>> correction;
  private final Horizons horizons;
  private final Accuracy accuracy;
  private final int subjects;
  private final FrailtyNodes nodes;

  /** Slopes are as long as the jumps, so no more are made than there are threads. */
  private final Queue<Slopes> idle = new ConcurrentLinkedQueue<>();

  /** Receives the influence on the worlds of an estimand at one horizon, and may change it. */
  public interface Sink {
    void accept(int firstCurve, int horizon, double[][] influence);

    /** Present if it needs no more than the covariances of the worlds at each horizon. */
    default Optional<Covariances> covariances() {
      return Optional.empty();
    }

    /** For curves that follow so many others. */
    default Sink after(int curves) {
      Sink whole = this;
      return new Sink() {
        @Override
        public void accept(int firstCurve, int horizon, double[][] influence) {
          whole.accept(curves + firstCurve, horizon, influence);
        }

        @Override
        public Optional<Covariances> covariances() {
          return whole.covariances().map(own -> own.after(curves));
        }
      };
    }
  }

  /** Receives the sums of products of the clusters' total influence, by pair of worlds. */
  public interface Products {
    void accept(int firstCurve, int horizon, double[][] covariance);
  }

  /** Each subject's cluster, the number of clusters, and what takes the covariances. */
  public record Covariances(int[] clusterOf, int clusters, Products products) {
    private Covariances after(int curves) {
      return new Covariances(
          clusterOf, clusters, (first, t, own) -> products.accept(curves + first, t, own));
    }
  }

  /**
   * A part of the population as the passes take it, with each row at each value of the frailty.
   *
   * @param runs the merged steps, unless every jump is taken
   */
  private record Sample(FewRows few, Optional<Steps> runs, Rows rows, double[][] covariates) {}

  /** For hazards that were fitted under known weights. */
  public Influence(Estimated fit, Horizons horizons, Accuracy accuracy, int subjects) {
    this(fit, Optional.empty(), horizons, accuracy, subjects);
  }

  /** With any correction that allows for the fitting of the weights. */
  public Influence(
      Estimated fit,
      Optional<Consumer<double[]>> correction,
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

  /**
   * The influence on the curves averaged over the cohort itself, so many regimes at a time.
   *
   * @return those curves, at the accuracy of their errors
   */
  public double[] onAverage(
      Estimands estimands, Population cohort, double[] weights, Parallel parallel, Sink sink) {
    List<Sample> samples = cohort.parts(weights).stream().map(this::sample).toList();
    int distinct = cohort.distinctCount();
    Optional<Covariances> wanted = sink.covariances();
    if (distinct == 1
        && !samples.isEmpty()
        && wanted.isPresent()
        && correction.isEmpty()
        && CarriedCovariance.suits(model, estimators, horizons, subjects)) {
      return carried(estimands, samples.get(0), wanted.get());
    }
    return run(estimands, samples, distinct, 0, parallel, sink, cohort.departure(weights));
  }

  /** The same for the curves of one new subject after another. */
  public double[] onEach(Estimands estimands, Population others, Parallel parallel, Sink sink) {
    double[][] curves = new double[others.size()][];
    for (int i = 0; i < curves.length; i++) {
      curves[i] =
          run(
              estimands,
              List.of(sample(others.alone(others.rowOf()[i]))),
              others.distinctCount(),
              i * estimands.regimes().size(),
              parallel,
              sink,
              (values, influence) -> {});
    }
    return Vectors.join(curves);
  }

  private double[] carried(Estimands estimands, Sample all, Covariances wanted) {
    List<Counts> counts = estimators.stream().map(Counts.class::cast).toList();
    List<double[]> curves = new ArrayList<>();
    for (int first = 0; first < estimands.regimes().size(); first += estimands.worlds()) {
      Estimands own =
          new Estimands(
              estimands.regimes().subList(first, first + estimands.worlds()), estimands.outcome());
      Stretches stretches =
          new Stretches(model, own, all.few.part().start().state(), all.rows, horizons);
      CarriedCovariance covariance =
          new CarriedCovariance(stretches, new Marks(model, counts, stretches, horizons, wanted));
      for (int t = 0; t < horizons.size(); t++) {
        wanted.products.accept(first, t, covariance.advance(t));
      }
      curves.add(stretches.curves);
    }
    return horizons.possible(Vectors.join(curves.toArray(double[][]::new)));
  }

  private Sample sample(Population.Part part) {
    FewRows all = FewRows.of(model, part);
    double rows = (double) all.rows().size() * nodes.size();
    Optional<Steps> runs = Optional.empty();
    if (rows > 1) {
      Steps steps = Steps.of(model, part.start().level(), horizons);
      if (!accuracy.plain(rows, steps.count())) {
        runs = Optional.of(steps.merged(RUNS, accuracy.growth()));
      }
    }
    FewRows few = runs.isEmpty() ? all : all.inCells(CELLS);
    return new Sample(
        few,
        runs,
        nodes.cross(few.rows(), model),
        Arrays.stream(few.covariates()).map(nodes::repeated).toArray(double[][]::new));
  }

  private double[] run(
      Estimands estimands,
      List<Sample> samples,
      int distinct,
      int firstCurve,
      Parallel parallel,
      Sink sink,
      BiConsumer<double[], double[]> departure) {
    double[] means = new double[estimands.regimes().size() * horizons.size()];
    double[][] influence = new double[estimands.worlds()][subjects];
    for (int first = 0; first < estimands.regimes().size(); first += estimands.worlds()) {
      List<Curve> curves =
          estimands.regimes().stream()
              .skip(first)
              .limit(estimands.worlds())
              .map(
                  regime -> new Curve(new Estimands(List.of(regime), estimands.outcome()), samples))
              .toList();
      for (int t = 0; t < horizons.size(); t++) {
        int horizon = t;
        int at = first * horizons.size() + t;
        parallel.each(
            curves.size(),
            k -> {
              double[] values = new double[distinct];
              means[at + k * horizons.size()] = curves.get(k).at(horizon, values, influence[k]);
              correction.ifPresent(own -> own.accept(influence[k]));
              departure.accept(values, influence[k]);
            });
        sink.accept(firstCurve + first, t, influence);
      }
    }
    return horizons.possible(means);
  }

  /** One regime's backward passes. */
  private final class Curve {
    private final Estimands estimand;
    private final List<Sample> samples;
    private final Map<Integer, Flows> flows = new HashMap<>();
    private final List<BackwardPass> kept = new ArrayList<>();
    private double room = MOST_KEPT;

    Curve(Estimands estimand, List<Sample> samples) {
      this.estimand = estimand;
      this.samples = samples;
    }

    /**
     * Writes the value of each distinct row and the influence through the hazards, and returns the
     * mean value.
     */
    double at(int horizon, double[] values, double[] influence) {
      Slopes slopes = Objects.requireNonNullElseGet(idle.poll(), () -> new Slopes(model));
      double mean = 0;
      int number = 0;
      for (Sample sample : samples) {
        double[] own = new double[sample.rows.size()];
        for (int from = 0; from < own.length; from += Rows.BATCH) {
          BackwardPass pass = number < kept.size() ? kept.get(number) : pass(sample, from);
          if (number++ == kept.size() && room > 0) {
            room -= pass.work();
            kept.add(pass);
          }
          double[] batch = pass.addSlopes(horizon, slopes, sample.covariates, from);
          System.arraycopy(batch, 0, own, from, batch.length);
        }
        sample.few.spread(nodes.means(own), values);
        mean += Vectors.dot(sample.rows.weights(), own);
      }
      Arrays.fill(influence, 0);
      slopes.addInfluence(estimators, influence);
      idle.add(slopes);
      return mean;
    }

    private BackwardPass pass(Sample sample, int from) {
      int level = sample.few.part().start().level();
      Flows own =
          flows.computeIfAbsent(
              sample.few.part().start().state(),
              state -> new Flows(model, estimand, List.of(), state));
      Rows batch = sample.rows.slice(from, Rows.BATCH);
      double tolerance = sample.runs.isPresent() ? ROUGH : Math.min(1e-4, accuracy.tolerance());
      return new BackwardPass(
          own,
          sample.runs.orElseGet(() -> Steps.of(own, level, horizons)),
          batch,
          horizons,
          Inflow.of(own, level, batch, FrailtyNodes.of(0, 0), horizons, tolerance, true));
    }
  }
}
