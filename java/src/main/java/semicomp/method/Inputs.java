package semicomp.method;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Episodes;
import semicomp.cohort.Events;
import semicomp.cohort.Levels;
import semicomp.inference.Bootstrap;
import semicomp.inference.Clusters;
import semicomp.inference.Workers;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Horizons;
import semicomp.multistate.Worlds;
import semicomp.numeric.Convergence;
import semicomp.prediction.NewRows;
import semicomp.prediction.Outcomes;
import semicomp.proportional.TieRule;

/** What R sent: options, from which any record can be filled, and named arrays. */
public final class Inputs {
  private static final Gson GSON =
      new GsonBuilder()
          .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
          .create();

  /** What R calls them. */
  static final ByTransition<String> TRANSITIONS =
      new ByTransition<>("illness", "death", "death_after");

  private static final String ANALYSIS = "analysis_";

  private final JsonObject options;
  private final BiFunction<Inputs, Workers, Result> engine;
  private final Map<String, Object> arrays;
  private final Settings settings;

  /**
   * The options that every request has.
   *
   * @param robust whether variances must be sandwiches
   * @param area whether curves are areas under the risk
   * @param from the time just after which a curve's subjects are healthy
   * @param lead see {@link Inputs#lead}; null in the fits of version 0.1.0
   * @param accuracy the tolerance of an average over rows
   * @param rough whether that average is only held against a standard error
   * @param coarse see {@link Accuracy}
   * @param newRows the number of subjects whom a fit is applied to
   */
  public record Settings(
      String method,
      String task,
      int threads,
      int seed,
      double tolerance,
      int maxIterations,
      String bootstrap,
      boolean robust,
      boolean area,
      int newRows,
      String clock,
      String ties,
      double from,
      Double lead,
      double accuracy,
      boolean rough,
      boolean coarse) {}

  /** From a JSON object, arrays of doubles, integers and booleans, and what runs any request. */
  public Inputs(
      String json, Map<String, Object> arrays, BiFunction<Inputs, Workers, Result> engine) {
    this(JsonParser.parseString(json).getAsJsonObject(), arrays, engine);
  }

  private Inputs(
      JsonObject options, Map<String, Object> arrays, BiFunction<Inputs, Workers, Result> engine) {
    this.options = options;
    this.engine = engine;
    this.arrays = arrays;
    settings = options(Settings.class);
  }

  /** Runs a task on other data, under those of the options that begin with "analysis_". */
  Result analysis(String task, Map<String, Object> data) {
    JsonObject own = new JsonObject();
    own.addProperty("task", task);
    for (String name : options.keySet()) {
      if (name.startsWith(ANALYSIS)) {
        own.add(name.substring(ANALYSIS.length()), options.get(name));
      }
    }
    return engine.apply(new Inputs(own, data, engine), new Workers(1));
  }

  /** The options that a record names, with {@code camelCase} read from {@code camel_case}. */
  public <O extends Record> O options(Class<O> type) {
    return GSON.fromJson(options, type);
  }

  public Settings settings() {
    return settings;
  }

  /** Whether there is such an array. */
  public boolean has(String name) {
    return arrays.containsKey(name);
  }

  public double[] doubles(String name) {
    return (double[]) present(arrays.get(name), name);
  }

  public int[] integers(String name) {
    return (int[]) present(arrays.get(name), name);
  }

  public boolean[] flags(String name) {
    return (boolean[]) present(arrays.get(name), name);
  }

  /** The columns of a matrix with the given number of rows. */
  public double[][] columns(String name, int rows) {
    double[] flat = doubles(name);
    double[][] columns = new double[rows == 0 ? 0 : flat.length / rows][];
    Arrays.setAll(columns, a -> Arrays.copyOfRange(flat, a * rows, (a + 1) * rows));
    return columns;
  }

  /** A matrix for the subjects whom a fit is applied to. */
  public double[][] newColumns(String name) {
    return columns(name, settings.newRows());
  }

  /** One kind of event in the fit's subjects. */
  public Events events(String name) {
    return new Events(integers(name + "_rank"), flags(name + "_seen"));
  }

  /** The sampling weights. */
  public double[] weights() {
    return doubles("weights");
  }

  public Cohort cohort() {
    return new Cohort(
        doubles("times"),
        events("illness"),
        events("death"),
        arm(),
        has("entry_first") ? integers("entry_first") : new int[weights().length]);
  }

  private record Asked(int causes, Integer cause) {}

  /** The causes of death, with the one that the request asks for. */
  public Causes causes() {
    Asked asked = options(Asked.class);
    return has("death_cause")
        ? Causes.of(
            integers("death_cause"),
            flags("death_seen"),
            asked.causes,
            asked.cause == null ? Causes.ANY : asked.cause)
        : Causes.ONE;
  }

  /**
   * How much earlier a model with smooth hazards takes someone to fall ill who does so at their
   * last time.
   */
  public double lead() {
    return settings.lead() != null ? settings.lead() : cohort().halfSmallestGap();
  }

  /** The covariates at which baselines are wanted; none for zero. */
  public double[] baselineRow() {
    return has("baseline_row") ? doubles("baseline_row") : new double[0];
  }

  /** The clock of death after illness; the study's unless the fit says otherwise. */
  public Clock clock() {
    return "reset".equals(settings.clock()) ? Clock.RESET : Clock.STUDY;
  }

  /** The rule for ties; Breslow's unless the fit says otherwise. */
  public TieRule ties() {
    return "efron".equals(settings.ties()) ? TieRule.EFRON : TieRule.BRESLOW;
  }

  /** The levels of the baselines of a fit with one model matrix. */
  public Levels levels() {
    return levels("level_x", weights().length);
  }

  /** The levels of each transition's baseline. */
  public ByTransition<Levels> transitionLevels() {
    return TRANSITIONS.map(name -> levels("level_" + name, weights().length));
  }

  private Levels levels(String name, int rows) {
    return has(name) ? Levels.numbered(integers(name)) : Levels.single(rows);
  }

  /** The levels of the subjects whom a fit is applied to. */
  public int[] newLevels(String design) {
    return has("new_level_" + design)
        ? integers("new_level_" + design)
        : new int[settings.newRows()];
  }

  /** The covariates of a fit with one model matrix. */
  public double[][] covariates() {
    return columns("x", weights().length);
  }

  /** The covariates of a fit with a model matrix for each transition. */
  public ByTransition<double[][]> transitionCovariates() {
    return TRANSITIONS.map(name -> columns("x_" + name, weights().length));
  }

  /** A regression's start-stop rows. */
  public Episodes episodes() {
    return has("episode_subject")
        ? new Episodes(integers("episode_subject"), doubles("episode_start"))
        : Episodes.NONE;
  }

  /** Their covariates. R leaves out a transition's matrix if it is that of illness. */
  public ByTransition<double[][]> episodeCovariates() {
    int rows = episodes().subject().length;
    if (rows == 0) {
      return transitionCovariates();
    }
    double[][] first = columns("episode_x_illness", rows);
    return TRANSITIONS.map(
        name ->
            name.equals("illness") || !has("episode_x_" + name)
                ? first
                : columns("episode_x_" + name, rows));
  }

  /** Their levels of each transition's baseline. */
  public ByTransition<Levels> episodeLevels() {
    int rows = episodes().subject().length;
    return rows == 0
        ? transitionLevels()
        : TRANSITIONS.map(name -> levels("episode_level_" + name, rows));
  }

  /** The subjects whom a regression is applied to. */
  public NewRows newRows() {
    int count = settings.newRows();
    boolean timed = has("onset_groups");
    int[] groups = timed ? integers("onset_groups") : new int[count];
    int onsets = timed ? doubles("onsets").length : 0;
    double[][] after = columns("new_death_after", count + onsets * Levels.numbered(groups).count());
    return new NewRows(
        count,
        new ByTransition<>(newColumns("new_illness"), newColumns("new_death"), after),
        TRANSITIONS.map(this::newLevels),
        groups,
        onsets);
  }

  /** A regression's own subjects, as rows to apply it to. */
  public NewRows ownRows() {
    return new NewRows(
        weights().length,
        transitionCovariates(),
        transitionLevels().map(Levels::of),
        new int[weights().length],
        0);
  }

  /** What happened to the subjects whom a fit is applied to. */
  public Outcomes outcomes() {
    return new Outcomes(
        doubles("new_time1"),
        flags("new_event1"),
        doubles("new_time2"),
        flags("new_event2"),
        doubles("new_entry"),
        doubles(has("new_last_healthy") ? "new_last_healthy" : "new_time1"));
  }

  /** What happened to the fit's own subjects. */
  public Outcomes ownOutcomes() {
    Outcomes outcomes = Outcomes.of(cohort());
    return has("last_healthy") ? outcomes.healthyUntil(doubles("last_healthy")) : outcomes;
  }

  public Clusters clusters() {
    return has("cluster")
        ? Clusters.numbered(integers("cluster"))
        : Clusters.single(weights().length);
  }

  /** The clusters, if variances must be sandwiches. */
  public Optional<Clusters> sandwich() {
    return settings.robust() ? Optional.of(clusters()) : Optional.empty();
  }

  public Convergence convergence() {
    return new Convergence(settings.tolerance(), settings.maxIterations());
  }

  /** That of an average over rows, which for replicates serves only the standard errors. */
  public Accuracy accuracy() {
    Accuracy accuracy = Accuracy.of(settings.accuracy(), settings.coarse());
    return has("replicates") || settings.rough() ? accuracy.forErrors(weights().length) : accuracy;
  }

  /** The full data's parameters. */
  public <P> P fitted(Method<P> method) {
    return method.unpack(doubles("parameters"));
  }

  Bootstrap bootstrap() {
    Bootstrap.Kind kind = Bootstrap.Kind.valueOf(settings.bootstrap().toUpperCase(Locale.ROOT));
    return new Bootstrap(weights(), clusters(), arm(), kind, settings.seed());
  }

  /** What a mediation method is to evaluate. */
  public Horizons horizons() {
    return new Horizons(doubles("at"), settings.area(), settings.from());
  }

  private record Contrasted(List<Integer> worlds, List<String> estimands) {}

  /** The worlds whose curves are wanted. */
  public Worlds worlds() {
    Contrasted asked = options(Contrasted.class);
    return asked.worlds == null ? Worlds.USUAL : Worlds.of(asked.worlds);
  }

  /** The names of the estimands that are wanted in those worlds, one after another. */
  public List<String> estimands() {
    return options(Contrasted.class).estimands;
  }

  /** The number of arms. */
  public int arms() {
    return Levels.numbered(arm()).count();
  }

  int[] arm() {
    return has("arm") ? integers("arm") : new int[weights().length];
  }

  /** A part of a request, which must be there. */
  public static <T> T present(T value, String name) {
    if (value == null) {
      throw new IllegalArgumentException("the request lacks " + name);
    }
    return value;
  }
}
