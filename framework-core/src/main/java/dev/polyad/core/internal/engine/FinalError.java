package dev.polyad.core.internal.engine;

import dev.polyad.PluginException;
import dev.polyad.data.Dataset;
import dev.polyad.engine.MeanModel;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.Products;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The relative error of a finished model, which the engine measures itself so that no solver is taken on trust.
 *
 * @param weighted as the operator weighs the cells
 * @param unweighted over the cells that are observed and have some weight
 */
record FinalError(double weighted, double unweighted) {
    private static final long CELLS_PER_SLAB = 1 << 20;

    /** A tensor that is not dense in this process and has more cells than this is not compared cell by cell. */
    private static final long LARGEST_TO_VISIT = 1 << 24;

    /** Two figures for one error may differ by this share, or by what a difference of squares loses to rounding. */
    private static final double RELATIVE_TOLERANCE = 1e-3;

    private static final double ABSOLUTE_TOLERANCE = 1e-6;

    /** An error this large keeps nine digits in a difference of squares. */
    private static final double LEAST_ERROR_FROM_SQUARES = 3e-3;

    static FinalError of(ModelFamily family, OpenData open, Model model, double claimed, Parallel parallel) {
        double weighted = weighted(family, open, model, claimed, parallel);
        double unweighted = open.data()
                .weights()
                .map(weights -> unweighted(open.data().tensor().toDense(), weights, model))
                .orElse(weighted);
        if (!Double.isFinite(unweighted) || !Double.isFinite(weighted)) {
            throw new PluginException("the fitted model overflows: its error is " + (weighted + unweighted));
        }
        return new FinalError(weighted, unweighted);
    }

    /**
     * Measures the weighted error. The solver's figure is used only for a large sparse or remote tensor whose backend cannot
     * contract it with the model.
     */
    static double weighted(ModelFamily family, OpenData open, Model model, double claimed, Parallel parallel) {
        TensorOperator operator = open.operator();
        Tensor tensor = open.data().tensor();
        Optional<CpModel> cp = model instanceof MeanModel ? Optional.empty() : family.asCp(model);
        if (cp.isPresent()) {
            return Math.sqrt(operator.squaredResidual(cp.get().factorsWithWeightsIn(0)) / operator.squaredNorm());
        }
        if (model instanceof TuckerModel tucker
                && operator.weights().isEmpty()
                && (!(tensor instanceof DenseTensor) || claimed >= LEAST_ERROR_FROM_SQUARES)) {
            double error = byProjection(operator, tucker, parallel);
            if (error >= LEAST_ERROR_FROM_SQUARES) {
                return error;
            } else if (!(tensor instanceof DenseTensor)) {
                // This is mostly rounding, so the solver's figure is the better one if it agrees.
                return Math.abs(error - claimed) <= ABSOLUTE_TOLERANCE ? claimed : error;
            }
        }
        if (tensor instanceof IncompleteTensor incomplete) {
            SparseTensor observed = incomplete.observed();
            return Math.sqrt(IntStream.range(0, observed.values().length)
                            .mapToDouble(entry -> observed.values()[entry] - model.valueAt(observed.index(entry)))
                            .map(residual -> residual * residual)
                            .sum()
                    / operator.squaredNorm());
        }
        if (tensor instanceof DenseTensor
                || model instanceof MeanModel
                || tensor.shape().cells() <= LARGEST_TO_VISIT) {
            return Math.sqrt(squaredResidual(open.data().withTensor(tensor.toDense()), model, parallel)
                    / operator.squaredNorm());
        }
        return claimed;
    }

    /** Whether a solver's own figure is another than this one. */
    boolean contradicts(double claimed) {
        return Math.abs(claimed - weighted) > RELATIVE_TOLERANCE * weighted + ABSOLUTE_TOLERANCE;
    }

    private static double squaredResidual(Dataset data, Model model, Parallel parallel) {
        if (model instanceof TuckerModel) {
            return FilledTensor.of(data, parallel).filledFrom(model).squaredResidual();
        }
        DenseTensor weights = data.weights().orElse(null);
        return sums(data.tensor().toDense(), model, cell -> weights == null ? 1 : weights.getFlat(cell))[0];
    }

    /** From ‖X‖² − 2⟨X, M⟩ + ‖M‖², which takes half as long as a residual. */
    private static double byProjection(TensorOperator operator, TuckerModel model, Parallel parallel) {
        DenseTensor twice = model.core();
        for (int mode = 0; mode < model.factors().size(); mode++) {
            twice = Products.project(twice, mode, Products.gram(model.factor(mode)), parallel);
        }
        double inner = Tensors.inner(operator.project(model.factors().toArray(Matrix[]::new)), model.core());
        return Math.sqrt(Math.max(0, 1 + (Tensors.inner(twice, model.core()) - 2 * inner) / operator.squaredNorm()));
    }

    private static double unweighted(DenseTensor values, DenseTensor weights, Model model) {
        double[] sums = sums(values, model, cell -> weights.getFlat(cell) > 0 ? 1 : 0);
        return Math.sqrt(sums[0] / sums[1]);
    }

    /** The weighted sums of squares of the residual and of the data, with the model rebuilt a slab at a time. */
    private static double[] sums(DenseTensor values, Model model, LongToDoubleFunction weights) {
        int rows = values.shape().size(0);
        long rowCells = values.shape().cells() / rows;
        int slabRows = (int) Math.max(1, CELLS_PER_SLAB / rowCells);
        double[] sums = new double[2];
        for (int first = 0; first < rows; first += slabRows) {
            DenseTensor slab = model.reconstruct(first, Math.min(rows, first + slabRows));
            for (long i = 0, cells = slab.shape().cells(); i < cells; i++) {
                double value = values.getFlat(first * rowCells + i);
                double weight = weights.applyAsDouble(first * rowCells + i);
                if (!Double.isNaN(value) && weight > 0) {
                    sums[0] += weight * (value - slab.getFlat(i)) * (value - slab.getFlat(i));
                    sums[1] += weight * value * value;
                }
            }
        }
        return sums;
    }
}
