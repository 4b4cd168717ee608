package semicomp.proportional;

import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * One Cox model: its design on a standard scale, and the way back to the user's.
 *
 * @param inTurn the risk sets from which its jumps move probability: those of the design, less
 *     whoever a rival cause takes first at a tied time
 */
public record CoxModel(CoxDesign design, Scaling scaling, RiskSets inTurn) {
  /** A model without rivals. */
  public CoxModel(CoxDesign design, Scaling scaling) {
    this(design, scaling, design.sets());
  }

  /** The same model with its spells as they stand in its turn. */
  public CoxModel moving(Spells spells) {
    return new CoxModel(design, scaling, new RiskSets(spells));
  }

  /** From the user's columns, which have a value per spell. */
  public static CoxModel of(Spells spells, double[][] columns) {
    Scaling scaling = Scaling.robust(columns);
    return new CoxModel(CoxDesign.of(spells, scaling.apply(columns)), scaling);
  }

  /** The spells. */
  public Spells spells() {
    return design.sets().spells();
  }

  /** The hazard at standardised coefficients and baseline jumps. */
  public ProportionalHazard hazard(double[] point, double[] jumps) {
    return new ProportionalHazard(scaling.centre(), scaling.toUser(point), jumps.clone());
  }

  /**
   * An infinite coefficient of a factor means a cell without events, and the hazards have a limit.
   * One of any other column means that the fit runs off.
   */
  public Status status(Newton.Maximum top) {
    for (int a = 0; a < design.width(); a++) {
      if (top.infinite()[a] && !Vectors.isCategorical(design.columns()[a])) {
        return Status.DIVERGED;
      }
    }
    return top.status();
  }
}
