package semicomp.method;

import java.util.List;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;

/** A method with coefficients and a likelihood, whose equations may have several solutions. */
public interface HasCoefficients<P> extends Method<P> {
  /** The distinct solutions, the chosen one first; adds any further diagnostics to the result. */
  List<Solution<P>> solve(Workers workers, Result diagnostics);

  @Override
  default Estimate<P> fit(Workers workers, Result diagnostics) {
    List<Solution<P>> solutions = solve(workers, diagnostics);
    Solution<P> chosen = solutions.get(0);
    List<Solution<P>> rivals =
        solutions.stream()
            .skip(1)
            .filter(other -> other.objective() > chosen.objective() - Solution.NEAR)
            .toList();
    diagnostics
        .with("log_likelihood", chosen.logLikelihood())
        .withColumns("rivals", rivals, rival -> pack(rival.estimate().parameters()))
        .withColumns(
            "solutions",
            solutions,
            each ->
                Vectors.join(
                    new double[] {
                      each.logLikelihood(), each.objective(), each.estimate().status().code()
                    },
                    each.estimate().coefficients()));
    return chosen.estimate();
  }
}
