package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.model.Model;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Sweeps of {@link OrthogonalIteration}. With gaps or weights each fits a tensor whose cells lie between the model and the data, by their share
 * of the largest weight (Kiers 1997). The model is first extrapolated, unless that raises the error.
 */
final class TuckerIteration implements Iteration {
    /** Below this squared relative error, ‖X‖² − ‖core‖² has too few good digits. */
    private static final double CANCELLATION_LIMIT = 1e-5;

    private final FitContext context;
    private final boolean complete;
    private Term term;

    /** The tensors of this model and of the one before, where there are gaps or weights. */
    private @Nullable DenseTensor fitted;

    private @Nullable DenseTensor fittedBefore;
    private double error = Double.POSITIVE_INFINITY;
    private int momentumSteps;

    TuckerIteration(FitContext context, Term start) {
        this.context = context;
        complete = context.operator().weights().isEmpty();
        term = start.orthonormal();
    }

    @Override
    public double step() {
        if (complete) {
            term = OrthogonalIteration.sweep(
                    OrthogonalIteration.of(context.operator()), term.factors(), context.parallel());
            double left = 1
                    - Tensors.inner(term.core(), term.core())
                            / context.operator().squaredNorm();
            return left > CANCELLATION_LIMIT ? Math.sqrt(left) : errorOf(term.toTensor(context.parallel()));
        }
        if (momentumSteps > 0 && advance(momentumSteps / (momentumSteps + 3.0))) {
            momentumSteps++;
        } else {
            advance(0);
            momentumSteps = 1;
        }
        return error;
    }

    private boolean advance(double momentum) {
        DenseTensor now = fitted == null ? term.toTensor(context.parallel()) : fitted;
        DenseTensor filled = filled(now, fittedBefore == null ? now : fittedBefore, momentum);
        Term next = OrthogonalIteration.sweep(
                (mode, factor) -> Products.project(filled, mode, factor, context.parallel()),
                term.factors(),
                context.parallel());
        DenseTensor nextFitted = next.toTensor(context.parallel());
        double nextError = errorOf(nextFitted);
        if (momentum > 0 && nextError > error) {
            return false;
        }
        term = next;
        fittedBefore = now;
        fitted = nextFitted;
        error = nextError;
        return true;
    }

    private DenseTensor filled(DenseTensor now, DenseTensor before, double momentum) {
        DenseTensor values = context.data().tensor().toDense();
        DenseTensor weights = context.data().weights().orElse(null);
        long cells = values.shape().cells();
        double largest = weights == null
                ? 1
                : LongStream.range(0, cells)
                        .filter(cell -> !Double.isNaN(values.getFlat(cell)))
                        .mapToDouble(weights::getFlat)
                        .max()
                        .orElseThrow();
        DenseTensor filled = DenseTensor.zeros(values.shape());
        for (long cell = 0; cell < cells; cell++) {
            double guess = now.getFlat(cell) + momentum * (now.getFlat(cell) - before.getFlat(cell));
            double value = values.getFlat(cell);
            filled.setFlat(
                    cell,
                    Double.isNaN(value)
                            ? guess
                            : weights == null ? value : guess + weights.getFlat(cell) / largest * (value - guess));
        }
        return filled;
    }

    private double errorOf(DenseTensor model) {
        DenseTensor values = context.data().tensor().toDense();
        DenseTensor weights = context.data().weights().orElse(null);
        double sum = 0;
        for (long cell = 0, cells = values.shape().cells(); cell < cells; cell++) {
            double residual = values.getFlat(cell) - model.getFlat(cell);
            sum += Double.isNaN(residual) ? 0 : (weights == null ? 1 : weights.getFlat(cell)) * residual * residual;
        }
        return Math.sqrt(sum / context.operator().squaredNorm());
    }

    Term term() {
        return term;
    }

    @Override
    public Model model() {
        return new TermSum(List.of(term));
    }
}
