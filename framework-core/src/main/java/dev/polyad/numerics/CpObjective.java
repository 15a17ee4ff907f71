package dev.polyad.numerics;

import dev.polyad.core.internal.dense.TallProducts;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.GramCurvature;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;

/**
 * The cost of a CP model on an operator, Σ w·(x − m)² / Σ w·x², and its derivatives. A model whose factors are tied
 * or repeated can use it too, through the chain rule. Not thread-safe.
 */
public final class CpObjective {
    private static final double ROUNDING = 1e-15;

    /** The cheap form of the cost is used where its rounding error is below this share of it. */
    private static final double NEGLIGIBLE = 5e-11;

    /** Otherwise it is used while it, and its change, stand far above that error. */
    private static final double MARGIN = 1e3;

    private static final int CHECK_INTERVAL = 8;

    private final TensorOperator operator;
    private final Parallel parallel;
    private final Map<Integer, Matrix> sources = new HashMap<>();
    private final Map<Integer, Matrix> grams = new HashMap<>();
    private final Map<Integer, Matrix> pairs = new HashMap<>();
    private double lastCost = Double.POSITIVE_INFINITY;
    private int linearizations;
    private boolean approximationHolds;

    /** The objective on an operator. */
    public CpObjective(TensorOperator operator, Parallel parallel) {
        this.operator = operator;
        this.parallel = parallel;
    }

    TensorOperator operator() {
        return operator;
    }

    /** The least-squares problem of one mode with the others fixed. It is not divided by the data's norm. */
    public NormalEquations normalEquations(int mode, Matrix[] factors) {
        Matrix mttkrp = Matrix.zeros(factors[mode].rows(), factors[mode].columns());
        operator.mttkrp(mode, factors, mttkrp);
        return operator.weights()
                .map(weights -> weighted(weights, mode, factors, mttkrp))
                .orElseGet(() -> normalEquations(mode, factors, mttkrp));
    }

    /** The problem of one mode of complete, unweighted data, from an MTTKRP already in hand. */
    public NormalEquations normalEquations(int mode, Matrix[] factors, Matrix mttkrp) {
        return NormalEquations.of(gramProduct(factors, mode), mttkrp);
    }

    /** The cost. It is accurate down to rounding in the cells: near zero, the residual is taken cell by cell. */
    public double cost(Matrix[] factors) {
        return cost(factors, 0, normalEquations(0, factors));
    }

    /** The cost from one mode's problem, usually without a pass over the tensor. Only that mode may have changed since. */
    public double cost(Matrix[] factors, int mode, NormalEquations problem) {
        Matrix factor = factors[mode];
        double inner = factor.dot(problem.rightHandSide());
        Matrix own = gram(mode, factor);
        double model = problem.isShared() ? own.dot(problem.gram(0)) : factor.dot(problem.gradient(factor)) + inner;
        double estimate = 1 + (model - 2 * inner) / operator.squaredNorm();
        // Terms that cancel each other magnify the rounding.
        double size = 0;
        double meanDiagonal = Math.max(0, problem.meanDiagonal());
        for (int r = 0; r < own.rows(); r++) {
            size += own.get(r, r) * (problem.isShared() ? problem.gram(0).get(r, r) : meanDiagonal);
        }
        double noise = ROUNDING * (1 + size / operator.squaredNorm());
        boolean trusted = noise < NEGLIGIBLE * estimate
                || (estimate > MARGIN * MARGIN * noise && Math.abs(estimate - lastCost) > MARGIN * noise);
        lastCost = trusted ? estimate : operator.squaredResidual(factors) / operator.squaredNorm();
        return lastCost;
    }

    /**
     * Roughly what one sweep of alternating least squares costs, as in {@link TensorOperator#work}.
     *
     * @since 1.1
     */
    public double sweepWork(int rank) {
        double rows = Arrays.stream(operator.shape().sizes()).asDoubleStream().sum();
        double rowGrams = operator.weights()
                .map(weights -> weights.work(rank * (rank + 1) / 2) + rows * rank * rank * (60.0 + 3 * rank))
                .orElse(0.0);
        return operator.work(rank) + rowGrams + 3 * GramCurvature.work(operator.shape(), rank);
    }

    /** The gradient of the cost, one matrix per mode. */
    public Matrix[] gradient(Matrix[] factors) {
        Matrix[] gradient = new Matrix[factors.length];
        for (int mode = 0; mode < factors.length; mode++) {
            gradient[mode] = normalEquations(mode, factors).gradient(factors[mode]);
            gradient[mode].scale(2 / operator.squaredNorm());
        }
        return gradient;
    }

    /** The Gauss-Newton model of the cost at these factors, on vectors laid out by {@link #flatten}. */
    public LevenbergMarquardt.Linearization linearize(Matrix[] factors) {
        return new CpLinearization(this, factors);
    }

    /**
     * The cost along a path of factors, as a polynomial in the step (Rajih, Comon and Harshman 2008).
     *
     * @param degree the degree of the model in the step: the order for a straight line, twice that for squared factors
     * @param reach a step that changes the factors by about their own size; the path is sampled within it
     */
    public double[] polynomial(DoubleFunction<Matrix[]> path, int degree, double reach) {
        int rank = path.apply(0)[0].columns();
        Matrix mttkrp = Matrix.zeros(operator.shape().size(0), rank);
        double[] inner = Polynomials.interpolate(degree, t -> {
            Matrix[] factors = path.apply(t * reach);
            operator.mttkrp(0, factors, mttkrp);
            return mttkrp.dot(factors[0]);
        });
        double[] cost = Polynomials.interpolate(2 * degree, t -> squaredModelNorm(path.apply(t * reach)));
        // Rounding in the high coefficients could fake a deep minimum far away; this much on the last outweighs it.
        cost[2 * degree] += ROUNDING
                * StrictMath.pow(4, degree)
                * Arrays.stream(cost).map(Math::abs).max().orElseThrow();
        double power = operator.squaredNorm();
        for (int k = 0; k < cost.length; k++) {
            cost[k] = (cost[k] - (k <= degree ? 2 * inner[k] : 0)) / power;
            power *= reach;
        }
        cost[0] += 1;
        return cost;
    }

    private double squaredModelNorm(Matrix[] factors) {
        if (operator.weights().isEmpty()) {
            return Arrays.stream(gramProduct(factors, -1).data()).sum();
        }
        Matrix zero = Matrix.zeros(factors[0].rows(), factors[0].columns());
        return factors[0].dot(
                weighted(operator.weights().get(), 0, factors, zero).gradient(factors[0]));
    }

    /** The entrywise product of the factors' Gram matrices, leaving out one mode. */
    Matrix gramProduct(Matrix[] factors, int skipped) {
        int rank = factors[0].columns();
        Matrix product = Matrix.zeros(rank, rank);
        Arrays.fill(product.data(), 1);
        for (int mode = 0; mode < factors.length; mode++) {
            if (mode != skipped) {
                product = Matrices.hadamard(product, gram(mode, factors[mode]));
            }
        }
        return product;
    }

    private Matrix gram(int mode, Matrix factor) {
        forgetIfChanged(mode, factor);
        return grams.computeIfAbsent(mode, unused -> TallProducts.gram(factor, Kernels.best(), parallel));
    }

    private void forgetIfChanged(int mode, Matrix factor) {
        Matrix source = sources.get(mode);
        if (source == null || source.columns() != factor.columns()) {
            sources.put(mode, factor.copy());
        } else if (!Arrays.equals(source.data(), factor.data())) {
            source.assign(factor);
        } else {
            return;
        }
        grams.remove(mode);
        pairs.remove(mode);
    }

    /** The last answer of a test of the approximate Gauss-Newton matrix, which is repeated at intervals. */
    boolean approximationHolds(BooleanSupplier test) {
        if (linearizations++ % CHECK_INTERVAL == 0) {
            approximationHolds = test.getAsBoolean();
        }
        return approximationHolds;
    }

    /** Entry (r, s) of a row's Gram matrix is the MTTKRP of W with the products of columns r and s. */
    private NormalEquations weighted(TensorOperator weights, int mode, Matrix[] factors, Matrix mttkrp) {
        int rank = factors[0].columns();
        Memory.require((long) factors[mode].rows() * rank * rank * 2, "a weighted fit of rank " + rank);
        Matrix packed = Matrix.zeros(factors[mode].rows(), rank * (rank + 1) / 2);
        Matrix[] products = new Matrix[factors.length];
        for (int other = 0; other < factors.length; other++) {
            Matrix factor = factors[other];
            forgetIfChanged(other, factor);
            products[other] = other == mode ? packed : pairs.computeIfAbsent(other, unused -> columnPairs(factor));
        }
        weights.mttkrp(mode, products, packed);
        boolean shared = weights instanceof WeightOperator own && own.isSameAlong(mode);
        double[][] rowGrams = new double[shared ? 1 : packed.rows()][];
        for (int i = 0; i < rowGrams.length; i++) {
            rowGrams[i] = unpacked(packed.data(), i * packed.columns(), rank);
        }
        return shared
                ? NormalEquations.of(Matrix.wrap(rank, rank, rowGrams[0]), mttkrp)
                : NormalEquations.perRow(rowGrams, mttkrp);
    }

    private static double[] unpacked(double[] packed, int from, int rank) {
        double[] gram = new double[rank * rank];
        for (int r = 0, at = from; r < rank; r++) {
            for (int s = 0; s <= r; s++) {
                gram[r * rank + s] = packed[at];
                gram[s * rank + r] = packed[at++];
            }
        }
        return gram;
    }

    private static Matrix columnPairs(Matrix factor) {
        int rank = factor.columns();
        Matrix pairs = Matrix.zeros(factor.rows(), rank * (rank + 1) / 2);
        double[] values = factor.data();
        int at = 0;
        for (int row = 0; row < values.length; row += rank) {
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s <= r; s++) {
                    pairs.data()[at++] = values[row + r] * values[row + s];
                }
            }
        }
        return pairs;
    }

    /** The matrices' values, one after another. */
    public static double[] flatten(Matrix[] matrices) {
        double[] vector = Memory.doubles(
                Arrays.stream(matrices).mapToLong(m -> m.data().length).sum(), "the parameters");
        int at = 0;
        for (Matrix matrix : matrices) {
            System.arraycopy(matrix.data(), 0, vector, at, matrix.data().length);
            at += matrix.data().length;
        }
        return vector;
    }

    /** The inverse of {@link #flatten}, into new matrices of the sizes of {@code like}. */
    public static Matrix[] unflatten(double[] vector, Matrix[] like) {
        Matrix[] matrices = new Matrix[like.length];
        int at = 0;
        for (int m = 0; m < like.length; m++) {
            int end = at + like[m].data().length;
            matrices[m] = Matrix.wrap(like[m].rows(), like[m].columns(), Arrays.copyOfRange(vector, at, end));
            at = end;
        }
        return matrices;
    }
}
