package semicomp.aft;

import semicomp.numeric.Packing;

/**
 * A fitted AFT model. With the data and weights, these determine the smooth baseline hazards.
 *
 * @param coefficients by transition, on the user's scale
 * @param frailties each subject's posterior mean; empty for a model without frailty
 */
record AftParameters(double[][] coefficients, double variance, double[] frailties) {
  /** The saved form. */
  double[] pack() {
    return Packing.pack(Packing.pack(coefficients), new double[] {variance}, frailties);
  }

  static AftParameters unpack(double[] packed) {
    double[][] parts = Packing.unpack(packed);
    return new AftParameters(Packing.unpack(parts[0]), parts[1][0], parts[2]);
  }
}
