package semicomp.aft;

import java.util.Arrays;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Erf;

/** Equations 11 to 14 of Kats and Gorfine, summed pair by pair. */
record DirectSums(
    LogTimeSample transition, KernelWeights masses, LogTimeSample.Bandwidths bandwidths) {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(12);

  /** Phi or one of its derivatives. */
  private static double kernel(int order, double u) {
    if (Math.abs(u) > 12) {
      return order == 0 && u > 0 ? 1 : 0;
    }
    double density = Math.exp(-u * u / 2) / Math.sqrt(2 * Math.PI);
    return switch (order) {
      case 0 -> Erf.erfc(-u / Math.sqrt(2)) / 2;
      case 1 -> density;
      case 2 -> -u * density;
      default -> (u * u - 1) * density;
    };
  }

  KernelTerm.Local profile(double[] point) {
    KernelTerm.Local local = new KernelTerm.Local(point.length, 2);
    double[] residuals = transition.residuals(point);
    for (int i : transition.events()) {
      if (masses.weights[i] > 0) {
        add(local, masses.weights[i], i, residuals, masses.events, 1, bandwidths.density());
        add(local, -masses.weights[i], i, residuals, masses.atRisk, 0, bandwidths.distribution());
      }
    }
    return local;
  }

  private void add(
      KernelTerm.Local local,
      double weight,
      int i,
      double[] residuals,
      double[] mass,
      int order,
      double bandwidth) {
    double[][] x = transition.columns();
    double sum = 0;
    double[] first = new double[x.length];
    double[][] second = new double[x.length][x.length];
    for (int j = 0; j < mass.length; j++) {
      double u = (residuals[j] - residuals[i]) / bandwidth;
      int member = j % transition.size();
      sum += mass[j] * kernel(order, u);
      for (int a = 0; a < x.length; a++) {
        double slope = (x[a][i] - x[a][member]) / bandwidth;
        first[a] += mass[j] * kernel(order + 1, u) * slope;
        for (int b = 0; b <= a; b++) {
          second[a][b] +=
              mass[j] * kernel(order + 2, u) * slope * (x[b][i] - x[b][member]) / bandwidth;
        }
      }
    }
    local.value += weight * Math.log(sum);
    for (int a = 0; a < x.length; a++) {
      local.gradient[a] += weight * first[a] / sum;
      for (int b = 0; b <= a; b++) {
        local.information[a][b] -=
            weight * (second[a][b] / sum - first[a] * first[b] / (sum * sum));
      }
    }
  }

  private static double sum(
      double[] residuals, double[] mass, int order, double bandwidth, double at) {
    return IntStream.range(0, mass.length)
        .mapToDouble(j -> mass[j] * kernel(order, (residuals[j] - at) / bandwidth))
        .sum();
  }

  private boolean anyoneAtRisk(double[] residuals, double at) {
    int size = transition.size();
    return IntStream.range(0, size)
        .anyMatch(
            j ->
                masses.weights[j] > 0
                    && at < residuals[j]
                    && (!transition.delayed() || at > residuals[size + j]));
  }

  /** The cumulative hazard at each residual, by quadrature on steps of under a bandwidth. */
  double[] cumulative(double[] residuals) {
    double step = Math.min(bandwidths.density(), bandwidths.distribution()) / 2;
    TreeSet<Double> cuts = new TreeSet<>(Arrays.stream(residuals).boxed().toList());
    for (int i : transition.events()) {
      long reach = (long) (9 * bandwidths.density() / step);
      for (long k = -reach; k <= reach; k++) {
        cuts.add(step * (Math.round(residuals[i] / step) + k));
      }
    }
    double[] ends = cuts.stream().mapToDouble(Double::doubleValue).toArray();
    double[] totals = new double[ends.length];
    for (int k = 1; k < ends.length; k++) {
      double middle = (ends[k] + ends[k - 1]) / 2;
      double half = (ends[k] - ends[k - 1]) / 2;
      totals[k] = totals[k - 1];
      if (half < step && anyoneAtRisk(residuals, middle)) {
        totals[k] +=
            half
                / bandwidths.density()
                * RULE.integrate(
                    x ->
                        sum(residuals, masses.events, 1, bandwidths.density(), middle + half * x)
                            / sum(
                                residuals,
                                masses.atRisk,
                                0,
                                bandwidths.distribution(),
                                middle + half * x));
      }
    }
    return Arrays.stream(residuals).map(r -> totals[Arrays.binarySearch(ends, r)]).toArray();
  }
}
