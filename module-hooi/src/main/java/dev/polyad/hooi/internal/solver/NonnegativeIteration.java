package dev.polyad.hooi.internal.solver;

import dev.polyad.StopReason;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.nonnegative.Descent;
import dev.polyad.hooi.internal.nonnegative.TangentProjection;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a nonnegative model. Each step reads the data for their {@link TangentProjection}, and descends towards that
 * small tensor. Gaps and weights are filled in as by {@link Imputation}. The error never rises.
 */
final class NonnegativeIteration implements Iteration {
    private static final int MOST_DESCENTS = 20;
    private static final int SHORTENINGS = 4;

    /** The data are read twice in a step, so a small tensor is filled once and stored. */
    private static final long MOST_STORED_CELLS = 1 << 20;

    /** Gains below this share of the tolerance are not looked for. */
    private static final double LEAST_GAIN_IN_TOLERANCES = 0.1;

    /** At a negligible error, so many steps that do not halve it end the fit. */
    private static final int MOST_STEPS_WITHOUT_HALVING = 5;

    private final FitContext context;
    private final @Nullable FilledTensor incomplete;
    private final CompleteData complete;

    /** Of the observed data, with the largest weight counted as 1. */
    private final double squaredNorm;

    private final Descent descent;
    private final int descents;
    private final List<Integer> mostShrinkingFirst;
    private Fitted current;
    private TuckerModel before;
    private int momentumSteps;
    private double errorToHalve = Double.POSITIVE_INFINITY;
    private int stepsSinceHalved;
    private boolean heldBack;

    /** A model, the same with orthonormal factors, and its relative error. */
    private record Fitted(TuckerModel model, TuckerModel orthonormal, double error) {}

    /** The start is nonnegative. The damping is that of {@link Descent}. */
    NonnegativeIteration(FitContext context, TuckerModel start, double damping) {
        this.context = context;
        incomplete = context.operator().weights().isPresent() ? Imputation.blended(context) : null;
        complete = new CompleteData(context);
        squaredNorm = context.operator().squaredNorm() / Imputation.largestWeight(context);
        descent = new Descent(damping);
        Shape core = start.core().shape();
        descents = descents(context, core);
        mostShrinkingFirst = IntStream.range(0, core.order())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        mode -> (double) core.size(mode) / start.shape().size(mode)))
                .toList();
        current = measured(start);
        if (current.error > 1) {
            // The start fits worse than zero, and values of its size would fade from the gaps only slowly.
            current = measured(start.scaled(1 / (1 + current.error)));
        }
        before = current.model;
    }

    /** As many steps towards one projection as cost what making it does. */
    private static int descents(FitContext context, Shape core) {
        double ratio = TuckerSearch.sweepWork(context, core.sizes())
                / Descent.stepWork(context.data().shape(), core);
        return (int) Math.min(MOST_DESCENTS, 1 + ratio);
    }

    /** Roughly what one step costs. */
    static double work(FitContext context, Shape core) {
        return TuckerSearch.sweepWork(context, core.sizes())
                + descents(context, core) * Descent.stepWork(context.data().shape(), core);
    }

    private Fitted measured(TuckerModel model) {
        TuckerModel orthonormal = TuckerModels.orthonormal(model);
        double error = incomplete == null
                ? complete.errorOfAnyCore(orthonormal)
                : Math.sqrt(incomplete.filledFrom(model).squaredResidual()
                        / context.operator().squaredNorm());
        return new Fitted(model, orthonormal, error);
    }

    @Override
    public double step() {
        heldBack = false;
        if (incomplete != null && momentumSteps > 0 && advance(momentumSteps / (momentumSteps + 3.0))) {
            momentumSteps++;
        } else {
            advance(0);
            momentumSteps = 1;
        }
        stepsSinceHalved++;
        if (current.error <= errorToHalve / 2) {
            errorToHalve = current.error;
            stepsSinceHalved = 0;
        }
        return current.error;
    }

    /** Whether the error fell. A step without momentum is shortened until it does. */
    private boolean advance(double momentum) {
        Sweeps.Projection data = data(momentum);
        Matrix[] bases = current.orthonormal.factors().toArray(Matrix[]::new);
        TangentProjection projection = new TangentProjection(
                current.orthonormal,
                mode -> data.project(
                                mostShrinkingFirst.stream()
                                        .filter(other -> other != mode)
                                        .toList(),
                                bases)
                        .toDense());
        double resolved = LEAST_GAIN_IN_TOLERANCES * context.request().tolerance() * current.error;
        double leastGain = resolved * current.error * squaredNorm;
        double share = 1;
        for (int trial = 0; trial < (momentum > 0 ? 1 : SHORTENINGS); trial++) {
            TuckerModel next = descent.towards(projection.at(share), current.model, descents, leastGain);
            if (next.equals(current.model)) {
                break;
            }
            Fitted fitted = measured(next);
            if (fitted.error < current.error) {
                before = current.model;
                current = fitted;
                heldBack = descent.wasHeldBack();
                return true;
            }
            if (fitted.error - current.error <= resolved) {
                break;
            }
            share /= 4;
        }
        return false;
    }

    private Sweeps.Projection data(double momentum) {
        if (incomplete == null) {
            return complete::project;
        }
        FilledTensor filled = Imputation.filledAhead(incomplete, current.model, before, momentum);
        boolean stored = filled.shape().cells() <= MOST_STORED_CELLS;
        return new PartialProducts(stored ? filled.toDense() : filled, context.parallel())::project;
    }

    @Override
    public Model model() {
        return current.model;
    }

    @Override
    public boolean mayConverge() {
        return !heldBack;
    }

    /** Ends a nearly exact fit early: where many entries are nearly 0, its last digits take hundreds of steps. */
    @Override
    public Optional<StopReason> finished() {
        return current.error <= ErrorLevels.NEGLIGIBLE
                        && stepsSinceHalved >= MOST_STEPS_WITHOUT_HALVING
                        && context.request().tolerance() > 0
                ? Optional.of(StopReason.TOLERANCE)
                : Optional.empty();
    }

    /** A fit that {@link #finished} ended early counts as exact. */
    @Override
    public OptionalDouble objective() {
        return finished().isPresent() ? OptionalDouble.of(0) : OptionalDouble.empty();
    }
}
