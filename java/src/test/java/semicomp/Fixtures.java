package semicomp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.numeric.Vectors;

/** A numeric table from the R tests' fixtures. */
public record Fixtures(List<String> names, List<String[]> rows) {
  public static Fixtures read(String file) {
    try {
      List<String> lines = Files.readAllLines(Path.of("tests", "testthat", "fixtures", file));
      return new Fixtures(
          List.of(lines.get(0).split(",")),
          lines.stream().skip(1).map(line -> line.split(",")).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public double[] column(String name) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row[names.indexOf(name)])).toArray();
  }

  public double[][] columns(String... wanted) {
    return Arrays.stream(wanted).map(this::column).toArray(double[][]::new);
  }

  public Cohort cohort() {
    double[] times =
        Arrays.stream(Vectors.join(columns("time1", "time2"))).sorted().distinct().toArray();
    int[] arm =
        names.contains("trt")
            ? Arrays.stream(column("trt")).mapToInt(z -> (int) z).toArray()
            : new int[rows.size()];
    return new Cohort(times, events(times, 1), events(times, 2), arm);
  }

  private Events events(double[] times, int number) {
    double[] indicator = column("event" + number);
    boolean[] seen = new boolean[indicator.length];
    for (int i = 0; i < seen.length; i++) {
      seen[i] = indicator[i] == 1;
    }
    return new Events(Samples.ranks(times, column("time" + number)), seen);
  }
}
