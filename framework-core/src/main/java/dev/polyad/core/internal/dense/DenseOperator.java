package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cells of a dense tensor, each with weight 1. */
public class DenseOperator implements TensorOperator {
    private final Cells tensor;
    private final double squaredNorm;
    private final Kernel kernel;
    private final Parallel parallel;
    private @Nullable DimensionTree tree;

    /** An operator on cells whose sum of squares is known. */
    public DenseOperator(Cells tensor, double squaredNorm, Kernel kernel, Parallel parallel) {
        this.tensor = tensor;
        this.squaredNorm = squaredNorm;
        this.kernel = kernel;
        this.parallel = parallel;
    }

    /** The tree for a rank, which replaces that for any other. */
    protected final DimensionTree tree(int rank) {
        if (tree == null || tree.rank() != rank) {
            tree = new DimensionTree(tensor, rank, kernel, parallel);
        }
        return tree;
    }

    @Override
    public Shape shape() {
        return tensor.shape();
    }

    @Override
    public double squaredNorm() {
        return squaredNorm;
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        tree(result.columns()).mttkrp(mode, factors, result);
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        return tree(factors[0].columns()).squaredResidual(null, factors);
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        // The mode that shrinks the tensor most goes first.
        List<Map.Entry<Integer, Matrix>> steps = new ArrayList<>();
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = factors[mode];
            if (factor != null) {
                steps.add(Map.entry(mode, factor));
            }
        }
        steps.sort(Comparator.comparingDouble(
                step -> (double) step.getValue().columns() / step.getValue().rows()));
        DenseTensor result = null;
        for (Map.Entry<Integer, Matrix> step : steps) {
            result = ModeProducts.project(
                    result == null ? tensor : Cells.of(result), step.getKey(), step.getValue(), kernel, parallel);
        }
        return result == null ? tensor.toDense() : result;
    }

    @Override
    public String kernel() {
        return kernel.name();
    }
}
