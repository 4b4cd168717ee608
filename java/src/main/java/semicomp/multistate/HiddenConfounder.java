package semicomp.multistate;

import java.util.List;
import semicomp.cohort.UnderObservation;
import semicomp.numeric.Vectors;

/**
 * A standard normal b that nobody measured (docs/methods.md, section 13). It multiplies hazards of
 * death by exp(loading sd b) and other hazards by exp(sd b), and leaves odds alone.
 *
 * @param observed by arm; only the reset clock needs it
 */
public record HiddenConfounder(double sd, double loading, List<UnderObservation> observed) {
  /** The same without any effect. */
  HiddenConfounder absent() {
    return new HiddenConfounder(0, loading, observed);
  }

  /** Values of b as rows, enough to give a risk to within a tolerance. */
  Rows rows(FittedModel model, double tolerance) {
    FrailtyNodes nodes = FrailtyNodes.of(sd * Math.max(1, Math.abs(loading)), tolerance);
    double[][] predictors = new double[model.hazards().size()][];
    for (int h = 0; h < predictors.length; h++) {
      StateModel.CountingProcess process = model.process(h);
      boolean death = model.states().absorbs(process.transitions().get(0).to());
      predictors[h] = nodes.values().clone();
      Vectors.scale(
          predictors[h], process.link() == StateModel.Link.ODDS ? 0 : death ? loading * sd : sd);
    }
    return new Rows(predictors, nodes.weights());
  }
}
