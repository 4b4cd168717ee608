package semicomp.prediction;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.numeric.Vectors;

/** A forecast made one subject at a time. */
public final class SubjectForecast implements Forecast {
  private final SubjectModel whole;
  private final NewRows rows;
  private final ByTransition<double[]> predictors;

  public SubjectForecast(SubjectModel model, NewRows rows) {
    whole = model;
    this.rows = rows;
    predictors =
        ByTransition.of(
            t ->
                rows.withAbolished(
                    t,
                    model.predictor(t, rows.columns().get(t), rows.rows(t)),
                    model.timeRatios()));
  }

  private SubjectModel model(int i) {
    return whole.inLevels(rows.levels().map(own -> own[i]));
  }

  private SubjectModel.Subject subject(int i) {
    return new SubjectModel.Subject(
        predictors.illness()[i], predictors.death()[i], predictors.deathAfter()[i]);
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, rows.count()).mapToDouble(value).toArray();
  }

  @Override
  public double[] healthy(double from, double[] times) {
    return rows.each(times, (i, time) -> model(i).healthy(subject(i), from, time));
  }

  @Override
  public double[] ill(Grid grid, double from, double[] times) {
    double[][] ill = new double[rows.count()][];
    for (List<Integer> group : rows.alike()) {
      double[] shifts = rows.shifts(predictors.deathAfter(), group.get(0));
      double[][] values =
          model(group.get(0))
              .ill(group.stream().map(this::subject).toList(), shifts, grid, from, times);
      IntStream.range(0, values.length).forEach(k -> ill[group.get(k)] = values[k]);
    }
    return Vectors.join(ill);
  }

  @Override
  public double[] afterIllness(double[] onsets, double[] times) {
    return rows.each(times, (i, time) -> model(i).afterIllness(subject(i), onsets[i], time));
  }

  @Override
  public double[] stayedHealthy(Outcomes outcomes) {
    return each(i -> model(i).stayedHealthy(subject(i), outcomes, i));
  }

  @Override
  public double[] survivedIllness(Outcomes outcomes) {
    return each(i -> model(i).survivedIllness(subject(i), outcomes, i));
  }

  /** For each transition, the events expected of each subject. */
  public ByTransition<double[]> expected(Outcomes outcomes) {
    List<ByTransition<Double>> all =
        IntStream.range(0, rows.count())
            .mapToObj(i -> model(i).expected(subject(i), outcomes, i))
            .toList();
    return ByTransition.of(t -> each(i -> all.get(i).get(t)));
  }

  @Override
  public double[] frailties(Outcomes outcomes) {
    return each(i -> model(i).frailty(subject(i), outcomes, i));
  }
}
