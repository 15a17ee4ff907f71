package dev.polyad.testkit;

import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;

/** Slow, plain versions of what backends and solvers compute, to test them against. */
public final class Reference {
    private Reference() {}

    /** The MTTKRP, cell by cell, skipping missing cells. */
    public static Matrix mttkrp(DenseTensor tensor, int mode, Matrix... factors) {
        Shape shape = tensor.shape();
        Matrix result = Matrix.zeros(shape.size(mode), factors[0].columns());
        for (long cell = 0; cell < shape.cells(); cell++) {
            int[] index = shape.index(cell);
            for (int r = 0; r < result.columns() && !Double.isNaN(tensor.getFlat(cell)); r++) {
                double term = tensor.getFlat(cell);
                for (int other = 0; other < factors.length; other++) {
                    term *= other == mode ? 1 : factors[other].get(index[other], r);
                }
                result.set(index[mode], r, result.get(index[mode], r) + term);
            }
        }
        return result;
    }

    /** ‖X − model‖ / ‖X‖ over the observed cells. */
    public static double relativeError(DenseTensor tensor, Model model) {
        DenseTensor fitted = model.reconstruct();
        double residual = 0;
        double norm = 0;
        for (long cell = 0; cell < tensor.shape().cells(); cell++) {
            double value = tensor.getFlat(cell);
            if (!Double.isNaN(value)) {
                residual = Math.hypot(residual, value - fitted.getFlat(cell));
                norm = Math.hypot(norm, value);
            }
        }
        return residual / norm;
    }
}
