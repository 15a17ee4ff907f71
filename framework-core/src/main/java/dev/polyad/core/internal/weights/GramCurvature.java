package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;

/**
 * JᵀWJ from the factors' Gram matrices alone (Tomasi and Bro 2006; Sorber, Van Barel and De Lathauwer 2013), for a W
 * that is a product of one number per row and mode.
 */
public final class GramCurvature implements Curvature {
    /** The work of one scalar pass over a factor entry, in multiply-adds of a dense product. */
    private static final double WORK_PER_ENTRY = 150;

    private static final double WORK_PER_CALL = 1e5;

    private final Kernel kernel;
    private final double[][] rowWeights;
    private final Matrix[] weighted;
    private final Matrix[][] gramProducts;

    /**
     * The matrix at some factors.
     *
     * @param rowWeights each mode's numbers; none where they are all 1
     */
    public GramCurvature(Matrix[] factors, double[][] rowWeights, Kernel kernel) {
        int order = factors.length;
        this.kernel = kernel;
        this.rowWeights = rowWeights;
        weighted = new Matrix[order];
        Arrays.setAll(weighted, mode -> weigh(mode, factors[mode]));
        Matrix[] grams = new Matrix[order];
        Arrays.setAll(grams, mode -> overlap(factors[mode], mode));
        gramProducts = new Matrix[order][order];
        for (int n = 0; n < order; n++) {
            for (int m = 0; m <= n; m++) {
                Matrix product = Matrix.zeros(grams[n].rows(), grams[n].rows());
                Arrays.fill(product.data(), 1);
                for (int other = 0; other < order; other++) {
                    product = other == n || other == m ? product : Matrices.hadamard(product, grams[other]);
                }
                gramProducts[n][m] = product;
                gramProducts[m][n] = product;
            }
        }
    }

    /** The work of one product and its preconditioner, as in {@link TensorOperator#work}. */
    public static double work(Shape shape, int rank) {
        return WORK_PER_CALL
                + Arrays.stream(shape.sizes()).asDoubleStream().sum() * rank * (WORK_PER_ENTRY + 6.0 * rank);
    }

    /** The block of a row of weight 1 with itself. */
    public Matrix block(int mode) {
        return gramProducts[mode][mode];
    }

    private Matrix weigh(int mode, Matrix matrix) {
        if (rowWeights[mode].length == 0) {
            return matrix;
        }
        Matrix result = matrix.copy();
        for (int i = 0, at = 0; i < result.rows(); i++) {
            for (int r = 0; r < result.columns(); r++) {
                result.data()[at++] *= rowWeights[mode][i];
            }
        }
        return result;
    }

    private Matrix overlap(Matrix matrix, int mode) {
        int rank = matrix.columns();
        Matrix overlap = Matrix.zeros(rank, rank);
        kernel.multiply(
                rank, rank, matrix.rows(), Panel.of(matrix).transposed(), Panel.of(weighted[mode]), Panel.of(overlap));
        return overlap;
    }

    @Override
    public void addProduct(Matrix[] direction, Matrix[] result) {
        int order = direction.length;
        int rank = direction[0].columns();
        Matrix[] overlaps = new Matrix[order];
        for (int m = 0; m < order; m++) {
            overlaps[m] = overlap(direction[m], m);
        }
        for (int n = 0; n < order; n++) {
            double[] coupling = new double[rank * rank];
            for (int m = 0; m < order; m++) {
                for (int i = 0; m != n && i < coupling.length; i++) {
                    coupling[i] += gramProducts[n][m].data()[i] * overlaps[m].data()[i];
                }
            }
            int rows = direction[n].rows();
            Panel sum = Panel.of(result[n]);
            kernel.multiply(rows, rank, rank, Panel.of(weigh(n, direction[n])), Panel.of(block(n)), sum);
            kernel.multiply(rows, rank, rank, Panel.of(weighted[n]), Panel.rows(coupling, 0, rank), sum);
        }
    }
}
