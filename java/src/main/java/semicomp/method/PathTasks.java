package semicomp.method;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import semicomp.cohort.Causes;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Levels;
import semicomp.cohort.Ties;
import semicomp.inference.RandomStream;
import semicomp.inference.Workers;
import semicomp.multistate.IllnessDeathStates;
import semicomp.numeric.Vectors;
import semicomp.simulation.Generator;
import semicomp.simulation.Resampling;
import semicomp.simulation.Trial;

/** What R asks of a planned trial, and of a fit that subjects are drawn from. */
public final class PathTasks {
  public static final Task<HasPaths<?>> SAMPLES =
      new Task<>(
          "samples",
          (method, inputs, workers) -> samples(generator(method, inputs, false), inputs, workers));

  public static final Task<HasPaths<?>> ANALYSES =
      new Task<>(
          "analyses",
          (method, inputs, workers) -> analyses(generator(method, inputs, true), inputs, workers));

  private record Options(
      int size,
      double frailtySd,
      double followUp,
      double accrual,
      double dropout,
      String outcome) {}

  private PathTasks() {}

  /** Runs the task that the inputs name on the trial that they describe. */
  public static Result ofTrial(Inputs inputs, Workers workers) {
    Options options = inputs.options(Options.class);
    double[] breaks = inputs.doubles("breaks");
    Trial trial =
        new Trial(
            breaks,
            inputs.columns("rates", breaks.length + 1),
            options.frailtySd,
            options.followUp,
            options.accrual,
            options.dropout);
    Generator generator = new Generator(trial.paths(), trial, new double[0]);
    return switch (inputs.settings().task()) {
      case "curves" ->
          Result.values(
              trial.curves(
                  IllnessDeathStates.Outcome.named(options.outcome).in(inputs.worlds(), Causes.ONE),
                  inputs.horizons()));
      case "samples" -> samples(generator, inputs, workers);
      case "analyses" -> analyses(generator, inputs, workers);
      default -> throw new IllegalArgumentException("no task " + inputs.settings().task());
    };
  }

  private static <P> Generator generator(HasPaths<P> method, Inputs inputs, boolean randomized) {
    Cohort cohort = inputs.cohort();
    int[] levels = new int[cohort.size()];
    if (inputs.has("visit_levels")) {
      levels = inputs.integers("visit_levels");
    } else if (inputs.has("confounder_rank")) {
      Events event = inputs.events("confounder");
      Arrays.setAll(levels, i -> event.seen()[i] && event.rank()[i] < cohort.first()[i] ? 1 : 0);
    }
    Levels strata = inputs.has("level_x") ? inputs.levels() : inputs.transitionLevels().illness();
    return new Generator(
        method.paths(inputs.fitted(method)),
        new Resampling(cohort, inputs.weights(), strata.byArm(cohort.arm()), levels, randomized),
        inputs.has("visits") ? inputs.doubles("visits") : new double[0]);
  }

  /** Something of each sample that the request numbers. A sample depends on its number alone. */
  private static <T> List<T> ofEach(
      Generator generator,
      Inputs inputs,
      Workers workers,
      Function<List<Generator.History>, T> work) {
    int[] numbers = inputs.integers("samples");
    int size = inputs.options(Options.class).size;
    return workers.map(
        numbers.length,
        k ->
            work.apply(
                generator.sample(size, new RandomStream(inputs.settings().seed(), numbers[k]))));
  }

  /** All samples end to end. */
  private static Result samples(Generator generator, Inputs inputs, Workers workers) {
    List<Generator.History> all =
        ofEach(generator, inputs, workers, sample -> sample).stream()
            .flatMap(List::stream)
            .toList();
    return new Result()
        .withEach("subject", all, own -> own.entrant().subject())
        .withEach("onset", all, Generator.History::onset)
        .withEach("end", all, Generator.History::end)
        .withEach("cause", all, Generator.History::cause)
        .withEach("changed", all, Generator.History::changed)
        .withColumns("levels", all, own -> Arrays.stream(own.levels()).asDoubleStream().toArray());
  }

  /** Each sample's curves and their covariance, with each arm's follow-up and illnesses. */
  private static Result analyses(Generator generator, Inputs inputs, Workers workers) {
    List<Result> results = ofEach(generator, inputs, workers, sample -> analysed(sample, inputs));
    Result all = new Result();
    for (String name : results.get(0).names()) {
      all.withColumns(name, results, own -> own.take(name));
    }
    return all;
  }

  private static Result analysed(List<Generator.History> drawn, Inputs inputs) {
    List<Generator.History> sample =
        drawn.stream().sorted(Comparator.comparingInt(own -> own.entrant().arm())).toList();
    double[] times =
        Vectors.join(column(sample, Generator.History::end), column(sample, PathTasks::exit));
    double[] distinct = Ties.distinct(times);
    int[] ranks =
        Arrays.stream(times).mapToInt(time -> Ties.countThrough(distinct, time) - 1).toArray();
    int size = sample.size();
    boolean[] ill = new boolean[size];
    boolean[] dead = new boolean[size];
    double[] followUp = new double[2];
    double[] illnesses = new double[2];
    int[] arms = sample.stream().mapToInt(own -> own.entrant().arm()).toArray();
    for (int i = 0; i < size; i++) {
      ill[i] = Double.isFinite(sample.get(i).onset());
      dead[i] = sample.get(i).cause() >= 0;
      followUp[arms[i]] = Math.max(followUp[arms[i]], times[i]);
      illnesses[arms[i]] += ill[i] ? 1 : 0;
    }
    Map<String, Object> arrays =
        new HashMap<>(
            Map.of(
                "times",
                distinct,
                "arm",
                arms,
                "weights",
                Vectors.filled(size, 1),
                "x",
                new double[0],
                "death_rank",
                Arrays.copyOf(ranks, size),
                "death_seen",
                dead,
                "illness_rank",
                Arrays.copyOfRange(ranks, size, 2 * size),
                "illness_seen",
                ill,
                "at",
                inputs.doubles("at")));
    arrays.put("parameters", inputs.analysis("fit", arrays).take("parameters"));
    return inputs
        .analysis("covariance", arrays)
        .with("follow_up", followUp)
        .with("illnesses", illnesses);
  }

  private static double exit(Generator.History history) {
    return Math.min(history.onset(), history.end());
  }

  private static double[] column(
      List<Generator.History> sample, ToDoubleFunction<Generator.History> value) {
    return sample.stream().mapToDouble(value).toArray();
  }
}
