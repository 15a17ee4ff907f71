package dev.polyad.cp.internal.solver;

import dev.polyad.StopReason;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpLoss;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Sweeps of Newton steps on the rows of each factor, each followed by a step onward that is kept only if it lowers the loss. */
public final class LossIteration implements Iteration {
    private static final double FIRST_MOMENTUM = 0.5;
    private static final double MOST_MOMENTUM = 4;
    private static final double MOMENTUM_GROWTH = 1.3;

    /** A step onward leaves a nonnegative entry at least this share of its value. */
    private static final double LEAST_SHARE = 0.1;

    /** Convergence also needs the loss's estimates to change less than this, since outliers can hide the progress of the other cells. */
    private static final double ESTIMATE_TOLERANCE = 1e-3;

    private final LossProblem problem;
    private final Parallel parallel;
    private Matrix[] factors;
    private Matrix[] swept;
    private CpLoss.Value value;
    private int multiplicativeSweeps;
    private double momentum = FIRST_MOMENTUM;

    /**
     * Begins at a model.
     *
     * @param multiplicativeSweeps how many sweeps come before Newton's, where the loss has a nonnegative model
     */
    public LossIteration(LossProblem problem, Parallel parallel, CpModel start, int multiplicativeSweeps) {
        this.problem = problem;
        this.parallel = parallel;
        this.multiplicativeSweeps = problem.has(Loss.Trait.NONNEGATIVE_MODEL) ? multiplicativeSweeps : 0;
        factors = problem.factorsOf(start, this.multiplicativeSweeps > 0);
        swept = CpProblem.copy(factors);
        value = problem.loss().value(factors, parallel);
    }

    @Override
    public double step() {
        boolean multiplicative = multiplicativeSweeps-- > 0;
        for (int mode = 0; mode < factors.length; mode++) {
            CpLoss.Step kind = multiplicative
                    ? CpLoss.Step.MULTIPLICATIVE
                    : problem.isNonnegative(mode) ? CpLoss.Step.NONNEGATIVE : CpLoss.Step.FREE;
            value = problem.loss().update(mode, factors, value.adapted(), kind, parallel);
        }
        Matrix[] onward = onward();
        swept = CpProblem.copy(factors);
        CpLoss.Value there = problem.loss().value(onward, value.function(), parallel);
        if (multiplicative && (multiplicativeSweeps == 0 || there.meanExcess() >= value.meanExcess())) {
            // A multiplicative step gives only the loss before it.
            value = problem.loss().value(factors, value.function(), parallel);
        }
        if (there.meanExcess() < value.meanExcess()) {
            factors = onward;
            value = there;
            momentum = Math.min(MOST_MOMENTUM, MOMENTUM_GROWTH * momentum);
        } else {
            momentum = Math.min(FIRST_MOMENTUM, momentum / 2) + FIRST_MOMENTUM / 4;
        }
        return Math.sqrt(problem.relative(value));
    }

    private Matrix[] onward() {
        Matrix[] onward = CpProblem.combine(factors, momentum, CpProblem.combine(factors, -1, swept));
        for (int mode = 0; mode < onward.length; mode++) {
            double[] values = onward[mode].data();
            double[] now = factors[mode].data();
            if (problem.isNonnegative(mode)) {
                Arrays.setAll(values, i -> Math.max(values[i], LEAST_SHARE * now[i]));
            }
        }
        return onward;
    }

    /** Takes some steps, and returns this. */
    public LossIteration after(int steps, FitContext context) {
        for (int i = 0; i < steps && !context.cancelled(); i++) {
            step();
        }
        return this;
    }

    @Override
    public Optional<StopReason> finished() {
        return problem.hasDiverged(factors) ? Optional.of(StopReason.STALLED) : Optional.empty();
    }

    @Override
    public boolean mayConverge() {
        Map<String, Double> next = value.adapted().estimates();
        return multiplicativeSweeps < 0
                && value.function().estimates().entrySet().stream()
                        .allMatch(now -> Math.abs(next.getOrDefault(now.getKey(), 0.0) - now.getValue())
                                <= ESTIMATE_TOLERANCE * Math.abs(now.getValue()));
    }

    @Override
    public OptionalDouble objective() {
        return OptionalDouble.of(problem.relative(value));
    }

    @Override
    public CpModel model() {
        return CpModel.of(CpProblem.copy(factors));
    }
}
