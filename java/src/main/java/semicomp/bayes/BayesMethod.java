package semicomp.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import semicomp.family.FamilyChecks;
import semicomp.family.FamilyMethod;
import semicomp.family.FamilyPoint;
import semicomp.inference.Estimate;
import semicomp.inference.RandomStream;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.HasCoefficients;
import semicomp.method.Inputs;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.numeric.QuasiNewton;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/** The calls behind {@code scr_bayes()}. R keeps the draws as other fits keep replicates. */
public final class BayesMethod extends FamilyMethod implements HasCoefficients<FamilyPoint> {
  public static final Registration<BayesMethod> REGISTRATION =
      withFamilyTasks(Registration.of("bayes", Options.class, BayesMethod::new));

  /** Past the streams of any replicates, which weigh the covariates of each draw. */
  private static final int FIRST_STREAM = 1_000_000_000;

  record Options(int chains, int chainLength, double priorSd) {}

  private final Options options;

  private BayesMethod(Options options, Inputs inputs) {
    super(inputs);
    this.options = options;
  }

  /** The posterior mean, and then any modes other than the highest. */
  @Override
  public List<Solution<FamilyPoint>> solve(Workers workers, Result diagnostics) {
    Sampler sampler = new Sampler(data, layout, inputs.weights(), Prior.usual(options.priorSd()));
    List<Sampler.Chain> chains =
        workers.map(
            options.chains(),
            k ->
                sampler.chain(
                    k,
                    options.chainLength(),
                    new RandomStream(inputs.settings().seed(), FIRST_STREAM + k),
                    workers::tick));
    Posterior posterior = sampler.posterior();
    List<double[]> draws = chains.stream().flatMap(chain -> chain.draws().stream()).toList();
    double[] mean = new double[layout.size()];
    draws.forEach(draw -> Vectors.addScaled(mean, 1. / draws.size(), draw));
    diagnostics
        .withColumns(
            "draw_parameters",
            draws,
            draw -> pack(new FamilyPoint(posterior.toLayout(draw), sampler.resolution())))
        .withColumns("draw_coefficients", draws, draw -> sampler.shown(posterior.toLayout(draw)))
        .withEach("divergences", chains, Sampler.Chain::divergences)
        .with("coarse", sampler.coarse(posterior.toLayout(mean)) ? 1 : 0)
        .with("negative", FamilyChecks.negativeHazards(layout, posterior.toLayout(mean)));
    List<Solution<FamilyPoint>> solutions = new ArrayList<>();
    for (QuasiNewton.Top mode : sampler.modes()) {
      double[] point = solutions.isEmpty() ? mean : posterior.fromLogVariance(mode.point());
      double[] own = posterior.toLayout(point);
      Status status = solutions.isEmpty() ? Status.CONVERGED : mode.status();
      solutions.add(
          new Solution<>(
              new Estimate<>(
                  sampler.shown(own), new FamilyPoint(own, sampler.resolution()), status),
              posterior.logLikelihood(point),
              mode.value()));
    }
    return solutions;
  }

  @Override
  public Function<double[], Estimate<FamilyPoint>> refitter(FamilyPoint fitted) {
    throw new IllegalArgumentException("a posterior has draws, and no replicates");
  }
}
