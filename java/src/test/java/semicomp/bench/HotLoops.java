package semicomp.bench;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import semicomp.multistate.MassLoops;
import semicomp.numeric.GaussCells;
import semicomp.numeric.GaussKernel;
import semicomp.numeric.GaussWindow;
import semicomp.numeric.Scratch;
import semicomp.numeric.Vectors;

/** The loops at the top of the fits' profiles, on 512 numbers. See bench/loops.sh. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class HotLoops {
  private static final int SIZE = 512;

  private final double[] a = new Random(1).doubles(SIZE).toArray();
  private final double[] b = new Random(2).doubles(SIZE).toArray();
  private final double[] none = new double[SIZE];
  private final double[] out = new double[SIZE];
  private final Scratch scratch = new Scratch();
  private final GaussWindow window = new GaussWindow();
  private final GaussKernel kernel =
      new GaussKernel(GaussKernel.leastBandwidth(GaussWindow.SPREAD), GaussWindow.SPREAD, 1);

  @Benchmark
  public double dot() {
    return Vectors.dot(a, b);
  }

  @Benchmark
  public double[] addScaled() {
    Vectors.addScaled(out, 0.5, a);
    return out;
  }

  @Benchmark
  public double[] multiply() {
    Vectors.multiply(a, b, out, 0, out.length);
    return out;
  }

  @Benchmark
  public double[] share() {
    MassLoops.share(a, out);
    return out;
  }

  @Benchmark
  public double[] move() {
    MassLoops.move(a, out, none);
    return out;
  }

  @Benchmark
  public double[] convolve() {
    scratch.release();
    return kernel.apply(a, SIZE, scratch);
  }

  @Benchmark
  public double[] spreadByWindow() {
    for (double position : a) {
      window.moveTo(20 + 400 * position).spread(out, 1);
    }
    return out;
  }

  @Benchmark
  public double[] spreadByCells() {
    scratch.release();
    GaussCells cells = new GaussCells(100, scratch);
    double[] moments = cells.moments();
    for (double position : a) {
      cells.moveTo(20 + 60 * position).spread(moments, 1);
    }
    return cells.grid(moments);
  }
}
