package semicomp.bridge;

import java.util.List;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.interventional.Histories;
import semicomp.interventional.InterventionalCurves;
import semicomp.interventional.InterventionalModel;
import semicomp.interventional.NormalFrailty;
import semicomp.survival.EmptyStates;
import semicomp.survival.FrailtyFamily;

/** The calls behind {@code scr_interventional()}. */
final class InterventionalMethod implements Method {
  private final Request request;
  private final Histories histories;

  InterventionalMethod(Request request) {
    this.request = request;
    histories =
        request.has("confounder_rank")
            ? Histories.of(request.cohort(), request.events("confounder"))
            : Histories.of(request.cohort());
  }

  private InterventionalModel model() {
    FrailtyFamily family = request.flag("frailty") ? NormalFrailty.estimated() : FrailtyFamily.NONE;
    if (request.has("frailty_sd")) {
      family = NormalFrailty.fixed(request.number("frailty_sd"));
    }
    return new InterventionalModel(histories, request.covariates(), family, request.convergence());
  }

  @Override
  public Result fit(Workers workers) {
    List<InterventionalModel.Fit> maxima = model().maxima(request.weights());
    InterventionalModel.Fit best = maxima.get(0);
    return Result.ofSolutions(
            maxima.stream().map(m -> new Solution(m.estimate(), m.logLikelihood())).toList())
        .withColumns(
            "rivals",
            maxima.stream()
                .skip(1)
                .filter(m -> m.logLikelihood() > best.logLikelihood() - Solution.NEAR)
                .map(m -> m.estimate().parameters())
                .toList())
        .with("arm_status", best.armStatus())
        .with(
            "unsupported_from", EmptyStates.firstUnsupported(request.cohort(), request.weights()));
  }

  @Override
  public Refitter refitter(double[] parameters) {
    InterventionalModel model = model();
    return weights -> model.refit(weights, parameters);
  }

  @Override
  public Evaluator evaluator(String quantity) {
    return Method.evaluator(request, quantity, new InterventionalCurves(histories));
  }
}
