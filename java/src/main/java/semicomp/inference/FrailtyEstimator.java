package semicomp.inference;

import java.util.Arrays;
import java.util.Optional;
import semicomp.cohort.RiskSets;
import semicomp.frailty.CoxSystem;
import semicomp.multistate.Estimator;
import semicomp.multistate.Increments;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * The influence on Cox models that share a frailty of a fixed variance (docs/methods.md, section
 * 4). A subject moves all jumps and coefficients by the inverse information times their score.
 */
public final class FrailtyEstimator {
  private final CoxVariance variance;
  private final JumpInformation jumps;
  private final int[] members;

  /** From the numbers in the cohort of the system's subjects, and the cohort's weights. */
  public FrailtyEstimator(
      CoxSystem system, CoxSystem.Parameters fitted, int[] members, double[] weights) {
    this.members = members;
    variance =
        CoxVariance.of(
            system,
            fitted,
            Vectors.select(weights, members),
            Optional.of(Clusters.single(members.length)));
    jumps = variance.jumps;
  }

  /** One model's, for slopes in the product limit's jumps or in Breslow's. */
  public Estimator of(int k, boolean productLimit) {
    CoxModel model = jumps.models[k];
    RiskSets sets = model.design().sets();
    int[] subjects = model.spells().subject();
    double[] own = Vectors.select(jumps.weights, subjects);
    double[] risks = new double[own.length];
    Arrays.setAll(risks, r -> own[r] * jumps.means[subjects[r]] * jumps.likelihoods[k].risk()[r]);
    double[] elastic = new Increments(sets, subjects, own, risks, true).elasticities(productLimit);
    double[] events = new double[sets.size()];
    double[] eventRisks = new double[sets.size()];
    sets.sumEvents(own, events);
    sets.sumEvents(risks, eventRisks);
    return (gradient, influence) -> {
      double[] byLogJump = gradient.byLogJump();
      double[] byCoefficient = gradient.byCoefficient();
      double[] byFinite = new double[variance.offset[jumps.models.length]];
      for (int a = 0; a < byCoefficient.length; a++) {
        byFinite[variance.offset[k] + a] = byCoefficient[a] / model.scaling().scale()[a];
      }
      // The product limit's jump also depends on E / D, the events' mean ratio and frailty.
      double[] byHazard = new double[members.length];
      for (int r : sets.eventSpells()) {
        int i = subjects[r];
        int j = sets.lastTime(r);
        double byLogMean = (elastic[j] - 1) * byLogJump[j];
        double part = byLogMean * Vectors.ratio(risks[r], eventRisks[j]);
        influence[members[i]] += part - byLogMean * Vectors.ratio(own[r], events[j]);
        byHazard[i] -= part * Vectors.ratio(jumps.uncertainty[i], own[r] * jumps.means[i]);
        for (int a = 0; a < byCoefficient.length; a++) {
          byFinite[variance.offset[k] + a] += part * model.design().columns()[a][r];
        }
      }
      addThroughHazards(byHazard, byFinite);
      double[] found;
      // The information has one workspace.
      synchronized (jumps) {
        double[] byJumps = jumps.gradient(byHazard);
        for (int j = 0; j < elastic.length; j++) {
          byJumps[jumps.offset[k] + j] += elastic[j] * byLogJump[j];
        }
        found = variance.influenceOn(byJumps, byFinite);
      }
      Vectors.addAt(influence, members, found);
    };
  }

  /** Turns slopes in the subjects' total hazards into slopes in the coefficients. */
  private void addThroughHazards(double[] byHazard, double[] byFinite) {
    for (int k = 0; k < jumps.models.length; k++) {
      double[] bySpell = Vectors.select(byHazard, jumps.models[k].spells().subject());
      Vectors.multiply(bySpell, jumps.spellHazards[k], bySpell, 0, bySpell.length);
      double[][] columns = jumps.models[k].design().columns();
      for (int a = 0; a < columns.length; a++) {
        byFinite[variance.offset[k] + a] += Vectors.dot(bySpell, columns[a]);
      }
    }
  }
}
