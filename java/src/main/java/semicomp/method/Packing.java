package semicomp.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Vectors;

/** Several arrays as one, each after its length: the form in which a fit saves its parameters. */
public final class Packing {
  private Packing() {}

  /** Lays the parts end to end, each after its length. */
  public static double[] pack(double[]... parts) {
    double[][] pieces = new double[2 * parts.length][];
    for (int k = 0; k < parts.length; k++) {
      pieces[2 * k] = new double[] {parts[k].length};
      pieces[2 * k + 1] = parts[k];
    }
    return Vectors.join(pieces);
  }

  /** Undoes {@link #pack}. */
  public static double[][] unpack(double[] packed) {
    List<double[]> parts = new ArrayList<>();
    int at = 0;
    while (at < packed.length) {
      int end = at + 1 + (int) packed[at];
      parts.add(Arrays.copyOfRange(packed, at + 1, end));
      at = end;
    }
    return parts.toArray(new double[0][]);
  }
}
