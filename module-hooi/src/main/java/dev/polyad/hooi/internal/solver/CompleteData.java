package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.CoreTrimmer;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Data without gaps or weights: their projections, and the error of a model that is such a projection. */
final class CompleteData {
    /** Below this squared relative error, ‖X‖² − ‖core‖² has too few good digits to judge convergence by. */
    private static final double CANCELLATION_LIMIT = 1e-5;

    private final FitContext context;
    private final Optional<PartialProducts> local;
    private @Nullable FilledTensor cells;

    CompleteData(FitContext context) {
        this.context = context;
        // A backend that was given options makes the products itself.
        boolean here = context.isLocal() && context.request().backend().values().isEmpty();
        this.local = here
                        && (context.data().tensor() instanceof DenseTensor
                                || context.data().tensor() instanceof FilledTensor)
                ? Optional.of(new PartialProducts(context.data().tensor(), context.parallel()))
                : Optional.empty();
    }

    /** The data multiplied by the transposed factors of the given modes. */
    Tensor project(List<Integer> modes, Matrix[] factors) {
        Shape shape = context.data().shape();
        boolean crowded = modes.size() > 1
                && context.data().tensor() instanceof DenseTensor
                && ProjectedStart.isTooLargeForHeap(
                        shape, (double) factors[modes.get(0)].columns() / shape.size(modes.get(0)));
        if (local.isPresent() && !crowded) {
            return local.get().project(modes, factors);
        }
        Matrix[] chosen = new Matrix[factors.length];
        modes.forEach(mode -> chosen[mode] = factors[mode]);
        return context.operator().project(chosen);
    }

    /** The best model with these orthonormal factors. */
    TuckerModel withCore(Matrix[] factors) {
        List<Integer> modes = IntStream.range(0, factors.length)
                .boxed()
                .sorted(Comparator.comparingDouble(mode -> (double) factors[mode].columns() / factors[mode].rows()))
                .toList();
        return TuckerModel.of(project(modes, factors).toDense(), factors);
    }

    /** The relative error of a model with orthonormal factors, whose core is the data's projection on them. */
    double error(TuckerModel model) {
        return error(model, Tensors.inner(model.core(), model.core()));
    }

    /** The relative error of any model with orthonormal factors, which takes a pass over the data. */
    double errorOfAnyCore(TuckerModel model) {
        DenseTensor projected = withCore(model.factors().toArray(Matrix[]::new)).core();
        return error(model, 2 * Tensors.inner(projected, model.core()) - Tensors.inner(model.core(), model.core()));
    }

    /** Of a model that explains so much of the data's sum of squares. */
    private double error(TuckerModel model, double kept) {
        double total = context.operator().squaredNorm();
        if (total - kept > CANCELLATION_LIMIT * total) {
            return Math.sqrt((total - kept) / total);
        }
        return Math.sqrt(
                (local.isPresent() ? squaredResidual(model) : context.operator().squaredResidual(asCp(model))) / total);
    }

    /** The model cut down as far as the request's target error allows. */
    TuckerModel trimmed(TuckerModel model) {
        return trimmed(model, error(model), context);
    }

    /** The same for a model whose error is known. */
    static TuckerModel trimmed(TuckerModel model, double error, FitContext context) {
        // The margin keeps rounding from carrying the error just past the target.
        double target = context.request().targetError().orElse(0) * (1 - 1e-9);
        return CoreTrimmer.trim(
                model, (target * target - error * error) * context.operator().squaredNorm());
    }

    private double squaredResidual(TuckerModel model) {
        if (cells == null) {
            cells = FilledTensor.of(context);
        }
        return cells.filledFrom(model).squaredResidual();
    }

    /** One rank-one term per fibre of the core along its longest mode, since that is what a backend takes residuals of. */
    private static Matrix[] asCp(TuckerModel model) {
        Shape core = model.core().shape();
        int longest = IntStream.range(0, core.order())
                .reduce((a, b) -> core.size(b) > core.size(a) ? b : a)
                .orElseThrow();
        Shape fibres = core.with(longest, 1);
        List<int[]> terms =
                IntStream.range(0, (int) fibres.cells()).mapToObj(fibres::index).toList();
        Matrix[] factors = new Matrix[core.order()];
        Arrays.setAll(
                factors,
                mode -> model.factor(mode)
                        .selectColumns(
                                terms.stream().mapToInt(index -> index[mode]).toArray()));
        Matrix weights = Matrix.of(terms.stream()
                .map(index -> Tensors.fibre(model.core(), longest, index))
                .toArray(double[][]::new));
        factors[longest] = Products.multiply(model.factor(longest), weights.transpose());
        return factors;
    }
}
