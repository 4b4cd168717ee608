package semicomp.aft;

import java.util.Arrays;
import semicomp.numeric.Cancellation;
import semicomp.numeric.CompactAxis;
import semicomp.numeric.GaussKernel;
import semicomp.numeric.GaussWindow;
import semicomp.numeric.PiecewiseIntegral;
import semicomp.numeric.Scratch;
import semicomp.numeric.Vectors;

/**
 * Integrates Kats and Gorfine's smooth baseline hazard (equations 13 and 14) over log time, in
 * O(n). The integral runs only where someone is at risk: elsewhere the ratio of two kernel tails is
 * unbounded. The axis is cut into panels, and a panel is halved until a polynomial resolves it.
 */
final class HazardSmoother {
  /**
   * The most bandwidths in a panel. The risk set changes by little in each, so it may have more.
   */
  private static final double EVENT_PANEL = 4;

  private static final double RISK_PANEL = 6;

  /** Bandwidths beyond which an event adds under 1e-9 of its mass. */
  private static final double REACH = 6;

  private static final int MAX_HALVINGS = 6;
  private static final int BATCH = 128;

  private final LogTimeSample.Bandwidths bandwidths;
  private final double panelWidth;
  private final Sum events;
  private final Sum atRisk;

  /** A cumulative hazard as a function of residual log time. It serves one thread. */
  record Cumulative(CompactAxis axis, double panelWidth, PiecewiseIntegral integral) {
    double at(double residual) {
      return Double.isNaN(residual) ? Double.NaN : integral.upTo(axis.map(residual) / panelWidth);
    }
  }

  /** One kernel sum, on a grid with a whole number of cells per panel. */
  private static final class Sum {
    final int cellsPerPanel;
    final GaussKernel kernel;
    final GaussWindow window = new GaussWindow();
    final Scratch scratch = new Scratch();
    final double[][] cells;

    /** The sums by node and by panel of the last batch. */
    final double[][] batch = new double[PiecewiseIntegral.ORDER][BATCH];

    /**
     * The nodes' footprints in the parts of a panel, once needed. Part p halves to 2p and 2p + 1.
     */
    final GaussWindow[][] parts = new GaussWindow[2 << MAX_HALVINGS][];

    double[] field = new double[0];

    /** The bandwidth is in panels. */
    Sum(double bandwidth, int order) {
      cellsPerPanel = (int) Math.ceil(GaussKernel.leastBandwidth(GaussWindow.SPREAD) / bandwidth);
      cells = new double[cellsPerPanel + 2 * GaussWindow.MARGIN][BATCH];
      kernel = new GaussKernel(bandwidth * cellsPerPanel, GaussWindow.SPREAD, order);
    }

    double cell(double position) {
      return GaussWindow.MARGIN + position * cellsPerPanel;
    }

    void load(double[] positions, double[] masses, int panels) {
      int size = panels * cellsPerPanel + 2 * GaussWindow.MARGIN + 1;
      scratch.release();
      double[] grid = scratch.zeros(size);
      for (int j = 0; j < masses.length; j++) {
        if (masses[j] != 0) {
          window.moveTo(cell(positions[j])).spread(grid, masses[j]);
        }
      }
      field = kernel.apply(grid, size, scratch);
    }

    /** Fills {@link #batch} for whole panels, which all have their nodes in the same places. */
    void evaluate(int[] panels, int from, int count) {
      for (int c = 0; c < cells.length; c++) {
        double[] cell = cells[c];
        for (int g = 0; g < count; g++) {
          cell[g] = field[panels[from + g] * cellsPerPanel + c];
        }
      }
      GaussWindow[] nodes = nodesOf(1);
      for (int q = 0; q < nodes.length; q++) {
        nodes[q].readAll(cells, batch[q], count);
      }
    }

    GaussWindow[] nodesOf(int part) {
      if (parts[part] == null) {
        int count = Integer.highestOneBit(part);
        parts[part] = new GaussWindow[PiecewiseIntegral.ORDER];
        Arrays.setAll(
            parts[part],
            q ->
                new GaussWindow().moveTo(cell((part - count + PiecewiseIntegral.node(q)) / count)));
      }
      return parts[part];
    }

    double at(double position) {
      return window.moveTo(cell(position)).read(field);
    }
  }

  /** A workspace for one thread. */
  HazardSmoother(LogTimeSample.Bandwidths bandwidths) {
    this.bandwidths = bandwidths;
    panelWidth =
        Math.min(EVENT_PANEL * bandwidths.density(), RISK_PANEL * bandwidths.distribution());
    events = new Sum(bandwidths.density() / panelWidth, 1);
    atRisk = new Sum(bandwidths.distribution() / panelWidth, 0);
  }

  /** The cumulative hazard for the residuals of the exits and then of any entries. */
  Cumulative integrate(double[] residuals, KernelWeights masses) {
    CompactAxis axis =
        new CompactAxis(residuals, 10 * Math.max(bandwidths.density(), bandwidths.distribution()));
    int panels = (int) (axis.length() / panelWidth) + 1;
    double[] positions = new double[residuals.length];
    for (int j = 0; j < positions.length; j++) {
      positions[j] = axis.map(residuals[j]) / panelWidth;
    }
    double[] atEvents = Vectors.select(positions, masses.withEvent);
    events.load(atEvents, masses.eventWeights, panels);
    atRisk.load(positions, masses.atRisk, panels);
    int[] active = nearEvents(atEvents, panels);
    AtRiskPanels coverage = new AtRiskPanels(positions, masses.weights, panels);
    PiecewiseIntegral integral = new PiecewiseIntegral(panels);
    double floor = 1e-15 * Vectors.sum(masses.atRisk, masses.weights.length);
    for (int from = 0; from < active.length; from += BATCH) {
      Cancellation.check();
      int count = Math.min(BATCH, active.length - from);
      events.evaluate(active, from, count);
      atRisk.evaluate(active, from, count);
      for (int g = 0; g < count; g++) {
        int panel = active[from + g];
        if (coverage.covers(panel)) {
          double[] values = new double[PiecewiseIntegral.ORDER];
          for (int q = 0; q < values.length; q++) {
            values[q] = hazard(events.batch[q][g], atRisk.batch[q][g], floor);
          }
          addPart(integral, panel, 1, values, floor);
        } else {
          for (AtRiskPanels.Stretch part : coverage.within(panel)) {
            add(integral, part.from(), part.to(), floor, MAX_HALVINGS);
          }
        }
      }
    }
    return new Cumulative(axis, panelWidth, integral);
  }

  /** The panels that some event's kernel reaches. */
  private int[] nearEvents(double[] positions, int panels) {
    int[] change = new int[panels + 1];
    double reach = REACH * bandwidths.density() / panelWidth;
    for (double position : positions) {
      change[(int) (position - reach)]++;
      change[(int) (position + reach) + 1]--;
    }
    int[] active = new int[panels];
    int count = 0;
    for (int panel = 0, near = 0; panel < panels; panel++) {
      near += change[panel];
      if (near > 0) {
        active[count++] = panel;
      }
    }
    return Arrays.copyOf(active, count);
  }

  /** The hazard per panel of log time; under the floor, the risk set is rounding error. */
  private double hazard(double eventSum, double riskSum, double floor) {
    return panelWidth * eventSum / (bandwidths.density() * (riskSum > floor ? riskSum : floor));
  }

  /** Adds a part of a panel that is all at risk, given the hazard at its nodes. */
  private void addPart(
      PiecewiseIntegral integral, int panel, int part, double[] values, double floor) {
    int count = Integer.highestOneBit(part);
    double width = 1.0 / count;
    if (count == 1 << MAX_HALVINGS || PiecewiseIntegral.resolves(values, width)) {
      double from = panel + (part - count) * width;
      integral.add(from, from + width, values);
      return;
    }
    for (int half = 2 * part; half < 2 * part + 2; half++) {
      GaussWindow[] above = events.nodesOf(half);
      GaussWindow[] below = atRisk.nodesOf(half);
      double[] own = new double[values.length];
      for (int q = 0; q < own.length; q++) {
        own[q] =
            hazard(
                above[q].read(events.field, panel * events.cellsPerPanel),
                below[q].read(atRisk.field, panel * atRisk.cellsPerPanel),
                floor);
      }
      addPart(integral, panel, half, own, floor);
    }
  }

  /** Adds any stretch within a panel. */
  private void add(PiecewiseIntegral integral, double from, double to, double floor, int halvings) {
    double[] values = new double[PiecewiseIntegral.ORDER];
    for (int q = 0; q < values.length; q++) {
      double position = from + (to - from) * PiecewiseIntegral.node(q);
      values[q] = hazard(events.at(position), atRisk.at(position), floor);
    }
    if (halvings == 0 || PiecewiseIntegral.resolves(values, to - from)) {
      integral.add(from, to, values);
    } else {
      add(integral, from, (from + to) / 2, floor, halvings - 1);
      add(integral, (from + to) / 2, to, floor, halvings - 1);
    }
  }
}
