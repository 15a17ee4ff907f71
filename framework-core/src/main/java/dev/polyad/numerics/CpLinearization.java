package dev.polyad.numerics;

import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * JᵀJ of a CP model from the factors' Gram matrices alone (Tomasi and Bro 2006; Sorber, Van Barel and De Lathauwer
 * 2013), preconditioned by its diagonal blocks. With weights the gradient is exact, and JᵀJ is that of a weight which
 * is a product of one number per row and mode, matched to each row's share of the true weight.
 */
final class CpLinearization implements LevenbergMarquardt.Linearization {
    private final Matrix[] factors;
    private final Matrix[][] gramProducts;
    private final double[][] rowScales;
    private final double[] gradient;
    private final double normalizer;

    CpLinearization(CpObjective objective, Matrix[] current) {
        int order = current.length;
        normalizer = 1 / objective.operator().squaredNorm();
        rowScales = new double[order][0];
        Matrix[] halves = new Matrix[order];
        for (int mode = 0; mode < order; mode++) {
            NormalEquations problem = objective.normalEquations(mode, current);
            halves[mode] = problem.gradient(current[mode]);
            halves[mode].scale(normalizer);
            if (!problem.isShared()) {
                rowScales[mode] = rowScales(problem, objective.gramProduct(current, mode, mode), order);
            }
        }
        gradient = CpObjective.flatten(halves);
        factors = new Matrix[order];
        Arrays.setAll(factors, mode -> scaleRows(mode, current[mode].copy(), 1));
        gramProducts = new Matrix[order][order];
        for (int n = 0; n < order; n++) {
            for (int m = 0; m <= n; m++) {
                gramProducts[n][m] = objective.gramProduct(factors, n, m);
                gramProducts[n][m].scale(normalizer);
                gramProducts[m][n] = gramProducts[n][m];
            }
        }
    }

    /** The square root of each row's weight, with the overall level shared equally among the modes. */
    private static double[] rowScales(NormalEquations problem, Matrix unweighted, int order) {
        double complete = Math.max(Double.MIN_NORMAL, trace(unweighted));
        double mean = Math.max(Double.MIN_NORMAL, problem.meanDiagonal() * unweighted.rows() / complete);
        double level = StrictMath.pow(mean, 1.0 / order);
        double[] scales = new double[problem.rightHandSide().rows()];
        Arrays.setAll(scales, i -> Math.sqrt(level * Math.max(1e-12, trace(problem.gram(i)) / complete / mean)));
        return scales;
    }

    private static double trace(Matrix matrix) {
        double sum = 0;
        for (int r = 0; r < matrix.rows(); r++) {
            sum += matrix.get(r, r);
        }
        return sum;
    }

    /** Multiplies the rows, in place, by their scales or by a power of them. */
    private Matrix scaleRows(int mode, Matrix matrix, int power) {
        int rank = matrix.columns();
        for (int i = 0; i < rowScales[mode].length; i++) {
            double scale = power > 0 ? rowScales[mode][i] : 1 / rowScales[mode][i];
            for (int r = 0; r < rank; r++) {
                matrix.data()[i * rank + r] *= scale;
            }
        }
        return matrix;
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[] apply(double[] vector) {
        Matrix[] direction = CpObjective.unflatten(vector, factors);
        Matrix[] overlaps = new Matrix[factors.length];
        Arrays.setAll(overlaps, m -> Products.transposeMultiply(scaleRows(m, direction[m], 1), factors[m]));
        Matrix[] result = new Matrix[factors.length];
        for (int n = 0; n < factors.length; n++) {
            Matrix coupling = Matrix.zeros(factors[n].columns(), factors[n].columns());
            for (int m = 0; m < factors.length; m++) {
                if (m != n) {
                    coupling.add(1, Matrices.hadamard(gramProducts[n][m], overlaps[m]));
                }
            }
            result[n] = Products.multiply(direction[n], gramProducts[n][n]);
            result[n].add(1, Products.multiply(factors[n], coupling));
            scaleRows(n, result[n], 1);
        }
        return CpObjective.flatten(result);
    }

    @Override
    public double curvature() {
        return IntStream.range(0, factors.length)
                .mapToDouble(n -> trace(gramProducts[n][n]) / factors[n].columns() * meanSquaredScale(n))
                .max()
                .orElseThrow();
    }

    private double meanSquaredScale(int mode) {
        return Arrays.stream(rowScales[mode])
                .map(scale -> scale * scale)
                .average()
                .orElse(1);
    }

    @Override
    public UnaryOperator<double[]> preconditioner(double damping) {
        Matrix[] inverses = new Matrix[factors.length];
        for (int n = 0; n < factors.length; n++) {
            Matrix block = Matrix.identity(factors[n].columns());
            block.scale(damping / meanSquaredScale(n));
            block.add(1, gramProducts[n][n]);
            Matrix root = Factorizations.inverseRoot(block);
            inverses[n] = Products.gram(root.transpose());
        }
        return vector -> {
            Matrix[] parts = CpObjective.unflatten(vector, factors);
            Arrays.setAll(parts, n -> scaleRows(n, Products.multiply(scaleRows(n, parts[n], -1), inverses[n]), -1));
            return CpObjective.flatten(parts);
        };
    }
}
