package semicomp.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Arrays that one thread uses again in every pass, so that they stay in the processor's cache. */
public final class Scratch {
  private final List<double[]> arrays = new ArrayList<>();
  private int taken;

  /** Takes back every array. */
  public void release() {
    taken = 0;
  }

  /** An array that starts with this many zeros, and may be longer. */
  public double[] zeros(int size) {
    if (taken == arrays.size()) {
      arrays.add(new double[size]);
    } else if (arrays.get(taken).length < size) {
      arrays.set(taken, new double[size + size / 8]);
    } else {
      Arrays.fill(arrays.get(taken), 0, size, 0);
    }
    return arrays.get(taken++);
  }
}
