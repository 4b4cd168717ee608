package semicomp.bridge;

import semicomp.inference.Workers;
import semicomp.interventional.Histories;
import semicomp.interventional.InterventionalCurves;
import semicomp.interventional.InterventionalModel;
import semicomp.interventional.NormalFrailty;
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
    InterventionalModel.Fit fit = model().fit(request.weights());
    return Result.of(fit.estimate())
        .with("log_likelihood", fit.logLikelihood())
        .with("arm_status", fit.armStatus());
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
