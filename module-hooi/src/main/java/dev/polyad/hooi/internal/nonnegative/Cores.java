package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;

/** Products of core-sized tensors, in the calling thread. */
public final class Cores {
    private Cores() {}

    /** Multiplies each fibre of a mode by the transpose of a matrix. */
    public static DenseTensor project(DenseTensor core, int mode, Matrix matrix) {
        return Products.project(core, mode, matrix, Parallel.sequential());
    }

    /** The same in every mode but up to two. A negative number names no mode. */
    public static DenseTensor projectExcept(DenseTensor core, Matrix[] matrices, int skipped, int alsoSkipped) {
        DenseTensor result = core;
        for (int mode = 0; mode < matrices.length; mode++) {
            if (mode != skipped && mode != alsoSkipped) {
                result = project(result, mode, matrices[mode]);
            }
        }
        return result;
    }

    /** The same in every mode. */
    public static DenseTensor project(DenseTensor core, Matrix[] matrices) {
        return projectExcept(core, matrices, -1, -1);
    }

    /** The inner products of two tensors' slices in a mode. */
    public static Matrix sliceProducts(DenseTensor a, DenseTensor b, int mode) {
        return Products.unfoldingProduct(a, b, mode, Parallel.sequential());
    }

    /** The values as one row, which shares them. */
    public static Matrix flat(DenseTensor core) {
        double[] values = core.blockAt(0);
        return Matrix.wrap(1, Math.toIntExact(core.shape().cells()), values);
    }
}
