package semicomp.numeric;

import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;

/**
 * A {@link GaussWindow} for grids with many points in a cell. Within a cell the footprint is a
 * polynomial in the point's position. So a point only adds its powers to its cell's moments, or
 * evaluates its cell's polynomial, and the footprints are laid once for each cell. That pays for a
 * wider footprint, exact to about 1e-11, which second derivatives need.
 */
public final class GaussCells {
  /** The footprint's standard deviation in cells. */
  public static final double SPREAD = 1.46;

  private static final int TERMS = 10;
  private static final int HALF = 11;

  /** By cell and power, the left half of the footprint. The right half mirrors it. */
  private static final double[][] FOOTPRINT = new double[HALF][];

  static {
    double[] offsets = new double[TERMS];
    for (int q = 0; q < TERMS; q++) {
      offsets[q] = Math.cos(Math.PI * (q + 0.5) / TERMS) / 2;
    }
    for (int k = 0; k < HALF; k++) {
      double[] values = new double[TERMS];
      for (int q = 0; q < TERMS; q++) {
        double distance = (HALF - 0.5 + offsets[q] - k) / SPREAD;
        values[q] = Math.exp(-distance * distance / 2) / (SPREAD * Math.sqrt(2 * Math.PI));
      }
      FOOTPRINT[k] = new PolynomialFunctionLagrangeForm(offsets, values).getCoefficients();
    }
  }

  private final boolean[] occupied;
  private final Scratch scratch;
  private int first;
  private double offset;

  /** For a grid of so many cells. */
  public GaussCells(int cells, Scratch scratch) {
    occupied = new boolean[cells];
    this.scratch = scratch;
  }

  /** Room for the moments of some masses. */
  public double[] moments() {
    return scratch.zeros(occupied.length * TERMS);
  }

  /** Goes to a position, whose cell every later polynomial then covers. */
  public GaussCells moveTo(double position) {
    int cell = (int) position;
    occupied[cell] = true;
    first = cell * TERMS;
    offset = position - cell - 0.5;
    return this;
  }

  /** Adds a mass to the moments. */
  public void spread(double[] moments, double mass) {
    double square = offset * offset;
    double even = mass;
    double odd = mass * offset;
    int at = first;
    for (int power = 0; power < TERMS; power += 2) {
      moments[at + power] += even;
      moments[at + power + 1] += odd;
      even *= square;
      odd *= square;
    }
  }

  /** A field's average under the footprint, from its {@link #polynomials}. */
  public double read(double[] polynomials) {
    double square = offset * offset;
    int at = first;
    double even = polynomials[at + TERMS - 2];
    double odd = polynomials[at + TERMS - 1];
    for (int power = TERMS - 4; power >= 0; power -= 2) {
      even = even * square + polynomials[at + power];
      odd = odd * square + polynomials[at + power + 1];
    }
    return even + odd * offset;
  }

  /** The grid on which the masses' footprints have been laid. */
  public double[] grid(double[] moments) {
    double[] grid = scratch.zeros(occupied.length);
    for (int cell = 0; cell < occupied.length; cell++) {
      if (occupied[cell]) {
        lay(moments, cell, grid);
      }
    }
    return grid;
  }

  /** Written out, here and in {@link #fit}, so that the terms stay in registers. */
  private static void lay(double[] moments, int cell, double[] grid) {
    int at = cell * TERMS;
    double m0 = moments[at];
    double m1 = moments[at + 1];
    double m2 = moments[at + 2];
    double m3 = moments[at + 3];
    double m4 = moments[at + 4];
    double m5 = moments[at + 5];
    double m6 = moments[at + 6];
    double m7 = moments[at + 7];
    double m8 = moments[at + 8];
    double m9 = moments[at + 9];
    for (int k = 0; k < HALF; k++) {
      double[] f = FOOTPRINT[k];
      double even = f[0] * m0 + f[2] * m2 + f[4] * m4 + f[6] * m6 + f[8] * m8;
      double odd = f[1] * m1 + f[3] * m3 + f[5] * m5 + f[7] * m7 + f[9] * m9;
      grid[cell - HALF + 1 + k] += even + odd;
      grid[cell + HALF - k] += even - odd;
    }
  }

  /** A grid's convolution, as a polynomial in each cell that has been visited. */
  public double[] polynomials(double[] grid, GaussKernel kernel) {
    double[] field = kernel.apply(grid, occupied.length, scratch);
    double[] polynomials = moments();
    for (int cell = 0; cell < occupied.length; cell++) {
      if (occupied[cell]) {
        fit(field, cell, polynomials);
      }
    }
    return polynomials;
  }

  private static void fit(double[] field, int cell, double[] polynomials) {
    double p0 = 0;
    double p1 = 0;
    double p2 = 0;
    double p3 = 0;
    double p4 = 0;
    double p5 = 0;
    double p6 = 0;
    double p7 = 0;
    double p8 = 0;
    double p9 = 0;
    for (int k = 0; k < HALF; k++) {
      double[] f = FOOTPRINT[k];
      double even = field[cell - HALF + 1 + k] + field[cell + HALF - k];
      double odd = field[cell - HALF + 1 + k] - field[cell + HALF - k];
      p0 += f[0] * even;
      p1 += f[1] * odd;
      p2 += f[2] * even;
      p3 += f[3] * odd;
      p4 += f[4] * even;
      p5 += f[5] * odd;
      p6 += f[6] * even;
      p7 += f[7] * odd;
      p8 += f[8] * even;
      p9 += f[9] * odd;
    }
    int at = cell * TERMS;
    polynomials[at] = p0;
    polynomials[at + 1] = p1;
    polynomials[at + 2] = p2;
    polynomials[at + 3] = p3;
    polynomials[at + 4] = p4;
    polynomials[at + 5] = p5;
    polynomials[at + 6] = p6;
    polynomials[at + 7] = p7;
    polynomials[at + 8] = p8;
    polynomials[at + 9] = p9;
  }
}
