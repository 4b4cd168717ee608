package semicomp.interventional;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * The subjects' two or three processes, in the order in which tied events fall: the confounder if
 * there is one, illness, death. In each process's Cox model, the other processes but death are
 * time-varying covariates that follow the baseline ones.
 */
record ProcessHistories(Cohort cohort, List<Events> processes) {
  /** Without a confounder. */
  static ProcessHistories of(Cohort cohort) {
    return new ProcessHistories(cohort, List.of(cohort.illness(), cohort.death()));
  }

  /** With a confounder. */
  static ProcessHistories of(Cohort cohort, Events confounder) {
    return new ProcessHistories(cohort, List.of(confounder, cohort.illness(), cohort.death()));
  }

  int count() {
    return processes.size();
  }

  int[] members(int arm) {
    return IntStream.range(0, cohort.size()).filter(i -> cohort.arm()[i] == arm).toArray();
  }

  /** The ranks at which a process has events in an arm. */
  int[] eventRanks(int arm, int process) {
    Events events = processes.get(process);
    return events.distinctRanks(i -> cohort.arm()[i] == arm);
  }

  /** The Cox model of a process, whose subjects are numbered by their position in the members. */
  CoxModel model(int process, int[] members, double[][] covariates) {
    int[] others = IntStream.range(0, count() - 1).filter(k -> k != process).toArray();
    Events own = processes.get(process);
    Spells.Builder builder = new Spells.Builder(members.length * (others.length + 1));
    for (int m = 0; m < members.length; m++) {
      int i = members[m];
      int end = own.rank()[i];
      for (int first = 0; first <= end; ) {
        int next = end + 1;
        for (int other : others) {
          int onset = onset(other, process, i);
          next = onset > first && onset < next ? onset : next;
        }
        builder.add(m, first, next - 1, own.seen()[i] && next > end);
        first = next;
      }
    }
    Spells spells = builder.build();
    int[] subjects = Arrays.stream(spells.subject()).map(m -> members[m]).toArray();
    double[][] columns =
        Arrays.copyOf(Vectors.select(covariates, subjects), covariates.length + others.length);
    for (int k = 0; k < others.length; k++) {
      int other = others[k];
      double[] status = new double[subjects.length];
      Arrays.setAll(status, r -> spells.first()[r] >= onset(other, process, subjects[r]) ? 1 : 0);
      columns[covariates.length + k] = status;
    }
    return CoxModel.of(spells, columns);
  }

  /** The first rank at which a process sees that another has happened to a subject. */
  private int onset(int other, int process, int subject) {
    Events events = processes.get(other);
    return events.seen()[subject]
        ? events.rank()[subject] + (other > process ? 1 : 0)
        : Integer.MAX_VALUE;
  }
}
