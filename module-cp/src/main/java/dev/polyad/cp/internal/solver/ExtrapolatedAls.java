package dev.polyad.cp.internal.solver;

import dev.polyad.spi.Constraint;
import dev.polyad.tensor.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * ALS that starts each sweep a little further along the last one's displacement, and starts it again from the last
 * point if that made things worse (after Ang, Cohen, Gillis and Hien 2021).
 */
final class ExtrapolatedAls extends AlternatingIteration {
    private static final double MOMENTUM_GROWTH = 1.1;
    private static final double MOMENTUM_DIVISOR = 1.5;

    private final boolean enabled;
    private Matrix @Nullable [] previous;
    private double error = Double.POSITIVE_INFINITY;
    private double momentum = 0.5;

    ExtrapolatedAls(CpProblem problem) {
        super(problem);
        // Under a penalty the error is not what is minimised, so it cannot judge a step.
        enabled = problem.context.stepSize().isEmpty()
                && !problem.any(Constraint.Trait.PENALTY)
                && problem.scalableModes().length > 0;
    }

    @Override
    public double step() {
        Matrix[] current = CpProblem.copy(sweeps.factors());
        if (previous != null) {
            Matrix[] ahead = CpProblem.combine(current, momentum, CpProblem.combine(current, -1, previous));
            problem.project(ahead);
            sweeps.moveTo(ahead);
            double tried = super.step();
            // An extrapolated sweep with almost no gain is redone plainly, so that it is not taken for convergence.
            if (tried < error * (1 - problem.context.request().tolerance())) {
                momentum = Math.min(1, momentum * MOMENTUM_GROWTH);
                previous = current;
                error = tried;
                return error;
            }
            momentum /= MOMENTUM_DIVISOR;
            sweeps.moveTo(CpProblem.copy(current));
        }
        previous = enabled && Double.isFinite(error) ? current : null;
        error = super.step();
        return error;
    }

    @Override
    void resume(Matrix[] factors, double theirCost) {
        super.resume(factors, theirCost);
        previous = null;
        error = Math.sqrt(theirCost);
    }
}
