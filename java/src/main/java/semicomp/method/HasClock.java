package semicomp.method;

import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Levels;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.ClockTest;

/** A method that assumes a clock for death after illness, and can test both. */
public interface HasClock<P> extends Method<P> {
  /** The chi-squares for the study clock and for the reset clock. */
  Task<HasClock<?>> TESTS =
      new Task<>(
          "clock_tests",
          (method, inputs, workers) -> {
            ByTransition<double[][]> all = method.adjusted();
            double[][] untimed =
                Arrays.stream(inputs.integers("untimed"))
                    .mapToObj(a -> all.deathAfter()[a])
                    .toArray(double[][]::new);
            ClockTest test =
                new ClockTest(
                    inputs.cohort(),
                    inputs.episodes(),
                    new ByTransition<>(all.illness(), all.death(), untimed),
                    method.baselineLevels(),
                    inputs.weights(),
                    inputs.sandwich(),
                    inputs.convergence());
            FrailtyFamily family = method.frailty();
            List<Clock> clocks = List.of(Clock.STUDY, Clock.RESET);
            List<Double> statistics =
                workers.map(
                    2,
                    k ->
                        family.largest() > 0
                            ? test.withFrailty(clocks.get(k), family)
                            : test.score(clocks.get(k)));
            return new Result().withEach("values", statistics, Double::doubleValue);
          });

  /** The covariates that each transition is adjusted for. */
  ByTransition<double[][]> adjusted();

  /** The groups with baselines of their own, arms included. */
  ByTransition<Levels> baselineLevels();

  /** The frailty that the test allows for. */
  FrailtyFamily frailty();
}
