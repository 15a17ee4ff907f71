package dev.polyad.testkit;

import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;

/**
 * Slow, plain versions of what backends and solvers compute, to test them against. They modify no argument, and know no
 * weights.
 *
 * @since 1.0
 */
public final class Reference {
    private Reference() {}

    /**
     * The MTTKRP, cell by cell, skipping missing cells.
     *
     * @param tensor NaN is missing; for weighted data, multiply the weights in first
     * @param mode that of the result, counted from 0
     * @param factors one for each mode, with a row for each of its indices and a column for each term; the values of
     *     the factor of {@code mode} are not read
     * @return a new matrix, with a row for each index of that mode and a column for each term
     * @throws dev.polyad.InvalidInputException if there is no such mode
     */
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

    /**
     * ‖X − model‖ / ‖X‖ over the observed cells. The model is reconstructed in full.
     *
     * @param tensor X, in which NaN is missing
     * @param model of the same shape, which is not checked
     * @return the ratio of the Frobenius norms; NaN or infinite if no observed cell differs from 0
     */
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
