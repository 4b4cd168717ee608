package semicomp.bridge;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import semicomp.inference.Bootstrap;
import semicomp.inference.Clusters;
import semicomp.numeric.Convergence;
import semicomp.survival.Cohort;
import semicomp.survival.Events;
import semicomp.survival.Horizons;
import semicomp.survival.Outcomes;

/**
 * What R asks for: options as JSON, and named arrays. Public methods return a value because rJava
 * does not check a void call for exceptions.
 */
public final class Request {
  private final JsonObject options;
  private final Map<String, Object> arrays = new HashMap<>();

  /** A request with the given options and no arrays yet. */
  public Request(String json) {
    this(JsonParser.parseString(json).getAsJsonObject());
  }

  private Request(JsonObject options) {
    this.options = options;
  }

  /** Adds a numeric vector, or a matrix by column. */
  public boolean put(String name, double[] values) {
    return arrays.put(name, values) == null;
  }

  /** Adds an integer vector. */
  public boolean put(String name, int[] values) {
    return arrays.put(name, values) == null;
  }

  /** Adds a logical vector. */
  public boolean put(String name, boolean[] values) {
    return arrays.put(name, values) == null;
  }

  /** Starts the work on a thread of its own, which takes the arrays with it. */
  public Job start() {
    Request taken = new Request(options);
    taken.arrays.putAll(arrays);
    arrays.clear();
    return Job.start(workers -> Tasks.run(taken, workers), integer("threads"));
  }

  boolean has(String name) {
    return arrays.containsKey(name) || options.has(name);
  }

  String text(String name) {
    return option(name).getAsString();
  }

  double number(String name) {
    return option(name).getAsDouble();
  }

  double[] numbers(String name) {
    return option(name).getAsJsonArray().asList().stream()
        .mapToDouble(JsonElement::getAsDouble)
        .toArray();
  }

  int integer(String name) {
    return option(name).getAsInt();
  }

  boolean flag(String name) {
    return option(name).getAsBoolean();
  }

  double[] doubles(String name) {
    return (double[]) array(name);
  }

  int[] integers(String name) {
    return (int[]) array(name);
  }

  /** The columns of a matrix with the given number of rows. */
  double[][] columns(String name, int rows) {
    double[] flat = doubles(name);
    double[][] columns = new double[rows == 0 ? 0 : flat.length / rows][];
    Arrays.setAll(columns, a -> Arrays.copyOfRange(flat, a * rows, (a + 1) * rows));
    return columns;
  }

  Events events(String name) {
    return new Events(integers(name + "_rank"), (boolean[]) array(name + "_seen"));
  }

  double[] weights() {
    return doubles("weights");
  }

  Cohort cohort() {
    return new Cohort(doubles("times"), events("illness"), events("death"), arm());
  }

  /** The covariates of a mediation fit. */
  double[][] covariates() {
    return columns("x", weights().length);
  }

  /** The covariates of a regression, by transition. */
  double[][][] transitionCovariates() {
    int rows = weights().length;
    return new double[][][] {
      columns("x_illness", rows), columns("x_death", rows), columns("x_death_after", rows)
    };
  }

  /** A matrix for the subjects whom a fit is applied to. */
  double[][] newColumns(String name) {
    return columns(name, integer("new_rows"));
  }

  Outcomes outcomes() {
    return new Outcomes(
        doubles("new_time1"),
        (boolean[]) array("new_event1"),
        doubles("new_time2"),
        (boolean[]) array("new_event2"));
  }

  Clusters clusters() {
    return has("cluster")
        ? Clusters.numbered(integers("cluster"))
        : Clusters.single(weights().length);
  }

  /** The clusters, if variances must be sandwiches. */
  Optional<Clusters> sandwich() {
    return flag("robust") ? Optional.of(clusters()) : Optional.empty();
  }

  Bootstrap bootstrap() {
    Bootstrap.Kind kind = Bootstrap.Kind.valueOf(text("bootstrap").toUpperCase(Locale.ROOT));
    return new Bootstrap(weights(), clusters(), arm(), kind, integer("seed"));
  }

  Convergence convergence() {
    return new Convergence(number("tolerance"), integer("max_iterations"));
  }

  Horizons horizons() {
    return new Horizons(doubles("at"), flag("area"));
  }

  int[] arm() {
    return has("arm") ? integers("arm") : new int[weights().length];
  }

  private JsonElement option(String name) {
    return present(options.get(name), name);
  }

  private Object array(String name) {
    return present(arrays.get(name), name);
  }

  private static <T> T present(T value, String name) {
    if (value == null) {
      throw new IllegalArgumentException("the request lacks " + name);
    }
    return value;
  }
}
