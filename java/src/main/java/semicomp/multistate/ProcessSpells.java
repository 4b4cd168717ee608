package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * One arm's spells at risk of one process.
 *
 * @param spells on the process's clock, with subjects numbered by their place among the members
 * @param preceded the spells that end in a rival process whose turn comes sooner
 * @param members the arm's subjects, by their numbers in the cohort
 * @param transitions for each spell, the number of the one that it is at risk of
 * @param onsets for each spell of a timed process, when its state was entered
 */
public record ProcessSpells(
    StateModel.CountingProcess process,
    Spells spells,
    BitSet preceded,
    int[] members,
    JumpTimes times,
    int[] transitions,
    double[] onsets) {
  /** Each spell's subject, by their number in the cohort. */
  public int[] subjects() {
    return Vectors.select(members, spells.subject());
  }

  /** The spells on an axis that holds one level's jumps after another. */
  public Spells placed() {
    return times.place(spells);
  }

  /** The same for those who are still there when the process has its turn. */
  public Spells inTurn() {
    return preceded.isEmpty() ? placed() : times.place(spells.shortened(preceded::get));
  }

  /** The Cox model on the cohort's covariates, the transitions' terms and any time of onset. */
  public CoxModel model(double[][] covariates) {
    List<double[]> columns = new ArrayList<>(List.of(Vectors.select(covariates, subjects())));
    for (int a = 0; a < process.transitions().get(0).terms().length; a++) {
      int term = a;
      columns.add(
          Arrays.stream(transitions, 0, spells.size())
              .mapToDouble(k -> process.transitions().get(k).terms()[term])
              .toArray());
    }
    if (process.timed()) {
      columns.add(Arrays.copyOf(onsets, spells.size()));
    }
    CoxModel model = CoxModel.of(placed(), columns.toArray(new double[0][]));
    return preceded.isEmpty() ? model : model.moving(inTurn());
  }
}
