package semicomp.bridge;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;
import semicomp.survival.IllnessDeath;
import semicomp.survival.IllnessDeath.Subject;
import semicomp.survival.Outcomes;

/** The prediction tasks that both regression models share. Values run over times, then rows. */
final class Predictions {
  private final Request request;
  private final IllnessDeath model;
  private final int rows;
  private final double[] illness;
  private final double[] death;

  /** For each row, one predictor, or one for each time at which illness may strike. */
  private final double[] after;

  private final int perRow;

  Predictions(Request request, IllnessDeath model) {
    this.request = request;
    this.model = model;
    rows = request.integer("new_rows");
    perRow = request.has("per_row") ? request.integer("per_row") : 1;
    illness = model.hazards()[0].predictor(request.newColumns("new_illness"), rows);
    death = model.hazards()[1].predictor(request.newColumns("new_death"), rows);
    after =
        model.hazards()[2].predictor(
            request.columns("new_death_after", rows * perRow), rows * perRow);
  }

  private Subject subject(int i) {
    return new Subject(illness[i], death[i], after[i * perRow]);
  }

  Result run(String task) {
    return switch (task) {
      case "state" -> states();
      case "after_illness" -> afterIllness();
      case "exits" -> exits();
      default -> throw Method.unknown(task);
    };
  }

  private Result states() {
    double[] times = request.doubles("at");
    IllnessDeath.Grid grid =
        new IllnessDeath.Grid(request.doubles("ends"), request.doubles("onsets"));
    double[] healthy = new double[rows * times.length];
    Arrays.setAll(
        healthy, at -> model.healthy(subject(at / times.length), times[at % times.length]));
    double[][] ill = new double[rows][];
    Arrays.setAll(
        ill,
        i ->
            model.ill(
                subject(i), Arrays.copyOfRange(after, i * perRow, (i + 1) * perRow), grid, times));
    return new Result().with("healthy", healthy).with("ill", Vectors.join(ill));
  }

  private Result afterIllness() {
    double[] times = request.doubles("at");
    double[] onsets = request.doubles("onsets");
    double[] alive = new double[rows * times.length];
    Arrays.setAll(
        alive,
        at ->
            model.afterIllness(
                subject(at / times.length), onsets[at / times.length], times[at % times.length]));
    return new Result().with("alive", alive);
  }

  /** The model at each subject's own exits from the healthy and ill states. */
  private Result exits() {
    Outcomes outcomes = request.outcomes();
    return new Result()
        .with(
            "healthy",
            IntStream.range(0, rows)
                .mapToDouble(i -> model.healthy(subject(i), outcomes.onset()[i]))
                .toArray())
        .with(
            "ill",
            IntStream.range(0, rows)
                .mapToDouble(i -> model.afterIllness(subject(i), outcomes, i))
                .toArray())
        .with(
            "frailty",
            IntStream.range(0, rows)
                .mapToDouble(i -> model.frailty(subject(i), outcomes, i))
                .toArray());
  }
}
