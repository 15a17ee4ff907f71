package dev.polyad.core.internal.sparse;

import dev.polyad.core.internal.dense.Sums;
import dev.polyad.core.internal.dense.TallProducts;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A coordinate tensor with finite values. No sum depends on the thread count. */
public class SparseOperator implements TensorOperator {
    /** Below this share of the norm, the residual is lost in the rounding of its terms. */
    private static final double CANCELLATION_LIMIT = 1e-8;

    /** What picking one column of a factor's row for an entry costs, in the multiply-adds of a dense product. */
    private static final double WORK_PER_PICK = 3;

    private final SparseTensor tensor;
    private final Kernel kernel;
    private final Parallel parallel;
    private final double squaredNorm;
    private @Nullable SparseTree tree;

    /** The entries are sorted for each mode when that is first needed. */
    public SparseOperator(SparseTensor tensor, Kernel kernel, Parallel parallel) {
        this.tensor = tensor;
        this.kernel = kernel;
        this.parallel = parallel;
        squaredNorm = tensor.values().length == 0
                ? 0
                : Sums.squares(
                        DenseTensor.wrap(Shape.of(tensor.values().length), tensor.values()), Parallel.sequential());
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
        if (tree == null) {
            tree = new SparseTree(tensor, kernel, parallel);
        }
        tree.mttkrp(mode, factors, result);
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        int last = factors.length - 1;
        Matrix product = Matrix.zeros(factors[last].rows(), factors[last].columns());
        mttkrp(last, factors, product);
        Matrix gram = Arrays.stream(factors)
                .map(factor -> TallProducts.gram(factor, kernel, Parallel.sequential()))
                .reduce(Matrices::hadamard)
                .orElseThrow();
        double estimate = squaredNorm
                - 2 * product.dot(factors[last])
                + Arrays.stream(gram.data()).sum();
        double magnitude =
                squaredNorm + Arrays.stream(gram.data()).map(Math::abs).sum();
        return estimate > CANCELLATION_LIMIT * magnitude ? estimate : ExtendedResidual.of(tensor, factors);
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        return SparseProjection.of(tensor, factors, parallel);
    }

    @Override
    public double work(int columns) {
        int order = shape().order();
        return WORK_PER_PICK * tensor.values().length * Math.max(8, columns) * order * order;
    }

    @Override
    public String kernel() {
        return kernel.name();
    }
}
