package dev.polyad.numerics;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.ModeProducts;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;

/**
 * Matrix and mode products on the SIMD kernels. Matrix products run in the calling thread. Modes count from 0. NaN is
 * not taken for missing, and spreads to every sum that it enters; for data with gaps, use {@link FilledTensor}. A
 * result that the heap cannot hold is refused with {@link dev.polyad.InvalidInputException}.
 *
 * @since 1.0
 */
public final class Products {
    private static final int DEPTH_BLOCK = 256;
    private static final int ROW_BLOCK = 240;

    private Products() {}

    /**
     * A B.
     *
     * @param a m × k
     * @param b k × n
     * @return a new m × n matrix
     * @throws IllegalArgumentException if the inner sizes differ
     */
    public static Matrix multiply(Matrix a, Matrix b) {
        return product(a.rows(), a.columns(), Panel.of(a), b);
    }

    /**
     * Aᵀ B, without forming the transpose.
     *
     * @param a k × m
     * @param b k × n
     * @return a new m × n matrix
     * @throws IllegalArgumentException if their numbers of rows differ
     */
    public static Matrix transposeMultiply(Matrix a, Matrix b) {
        return product(a.columns(), a.rows(), Panel.of(a).transposed(), b);
    }

    /**
     * Aᵀ A.
     *
     * @param a m × n
     * @return a new n × n matrix of the inner products of its columns
     */
    public static Matrix gram(Matrix a) {
        return transposeMultiply(a, a);
    }

    private static Matrix product(int rows, int depth, Panel a, Matrix b) {
        if (depth != b.rows()) {
            throw new IllegalArgumentException("a " + rows + "x" + depth + " matrix cannot multiply " + b);
        }
        Matrix result = Matrix.zeros(rows, b.columns());
        for (int i = 0; i < rows; i += ROW_BLOCK) {
            for (int k = 0; k < depth; k += DEPTH_BLOCK) {
                Kernels.best()
                        .multiply(
                                Math.min(ROW_BLOCK, rows - i),
                                b.columns(),
                                Math.min(DEPTH_BLOCK, depth - k),
                                a.from(i, k),
                                Panel.of(b).from(k, 0),
                                Panel.of(result).from(i, 0));
            }
        }
        return result;
    }

    /**
     * Multiplies each fibre of a mode by the transpose of a factor, whose number of columns becomes that mode's size.
     *
     * @param tensor read in place
     * @param mode the one to multiply
     * @param factor with a row for each index of that mode, and one or more columns, which need not be orthonormal
     * @param parallel the threads; a small product does not use them all
     * @return a new tensor, with the other modes' sizes unchanged
     * @throws IllegalArgumentException if the factor has another number of rows
     * @throws dev.polyad.InvalidInputException if there is no such mode, or the factor has no column
     */
    public static DenseTensor project(DenseTensor tensor, int mode, Matrix factor, Parallel parallel) {
        return ModeProducts.project(Cells.of(tensor), mode, factor, Kernels.best(), parallel);
    }

    /**
     * A₍ₙ₎ B₍ₙ₎ᵀ for two tensors that agree in every other mode, without unfolding either.
     *
     * @param a its indices in that mode are the result's rows
     * @param b its indices in that mode are the result's columns; it may be {@code a} itself
     * @param mode n, the one that is not summed over
     * @param parallel the threads; the result's last bits may depend on their number
     * @return a new matrix of the inner products of the two tensors' slices
     * @throws IllegalArgumentException if the shapes differ in another mode
     * @throws dev.polyad.InvalidInputException if either has no such mode
     */
    public static Matrix unfoldingProduct(DenseTensor a, DenseTensor b, int mode, Parallel parallel) {
        return ModeProducts.unfoldingProduct(Cells.of(a), Cells.of(b), mode, Kernels.best(), parallel);
    }
}
