package semicomp.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.frailty.CoxSystem;
import semicomp.proportional.ProportionalHazard;

/** The saved form of Cox models that share a frailty: the variance, then each hazard. */
public final class SavedSystem {
  private SavedSystem() {}

  public static double[] pack(CoxSystem.Parameters system) {
    List<double[]> parts = new ArrayList<>();
    parts.add(new double[] {system.variance()});
    for (ProportionalHazard hazard : system.hazards()) {
      parts.add(
          hazard.moving().length == 0
              ? Packing.pack(hazard.centre(), hazard.coefficients(), hazard.jumps())
              : Packing.pack(
                  hazard.centre(), hazard.coefficients(), hazard.jumps(), hazard.moving()));
    }
    return Packing.pack(parts.toArray(new double[0][]));
  }

  public static CoxSystem.Parameters unpack(double[] saved) {
    double[][] parts = Packing.unpack(saved);
    ProportionalHazard[] hazards =
        Arrays.stream(parts)
            .skip(1)
            .map(Packing::unpack)
            .map(
                hazard ->
                    new ProportionalHazard(
                        hazard[0],
                        hazard[1],
                        hazard[2],
                        hazard.length > 3 ? hazard[3] : new double[0]))
            .toArray(ProportionalHazard[]::new);
    return new CoxSystem.Parameters(hazards, parts[0][0]);
  }
}
