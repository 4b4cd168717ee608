package semicomp.multistate;

import java.util.List;
import java.util.function.Supplier;

/** A fitted model with the estimators of its hazards, which are made only if errors are wanted. */
public record Estimated(FittedModel model, Supplier<List<Estimator>> estimators) {}
