package semicomp.multistate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import semicomp.Fixtures;
import semicomp.Samples;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Levels;
import semicomp.inference.Clusters;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

class StateModelTest {
  // Healthy, responding, relapsed and dead. Those who respond may relapse, and all may die.
  private static final int[][] MOVES = {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}};

  @Test
  void aFourthStateAndAThirdArmEqualSurvfit() {
    Fixtures data = Fixtures.read("four-states.csv");
    double[][] when = data.columns("response", "relapse", "end");
    double[] times = Arrays.stream(Vectors.join(when)).sorted().distinct().toArray();
    int[][] ranks = Arrays.stream(when).map(own -> Samples.ranks(times, own)).toArray(int[][]::new);
    double[] dead = data.column("dead");
    int size = dead.length;
    Events exits = new Events(ranks[2], new boolean[size]);
    Cohort cohort =
        new Cohort(
            times,
            exits,
            exits,
            Arrays.stream(data.column("arm")).mapToInt(arm -> (int) arm).toArray());
    StateModel model =
        new StateModel(
            4,
            Arrays.stream(MOVES)
                .map(
                    move ->
                        new StateModel.CountingProcess(
                            move[1], List.of(new StateModel.Transition(move[0], move[1]))))
                .toList());
    Histories histories =
        new Histories(
            model,
            cohort,
            (path, i) -> {
              for (int state = 1; state <= 3; state++) {
                int to = state;
                if (to == 3 ? dead[i] == 1 : ranks[to - 1][i] < ranks[2][i]) {
                  path.add(
                      ranks[to - 1][i],
                      IntStream.range(0, MOVES.length).filter(p -> MOVES[p][1] == to).toArray());
                }
              }
            });
    Estimated fit = new AalenJohansen(histories, 3, Levels.single(size)).fit(data.column("w"));
    Fixtures expected = Fixtures.read("four-states-expected.csv");
    double[][] columns = expected.columns("arm", "state", "time", "estimate", "error");
    assertEquals(24, columns[0].length);
    for (int k = 0; k < columns[0].length; k++) {
      int arm = (int) columns[0][k];
      double[] outcome = new double[4];
      outcome[(int) columns[1][k]] = 1;
      Estimands estimand =
          new Estimands(List.of(new Regime(arm, arm, arm, arm, arm, arm)), outcome);
      Horizons horizon = new Horizons(new double[] {columns[2][k]}, false);
      assertEquals(
          columns[3][k],
          new Risks(fit.model(), estimand, horizon, Accuracy.EXACT).each(Population.ALIKE)[0],
          1e-12);
      double[] error = new double[1];
      new Influence(fit, horizon, Accuracy.EXACT, size)
          .onEach(
              estimand,
              Population.ALIKE,
              Parallel.NONE,
              (first, t, own) -> error[0] = Math.sqrt(Vectors.dot(own[0], own[0])));
      assertEquals(columns[4][k], error[0], 1e-12);
      // The backward pass gives the curve too, also as an area from a later start.
      for (Horizons own : List.of(horizon, new Horizons(horizon.times(), true, times[20]))) {
        assertArrayEquals(
            new Risks(fit.model(), estimand, own, Accuracy.EXACT).each(Population.ALIKE),
            new Influence(fit, own, Accuracy.EXACT, size)
                .onEach(estimand, Population.ALIKE, Parallel.NONE, (first, t, influence) -> {}),
            1e-12);
      }
    }
    double[] many = IntStream.range(0, 40).mapToDouble(t -> times[t * times.length / 40]).toArray();
    CarriedCovarianceTest.assertPlain(
        fit,
        new Estimands(
            List.of(new Regime(0, 0, 0, 0, 0, 0), new Regime(2, 2, 1, 1, 0, 0)),
            new double[] {0, 0, 1, 0}),
        new Horizons(many, true),
        Clusters.single(size),
        data.column("w"));
  }

  @Test
  void sharesEqualTheExponential() {
    double[] risk = {1, 0.01, 0.5, 1e-9};
    double[] share = new double[4];
    for (double jump = 1e-6; jump < 100; jump *= 1.7) {
      for (int count : new int[] {1, 4}) {
        MassTransfer.share(jump, risk, 1, share, count);
        for (int i = 0; i < count; i++) {
          assertEquals(-Math.expm1(-jump * risk[i]), share[i], 2e-15);
        }
      }
    }
    // What stays is multiplied by the ratio in a slope, so none may.
    MassTransfer.share(1, new double[] {50, 1e3, 1e100, 0}, 1e100, share, 4);
    assertArrayEquals(new double[] {1, 1, 1, 0}, share);
  }
}
