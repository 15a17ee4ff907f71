package dev.polyad.numerics;

import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.Curvature;
import dev.polyad.core.internal.weights.CurvedWeights;
import dev.polyad.core.internal.weights.GramCurvature;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * JᵀWJ of a CP model, preconditioned by the block that each row has with itself. Where the exact product with gaps or weights is
 * costly and they are spread evenly, or the backend has none, W is taken for a product of one number per row and mode, matched to
 * each row's share of the true weight. The gradient is always exact.
 */
final class CpLinearization implements LevenbergMarquardt.Linearization {
    /** An exact product that costs no more than this many approximate ones is always taken. */
    private static final double MOST_WORK_RATIO_FOR_EXACT = 12;

    /** An approximation that is off by less than this share still gains a digit in each step. */
    private static final double APPROXIMATION_TOLERANCE = 0.05;

    private final Matrix[] factors;
    private final NormalEquations[] problems;
    private final double normalizer;
    private final double[] gradient;
    private final Curvature curvature;
    private final RowBlocks blocks;
    private final double productWork;

    CpLinearization(CpObjective objective, Matrix[] current) {
        TensorOperator operator = objective.operator();
        int order = current.length;
        int rank = current[0].columns();
        factors = Arrays.stream(current).map(Matrix::copy).toArray(Matrix[]::new);
        normalizer = 1 / operator.squaredNorm();
        problems = new NormalEquations[order];
        Matrix[] halves = new Matrix[order];
        double[][] rowWeights = new double[order][0];
        for (int mode = 0; mode < order; mode++) {
            problems[mode] = objective.normalEquations(mode, current);
            halves[mode] = problems[mode].gradient(current[mode]);
            halves[mode].scale(normalizer);
            if (operator.weights().isPresent()) {
                rowWeights[mode] = rowWeights(problems[mode], objective.gramProduct(current, mode), order);
            }
        }
        gradient = CpObjective.flatten(halves);
        blocks = new RowBlocks(problems, normalizer);
        Curvature chosen = new GramCurvature(factors, rowWeights, Kernels.best());
        double work = GramCurvature.work(operator.shape(), rank);
        if (operator.weights().orElse(null) instanceof CurvedWeights weights) {
            Curvature exact = weights.curvature(factors);
            Curvature approximate = chosen;
            if (weights.curvatureWork(rank) <= MOST_WORK_RATIO_FOR_EXACT * work
                    || !objective.approximationHolds(() -> isClose(approximate, exact))) {
                chosen = exact;
                work += weights.curvatureWork(rank);
            }
        }
        curvature = chosen;
        productWork = work;
    }

    /** Each row's weight, with the overall level shared equally among the modes. */
    private static double[] rowWeights(NormalEquations problem, Matrix unweighted, int order) {
        double complete = Math.max(Double.MIN_NORMAL, trace(unweighted));
        double mean = Math.max(Double.MIN_NORMAL, problem.meanDiagonal() * unweighted.rows() / complete);
        double level = StrictMath.pow(mean, 1.0 / order);
        double[] weights = new double[problem.rightHandSide().rows()];
        Arrays.setAll(weights, i -> level * Math.max(1e-12, trace(problem.gram(i)) / complete / mean));
        return weights;
    }

    private static double trace(Matrix matrix) {
        double sum = 0;
        for (int r = 0; r < matrix.rows(); r++) {
            sum += matrix.get(r, r);
        }
        return sum;
    }

    /** Compares the two products along the direction that a first step would take. */
    private boolean isClose(Curvature approximate, Curvature exact) {
        UnaryOperator<double[]> inverse = blocks.inverse(1e-9 * curvature(), new boolean[gradient.length]);
        double[] direction = inverse.apply(gradient);
        double[] product = apply(exact, direction);
        double[] difference = apply(approximate, direction);
        Arrays.setAll(difference, i -> difference[i] - product[i]);
        return DampedSystem.dot(difference, inverse.apply(difference))
                <= APPROXIMATION_TOLERANCE
                        * APPROXIMATION_TOLERANCE
                        * DampedSystem.dot(product, inverse.apply(product));
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[] apply(double[] vector) {
        return apply(curvature, vector);
    }

    private double[] apply(Curvature matrix, double[] vector) {
        Matrix[] result = new Matrix[factors.length];
        for (int mode = 0; mode < result.length; mode++) {
            result[mode] = Matrix.zeros(factors[mode].rows(), factors[mode].columns());
        }
        matrix.addProduct(CpObjective.unflatten(vector, factors), result);
        double[] product = CpObjective.flatten(result);
        Matrix.wrap(1, product.length, product).scale(normalizer);
        return product;
    }

    @Override
    public double productWork() {
        return productWork;
    }

    @Override
    public double curvature() {
        return normalizer
                * Arrays.stream(problems)
                        .mapToDouble(NormalEquations::meanDiagonal)
                        .max()
                        .orElseThrow();
    }

    @Override
    public UnaryOperator<double[]> preconditioner(double damping) {
        return preconditioner(damping, new boolean[gradient.length]);
    }

    @Override
    public UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
        return blocks.inverse(damping, held);
    }
}
