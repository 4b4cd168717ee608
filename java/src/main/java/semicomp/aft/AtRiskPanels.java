package semicomp.aft;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Where someone is at risk, on an axis cut into unit panels. Nearly every panel lies wholly inside
 * one subject's stay, so only the few stays that end in another panel need sorting.
 */
final class AtRiskPanels {
  /** By panel, the number of stays that hold all of it. */
  private final int[] holding;

  private final List<Stretch> stretches = new ArrayList<>();
  private int next;

  record Stretch(double from, double to) {}

  /** From the positions of the exits and then of any entries, and a weight per exit. */
  AtRiskPanels(double[] positions, double[] weights, int panels) {
    int size = weights.length;
    holding = new int[panels + 2];
    for (int j = 0; j < size; j++) {
      int first = (int) Math.ceil(positions.length > size ? positions[size + j] : 0);
      if (weights[j] > 0 && first < (int) positions[j]) {
        holding[first]++;
        holding[(int) positions[j]]--;
      }
    }
    for (int panel = 1; panel < holding.length; panel++) {
      holding[panel] += holding[panel - 1];
    }
    List<Stretch> loose = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      double from = positions.length > size ? positions[size + j] : 0;
      if (weights[j] > 0 && !(covers((int) from) && covers((int) positions[j]))) {
        loose.add(new Stretch(from, positions[j]));
      }
    }
    loose.sort(Comparator.comparingDouble(Stretch::from));
    for (Stretch stay : loose) {
      int last = stretches.size() - 1;
      if (last < 0 || stay.from() > stretches.get(last).to()) {
        stretches.add(stay);
      } else if (stay.to() > stretches.get(last).to()) {
        stretches.set(last, new Stretch(stretches.get(last).from(), stay.to()));
      }
    }
  }

  /** Whether one stay holds the whole panel. */
  boolean covers(int panel) {
    return holding[panel] > 0;
  }

  /** The stretches at risk in any other panel; panels must be asked for in ascending order. */
  List<Stretch> within(int panel) {
    while (next < stretches.size() && stretches.get(next).to() <= panel) {
      next++;
    }
    List<Stretch> parts = new ArrayList<>();
    for (int k = next; k < stretches.size() && stretches.get(k).from() < panel + 1; k++) {
      Stretch whole = stretches.get(k);
      parts.add(new Stretch(Math.max(panel, whole.from()), Math.min(panel + 1, whole.to())));
    }
    return parts;
  }
}
