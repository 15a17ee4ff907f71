package dev.polyad.numerics;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.ModeProducts;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;

/** Matrix and mode products on the SIMD kernels. */
public final class Products {
    private static final int DEPTH_BLOCK = 256;
    private static final int ROW_BLOCK = 240;

    private Products() {}

    /** A B. */
    public static Matrix multiply(Matrix a, Matrix b) {
        return product(a.rows(), a.columns(), Panel.of(a), b);
    }

    /** Aᵀ B. */
    public static Matrix transposeMultiply(Matrix a, Matrix b) {
        return product(a.columns(), a.rows(), Panel.of(a).transposed(), b);
    }

    /** Aᵀ A. */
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

    /** Multiplies each fibre of a mode by the transpose of a factor, whose number of columns becomes that mode's size. */
    public static DenseTensor project(DenseTensor tensor, int mode, Matrix factor, Parallel parallel) {
        return ModeProducts.project(Cells.of(tensor), mode, factor, Kernels.best(), parallel);
    }

    /** A₍ₙ₎ B₍ₙ₎ᵀ for two tensors that agree in every other mode, without unfolding either. */
    public static Matrix unfoldingProduct(DenseTensor a, DenseTensor b, int mode, Parallel parallel) {
        return ModeProducts.unfoldingProduct(Cells.of(a), Cells.of(b), mode, Kernels.best(), parallel);
    }
}
