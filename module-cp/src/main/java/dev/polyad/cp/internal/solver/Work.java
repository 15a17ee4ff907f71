package dev.polyad.cp.internal.solver;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;

/**
 * Rough costs, in multiply-adds at the speed of the vector kernels. Solvers weigh their options by these and not by
 * the clock, so that a fit is repeatable.
 */
public final class Work {
    /** What a pass of plain code over one factor entry is worth. */
    private static final double PER_ENTRY = 150;

    private static final double PER_CALL = 1e5;

    private Work() {}

    /** One ALS sweep. */
    public static double sweep(Dataset data, int rank) {
        return contractions(data.tensor(), rank) + 3 * gaussNewtonProduct(data, rank);
    }

    private static double contractions(Tensor tensor, int rank) {
        if (tensor instanceof SparseTensor sparse) {
            return 15.0
                    * sparse.values().length
                    * rank
                    * tensor.shape().order()
                    * tensor.shape().order();
        }
        Shape read = tensor instanceof CompressedTensor compressed
                ? compressed.model().core().shape()
                : tensor.shape();
        return 2.0 * read.cells() * Math.max(12, rank);
    }

    /** One product with the Gauss-Newton matrix and its preconditioner. */
    static double gaussNewtonProduct(Dataset data, int rank) {
        double rows = Arrays.stream(data.shape().sizes()).asDoubleStream().sum();
        return PER_CALL + rows * rank * (PER_ENTRY + 6.0 * rank);
    }
}
