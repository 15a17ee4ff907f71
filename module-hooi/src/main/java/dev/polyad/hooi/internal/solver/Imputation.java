package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.BareFactors;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Optional;

/**
 * HOOI with gaps or weights. Each step fits a complete tensor in which every cell lies between the model and the data,
 * by its share of the largest weight (Kiers 1997). The model is first extrapolated as by Nesterov; a step that would
 * raise the error is made again without that, so the error never rises.
 */
final class Imputation implements Iteration {
    private static final int STEPS_PER_RANK = 40;
    private static final double ERROR_TOLERANCE = 2e-3;

    private final FitContext context;
    private final FilledTensor data;
    private Sweeps sweeps;
    private TuckerModel model;
    private TuckerModel modelBefore;
    private double error = Double.POSITIVE_INFINITY;
    private int momentumSteps;

    private Imputation(FitContext context, TuckerModel start) {
        this.context = context;
        this.data = blended(context);
        this.model = start;
        this.modelBefore = start;
        this.sweeps = new Sweeps(context, Hooi.orthonormal(start.factors()));
    }

    /** The data, ready to be filled from a model. */
    static FilledTensor blended(FitContext context) {
        return FilledTensor.of(context).blendedBelow(largestWeight(context));
    }

    /** Of the observed cells; 1 without weights. */
    static double largestWeight(FitContext context) {
        return context.data()
                .weights()
                .map(weights -> largestObserved(weights, context.data().tensor().toDense()))
                .orElse(1.0);
    }

    /** The data filled from a model that has gone on by a share of its last step. */
    static FilledTensor filledAhead(FilledTensor data, TuckerModel model, TuckerModel before, double momentum) {
        return momentum == 0
                ? data.filledFrom(model)
                : data.filledFrom(model.scaled(1 + momentum), before.scaled(-momentum));
    }

    /** Begins from a model; bare factors begin with a core of zeros. */
    static Imputation from(FitContext context, Model start) {
        return new Imputation(
                context, start instanceof TuckerModel whole ? whole : RandomStart.withZeroCore(BareFactors.of(start)));
    }

    /**
     * Begins at rank 1 and grows to the requested ranks, or until the target error is met. At full rank from the start,
     * weak components would fit the pattern of the gaps and stay there.
     */
    static Imputation grown(FitContext context) {
        Shape shape = context.data().shape();
        Optional<int[]> requested = Truncation.requestedRanks(context);
        int[] limits = requested.orElseGet(() -> Ranks.atMost(Integer.MAX_VALUE, shape.sizes()));
        int highest = Arrays.stream(limits).max().orElseThrow();
        double target =
                requested.isPresent() ? -1 : context.request().targetError().orElseThrow();
        Imputation fit = new Imputation(
                context, RandomStart.withZeroCore(RandomStart.factors(shape, Ranks.atMost(1, limits), context.seed())));
        for (int rank = 1; rank < highest && fit.error > target && !context.cancelled(); rank += 1 + rank / 8) {
            context.progress("growing the ranks", rank, highest);
            fit.restartAt(Ranks.atMost(rank, limits));
            fit.settle();
        }
        if (fit.error > target) {
            fit.restartAt(limits);
        }
        if (requested.isEmpty()) {
            fit.trim();
        }
        return fit;
    }

    /** A model of the requested ranks to go on from, which takes one step. */
    TuckerModel startingModel() {
        step();
        return model;
    }

    private void restartAt(int[] ranks) {
        sweeps = new Sweeps(context, Sweeps.roughFactors(context, data.filledFrom(model), ranks));
        momentumSteps = 0;
    }

    private void settle() {
        double previous = Double.POSITIVE_INFINITY;
        for (int i = 0;
                i < STEPS_PER_RANK && previous - step() > ERROR_TOLERANCE * error && !context.cancelled();
                i++) {
            previous = error;
        }
    }

    /** Trimming is judged on the filled tensor, so it is kept only if the observed cells bear it out. */
    private void trim() {
        settle();
        TuckerModel trimmed =
                CompleteData.trimmed(TuckerModels.allOrthogonal(model, context.parallel()), error, context);
        if (errorOf(trimmed) <= context.request().targetError().orElseThrow()) {
            model = trimmed;
            sweeps = new Sweeps(context, trimmed.factors());
            momentumSteps = 0;
        }
    }

    @Override
    public double step() {
        if (momentumSteps > 0 && advance(momentumSteps / (momentumSteps + 3.0))) {
            momentumSteps++;
        } else {
            advance(0);
            momentumSteps = 1;
        }
        return error;
    }

    /** Makes one sweep, and keeps it unless momentum has raised the error. */
    private boolean advance(double momentum) {
        FilledTensor filled = filledAhead(data, model, modelBefore, momentum);
        TuckerModel next = sweeps.sweep(new PartialProducts(filled, context.parallel())::project);
        double nextError = errorOf(next);
        if (momentum > 0 && nextError > error) {
            sweeps = new Sweeps(context, model.factors());
            return false;
        }
        modelBefore = model;
        model = next;
        error = nextError;
        return true;
    }

    private double errorOf(TuckerModel candidate) {
        return Math.sqrt(data.filledFrom(candidate).squaredResidual()
                / context.operator().squaredNorm());
    }

    private static double largestObserved(DenseTensor weights, DenseTensor values) {
        double largest = 0;
        for (long cell = 0, cells = values.shape().cells(); cell < cells; cell++) {
            largest = Double.isNaN(values.getFlat(cell)) ? largest : Math.max(largest, weights.getFlat(cell));
        }
        return largest;
    }

    @Override
    public Model model() {
        return model;
    }
}
