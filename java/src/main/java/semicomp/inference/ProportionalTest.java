package semicomp.inference;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Vectors;
import semicomp.proportional.PartialLikelihood;

/**
 * Grambsch and Therneau's score test of proportional hazards: of the product of each covariate with
 * one minus the Kaplan-Meier curve. The partial likelihood's derivatives are linear in the events'
 * weights, so those for the products come from counting each event by that function of its time.
 */
public final class ProportionalTest {
  /** The products' scores and variance, less what the fitted coefficients explain. */
  private final double[] score;

  private final double[][] variance;
  private final double floor;

  /** The test of some columns together; NaN on no degrees of freedom if none can be tested. */
  public record ChiSquare(double statistic, int degrees) {}

  private record Derivatives(PartialLikelihood likelihood, double[] gradient, double[][] matrix) {
    static Derivatives of(FittedCox cox, double[] weights, double[] factors) {
      int width = cox.point().length;
      Derivatives found =
          new Derivatives(
              cox.likelihood(weights, factors), new double[width], new double[width][width]);
      found.likelihood.derivatives(found.gradient, found.matrix);
      for (int a = 0; a < width; a++) {
        for (int b = 0; b < a; b++) {
          found.matrix[b][a] = found.matrix[a][b];
        }
      }
      return found;
    }
  }

  /** With the variance from the information, or a sandwich over the clusters if there are any. */
  public ProportionalTest(FittedCox cox, double[] weights, Optional<Clusters> clusters) {
    double[] time = transformedTimes(cox.timed());
    Derivatives plain = Derivatives.of(cox, weights, Vectors.filled(time.length, 1));
    Derivatives timed = Derivatives.of(cox, weights, time);
    int width = plain.gradient.length;
    floor = 1e-10 * plain.likelihood.mass();
    Cholesky fitted = new Cholesky(plain.matrix, floor, new boolean[width]);
    double[][] explained = Arrays.stream(timed.matrix).map(fitted::solve).toArray(double[][]::new);
    score = new double[width];
    Arrays.setAll(score, a -> timed.gradient[a] - Vectors.dot(explained[a], plain.gradient));
    if (clusters.isPresent()) {
      variance = sandwich(cox, plain.likelihood, timed.likelihood, explained, clusters.get());
      return;
    }
    variance = Derivatives.of(cox, weights, Arrays.stream(time).map(g -> g * g).toArray()).matrix;
    for (int a = 0; a < width; a++) {
      for (int b = 0; b < width; b++) {
        variance[a][b] -= Vectors.dot(explained[a], timed.matrix[b]);
      }
    }
  }

  private static double[][] sandwich(
      FittedCox cox,
      PartialLikelihood plain,
      PartialLikelihood timed,
      double[][] explained,
      Clusters clusters) {
    int width = explained.length;
    int[] subjects = cox.subjects();
    Function<double[], double[]> totals =
        bySpell -> {
          double[] sums = new double[clusters.count()];
          for (int r = 0; r < subjects.length; r++) {
            sums[clusters.of()[subjects[r]]] += bySpell[r];
          }
          return sums;
        };
    double[][] own =
        IntStream.range(0, width).mapToObj(plain::scores).map(totals).toArray(double[][]::new);
    double[][] left =
        IntStream.range(0, width).mapToObj(timed::scores).map(totals).toArray(double[][]::new);
    for (int a = 0; a < width; a++) {
      for (int b = 0; b < width; b++) {
        Vectors.addScaled(left[a], -explained[a][b], own[b]);
      }
    }
    return Arrays.stream(left)
        .map(row -> Arrays.stream(left).mapToDouble(other -> Vectors.dot(row, other)).toArray())
        .toArray(double[][]::new);
  }

  /**
   * One minus the unweighted Kaplan-Meier curve just before each spell's event. It is stretched to
   * run from 1 to 2, which changes no statistic and keeps the weights positive.
   */
  private static double[] transformedTimes(Spells spells) {
    RiskSets sets = new RiskSets(spells);
    double[] ones = Vectors.filled(spells.size(), 1);
    double[] atRisk = new double[sets.size()];
    double[] events = new double[sets.size()];
    sets.sumAtRisk(ones, atRisk, false);
    sets.sumEvents(ones, events);
    double[] gone = new double[Math.max(1, sets.size())];
    for (int j = 1; j < gone.length; j++) {
      gone[j] = 1 - (1 - gone[j - 1]) * (1 - events[j - 1] / atRisk[j - 1]);
    }
    // A lone early entrant's event can empty the curve, and then the order of the times serves.
    if (gone[gone.length / 2] == 1) {
      Arrays.setAll(gone, j -> j);
    }
    for (int r : sets.eventSpells()) {
      ones[r] += gone[sets.lastTime(r)] / Math.max(Double.MIN_NORMAL, gone[gone.length - 1]);
    }
    return ones;
  }

  /** Tests the columns that are flagged. */
  public ChiSquare of(IntPredicate tested) {
    boolean[] held = new boolean[score.length];
    IntStream.range(0, held.length).forEach(a -> held[a] = !tested.test(a));
    Cholesky factor = new Cholesky(variance, floor, held);
    boolean[] dropped = factor.dropped();
    int degrees = (int) IntStream.range(0, held.length).filter(a -> !dropped[a]).count();
    return new ChiSquare(
        degrees == 0 ? Double.NaN : Vectors.dot(score, factor.solve(score)), degrees);
  }
}
