package dev.polyad.numerics;

import dev.polyad.core.internal.dense.DenseOperator;
import dev.polyad.core.internal.weights.ColumnPairs;
import dev.polyad.core.internal.weights.CurvedWeights;
import dev.polyad.core.internal.weights.GramCurvature;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Search;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cost of a CP model on an operator, Σ w·(x − m)² / Σ w·x², and its derivatives. A missing cell has weight 0. A
 * model whose factors are tied or repeated can use it too, through the chain rule. Not thread-safe.
 *
 * <p>A model is given as its factors, with the terms' weights multiplied in: one finite matrix for each mode, with a
 * row for each index of that mode and a column for each term. Modes count from 0. Factors are never modified, and may
 * be changed in place between calls, since what is cached is checked against their values.
 *
 * <p>With gaps or weights, each row of a factor may need its own Gram matrix. A method that makes these throws
 * {@link dev.polyad.InvalidInputException} if the heap cannot hold them.
 *
 * @since 1.0
 */
public final class CpObjective {
    private static final double DOUBLE_ROUNDING = 1e-15;

    /** The cheap form of the cost is used where its rounding error is below this share of it. */
    private static final double MOST_ROUNDING_SHARE = 5e-11;

    /** Otherwise it is used while it, and its change, stand far above that error. */
    private static final double ROUNDING_MARGIN = 1e3;

    private static final int CHECK_INTERVAL = 8;

    /** What rounding one entry of a factor to single precision does to the cost. A column's entries average it out. */
    private static final double SINGLE_ROUNDING = 3e-8;

    /** Single precision serves while the cost, and its change, are so many times its rounding. */
    private static final double SINGLE_COST_MARGIN = 1e4;

    private static final double SINGLE_CHANGE_MARGIN = 5;

    private final TensorOperator operator;
    private final Parallel parallel;
    private final FactorGrams grams;
    private double lastCost = Double.POSITIVE_INFINITY;
    private @Nullable TensorOperator single;
    private int linearizations;
    private boolean approximationHolds;

    /**
     * The objective on an operator.
     *
     * @param operator the data, whose squared norm must be above 0; it must stay open, and is never closed here
     * @param parallel the threads for the factors' Gram matrices
     */
    public CpObjective(TensorOperator operator, Parallel parallel) {
        this.operator = operator;
        this.parallel = parallel;
        grams = new FactorGrams(parallel);
    }

    /**
     * An objective for alternating sweeps from a rough start. On a large, complete tensor that its file held in single precision or
     * less, its problems are made in single precision, about twice as fast, until {@link #cost} finds that the cost or its change
     * is too small for that. From then on, and on any other data, it is as this one.
     *
     * @return an objective on the same operator, whose early costs may be off by about 1e-8; this one if that gains nothing
     * @since 1.1
     */
    public CpObjective roughAtFirst() {
        return DenseOperator.inSinglePrecision(operator)
                .map(narrow -> {
                    CpObjective rough = new CpObjective(operator, parallel);
                    rough.single = narrow;
                    return rough;
                })
                .orElse(this);
    }

    TensorOperator operator() {
        return operator;
    }

    /**
     * The least-squares problem of one mode with the others fixed. It is not divided by the data's norm.
     *
     * @param mode the one to solve for
     * @param factors the model; the values of that mode's factor play no part
     * @return a new problem, which takes one MTTKRP of the data; with gaps or weights, its rows may have their own Gram
     *     matrices
     */
    public NormalEquations normalEquations(int mode, Matrix[] factors) {
        Matrix mttkrp = Matrix.zeros(factors[mode].rows(), factors[mode].columns());
        (single == null ? operator : single).mttkrp(mode, factors, mttkrp);
        return operator.weights()
                .map(weights -> weighted(weights, mode, factors, mttkrp))
                .orElseGet(() -> normalEquations(mode, factors, mttkrp));
    }

    /**
     * The problem of one mode of complete, unweighted data, from an MTTKRP already in hand. The operator's weights are
     * ignored.
     *
     * @param mode the one to solve for
     * @param factors the model; the values of that mode's factor play no part
     * @param mttkrp of that mode with these factors; it becomes the right-hand side, and is not copied
     * @return a problem with one Gram matrix for all rows
     */
    public NormalEquations normalEquations(int mode, Matrix[] factors, Matrix mttkrp) {
        return NormalEquations.of(gramProduct(factors, mode), mttkrp);
    }

    /**
     * The cost. It is accurate down to rounding in the cells: near zero, the residual is taken cell by cell.
     *
     * @param factors the model
     * @return the squared relative error, as from {@link #cost(Matrix[], int, NormalEquations)} with a new problem of
     *     mode 0
     */
    public double cost(Matrix[] factors) {
        return cost(factors, 0, normalEquations(0, factors));
    }

    /**
     * The cost from one mode's problem, usually without a pass over the tensor. Only that mode may have changed since.
     *
     * <p>The shortcut is taken where its estimated rounding error is below 5e-11 of the cost, or below both 1e-6 of the
     * cost and 1e-3 of its change since the last call. Otherwise the residual is taken cell by cell.
     *
     * @param factors the model
     * @param mode that of the problem
     * @param problem as from {@link #normalEquations(int, Matrix[])}, neither damped nor rescaled
     * @return the squared relative error
     */
    public double cost(Matrix[] factors, int mode, NormalEquations problem) {
        Matrix factor = factors[mode];
        double inner = factor.dot(problem.rightHandSide());
        Matrix own = grams.gram(mode, factor);
        double model = problem.isShared() ? own.dot(problem.gram(0)) : factor.dot(problem.gradient(factor)) + inner;
        double estimate = 1 + (model - 2 * inner) / operator.squaredNorm();
        // Terms that cancel each other magnify the rounding.
        double size = 0;
        double meanDiagonal = Math.max(0, problem.meanDiagonal());
        for (int r = 0; r < own.rows(); r++) {
            size += own.get(r, r) * (problem.isShared() ? problem.gram(0).get(r, r) : meanDiagonal);
        }
        double noise = DOUBLE_ROUNDING * (1 + size / operator.squaredNorm());
        boolean trusted = noise < MOST_ROUNDING_SHARE * estimate
                || (estimate > ROUNDING_MARGIN * ROUNDING_MARGIN * noise
                        && Math.abs(estimate - lastCost) > ROUNDING_MARGIN * noise);
        if (single != null) {
            double rounding = noise
                    / DOUBLE_ROUNDING
                    * SINGLE_ROUNDING
                    / Math.sqrt(Arrays.stream(operator.shape().sizes()).min().orElseThrow());
            trusted = estimate > SINGLE_COST_MARGIN * rounding
                    && Math.abs(estimate - lastCost) > SINGLE_CHANGE_MARGIN * rounding;
            single = trusted ? single : null;
        }
        lastCost = trusted ? estimate : operator.squaredResidual(factors) / operator.squaredNorm();
        return lastCost;
    }

    /**
     * Roughly what one sweep of alternating least squares costs, as in {@link TensorOperator#work}.
     *
     * @param rank the number of terms
     * @return multiply-adds, including the rows' own Gram matrices where there are gaps or weights
     * @since 1.1
     */
    public double sweepWork(int rank) {
        double rows = Arrays.stream(operator.shape().sizes()).asDoubleStream().sum();
        double rowGrams = operator.weights()
                .map(weights -> weights.work(ColumnPairs.count(rank)) + rows * rank * rank * (60.0 + 3 * rank))
                .orElse(0.0);
        return operator.work(rank) + rowGrams + 3 * GramCurvature.work(operator.shape(), rank);
    }

    /**
     * The most that one product with the matrix of {@link #linearize} costs, as in {@link TensorOperator#work}.
     *
     * @param rank the number of terms
     * @return multiply-adds
     * @since 1.1
     */
    public double productWork(int rank) {
        return GramCurvature.work(operator.shape(), rank)
                + (operator.weights().orElse(null) instanceof CurvedWeights weights ? weights.curvatureWork(rank) : 0);
    }

    /**
     * The gradient of the cost, which takes an MTTKRP in each mode.
     *
     * @param factors the model
     * @return a new matrix for each mode, of its factor's size
     */
    public Matrix[] gradient(Matrix[] factors) {
        Matrix[] gradient = new Matrix[factors.length];
        for (int mode = 0; mode < factors.length; mode++) {
            gradient[mode] = normalEquations(mode, factors).gradient(factors[mode]);
            gradient[mode].scale(2 / operator.squaredNorm());
        }
        return gradient;
    }

    /**
     * For each term, how much the cost would rise without it, if the one factor that makes up for it best were fitted
     * again. A term that repeats or cancels another, has vanished or lies in the gaps is hardly missed.
     *
     * @param factors the model, which is taken to be at a minimum: the data's values are used only through their norm
     * @return a value of 0 or more for each term, in the units of the cost
     * @since 1.1
     */
    public double[] termLosses(Matrix[] factors) {
        int rank = factors[0].columns();
        double[] losses = new double[rank];
        Arrays.fill(losses, Double.POSITIVE_INFINITY);
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix unused = factors[mode];
            NormalEquations problem = operator.weights().isPresent()
                    ? weighted(operator.weights().get(), mode, factors, unused)
                    : normalEquations(mode, factors, unused);
            double[] ofMode = problem.columnLosses(factors[mode]);
            Arrays.setAll(losses, r -> Math.min(losses[r], ofMode[r] / operator.squaredNorm()));
        }
        return losses;
    }

    /**
     * For each term, its weighted sum of squares over its plain one: without weights, the share that is not in gaps.
     *
     * @param factors the model
     * @return a value for each term, which weights above 1 can raise above 1; it is 1 for a term that is zero, and for
     *     complete, unweighted data
     * @since 1.1
     */
    public double[] observedShares(Matrix[] factors) {
        int last = factors.length - 1;
        Matrix plain = gramProduct(factors, -1);
        double[] shares = new double[plain.rows()];
        Arrays.fill(shares, 1);
        operator.weights().ifPresent(weights -> {
            Matrix[] squares = Arrays.stream(factors)
                    .map(factor -> Matrices.hadamard(factor, factor))
                    .toArray(Matrix[]::new);
            Matrix sums = squares[last].copy();
            weights.mttkrp(last, squares, sums);
            Matrix observed = Products.transposeMultiply(sums, squares[last]);
            Arrays.setAll(shares, r -> plain.get(r, r) > 0 ? observed.get(r, r) / plain.get(r, r) : 1);
        });
        return shares;
    }

    /**
     * How much the cost must rise for any model of lower rank, for {@link Search#dominance}. No model of lower rank is
     * nearer to this one than the last singular value of any of its unfoldings, so that is taken; but no more than any
     * of {@link #termLosses}, which see the gaps.
     *
     * <p>The unfoldings tried have one mode, or the first few, along their rows. With gaps or weights the squared
     * singular value is multiplied by the root mean square of the weights, so the result is an estimate.
     *
     * @param factors the model, which is taken to be at a minimum
     * @return 0 or more, in the units of the cost; 0, up to rounding, if no such unfolding has as high a rank as the
     *     model
     * @throws dev.polyad.PluginException if a factor is not finite
     * @since 1.1
     */
    public double weakestPart(Matrix[] factors) {
        int order = factors.length;
        Matrix[] unit = CpModel.of(factors).normalized().factorsWithWeightsIn(0);
        double largest = 0;
        for (int from = 0; from < order; from++) {
            for (int to = from + 1; to <= (from == 0 ? order - 1 : from + 1); to++) {
                largest = Math.max(largest, lastSquaredSingularValue(unit, from, to));
            }
        }
        double meanWeight = operator.weights()
                .map(w -> Math.sqrt(w.squaredNorm() / w.shape().cells()))
                .orElse(1.0);
        return Math.min(
                largest * meanWeight / operator.squaredNorm(),
                Arrays.stream(termLosses(factors)).min().orElseThrow());
    }

    /** Of the unfolding that has the modes {@code from} to {@code to} along its rows. */
    private double lastSquaredSingularValue(Matrix[] factors, int from, int to) {
        int rank = factors[0].columns();
        Matrix[] sides = {
            grams.product(factors, mode -> from <= mode && mode < to),
            grams.product(factors, mode -> mode < from || to <= mode)
        };
        Factorizations.Spectrum first = Factorizations.eigen(sides[0]);
        Matrix root = first.left();
        root.scaleColumns(Arrays.stream(first.values())
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray());
        double[] squares = Factorizations.eigen(Products.transposeMultiply(root, Products.multiply(sides[1], root)))
                .values();
        return Math.max(0, squares[rank - 1] - rank * DOUBLE_ROUNDING * squares[0]);
    }

    /**
     * The MTTKRP of the weighted residual W∘(X − model) with other factors, from which a power method finds the term
     * that the model lacks most. That mode's probe gives only the size.
     *
     * @param mode that of the result
     * @param factors the model
     * @param probes a matrix for each mode, with its factor's rows; all have the same number of columns, which need not
     *     be the rank
     * @return a new matrix of the size of {@code probes[mode]}, not divided by the data's norm
     * @since 1.1
     */
    public Matrix residualMttkrp(int mode, Matrix[] factors, Matrix[] probes) {
        int rank = factors[0].columns();
        int count = probes[0].columns();
        Matrix result = probes[mode].copy();
        operator.mttkrp(mode, probes, result);
        if (operator.weights().isEmpty()) {
            Matrix overlaps = IntStream.range(0, probes.length)
                    .filter(other -> other != mode)
                    .mapToObj(other -> Products.transposeMultiply(factors[other], probes[other]))
                    .reduce(Matrices::hadamard)
                    .orElseThrow();
            result.add(-1, Products.multiply(factors[mode], overlaps));
            return result;
        }
        Matrix[] crossed = new Matrix[factors.length];
        Arrays.setAll(
                crossed,
                other -> Matrices.khatriRao(probes[other].transpose(), factors[other].transpose())
                        .transpose());
        Matrix overlaps = crossed[mode];
        operator.weights().get().mttkrp(mode, crossed, overlaps);
        for (int at = 0; at < result.data().length; at++) {
            for (int r = 0; r < rank; r++) {
                result.data()[at] -=
                        overlaps.data()[at * rank + r] * factors[mode].data()[at / count * rank + r];
            }
        }
        return result;
    }

    /**
     * The Gauss-Newton model of the cost at these factors, on vectors laid out by {@link #flatten}.
     *
     * <p>The gradient is always exact. With gaps or weights, the matrix is approximate where the backend has no exact
     * product, or where that product is dear and the approximation is within 5% of it along one direction. That test is
     * repeated at every eighth call that needs it.
     *
     * @param factors the model; they are copied
     * @return the linearization, which later changes to the factors do not affect
     */
    public LevenbergMarquardt.Linearization linearize(Matrix[] factors) {
        return new CpLinearization(this, factors);
    }

    /**
     * The cost along a path of factors, as a polynomial in the step (Rajih, Comon and Harshman 2008). The last
     * coefficient is raised a little, so that rounding cannot fake a deep minimum far away.
     *
     * @param path gives the factors at a step, which may be negative; it is called about 3·{@code degree} times
     * @param degree the degree of the model in the step: the order for a straight line, twice that for squared factors
     * @param reach a step above 0 that changes the factors by about their own size; the path is sampled within it
     * @return 2·{@code degree} + 1 coefficients with the constant first, as {@link Polynomials#argmin} takes them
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
        // Rounding in the high coefficients could create a false distant minimum; adding this to the last one removes
        // it.
        cost[2 * degree] += DOUBLE_ROUNDING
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
        return grams.product(factors, mode -> mode != skipped);
    }

    /** The last answer of a test of the approximate Gauss-Newton matrix, which is repeated at intervals. */
    boolean approximationHolds(BooleanSupplier test) {
        if (linearizations++ % CHECK_INTERVAL == 0) {
            approximationHolds = test.getAsBoolean();
        }
        return approximationHolds;
    }

    private NormalEquations weighted(TensorOperator weights, int mode, Matrix[] factors, Matrix mttkrp) {
        int rank = factors[0].columns();
        Memory.require((long) factors[mode].rows() * rank * rank * 2, "a weighted fit of rank " + rank);
        OptionalInt same = weights instanceof WeightOperator own ? own.sameAlong() : OptionalInt.empty();
        boolean shared = same.orElse(-1) == mode;
        Matrix packed = Matrix.zeros(shared ? 1 : factors[mode].rows(), ColumnPairs.count(rank));
        Matrix[] products = new Matrix[factors.length];
        for (int other = 0; other < factors.length; other++) {
            products[other] = other == mode
                    ? packed
                    : other == same.orElse(-1)
                            ? ColumnPairs.pack(grams.gram(other, factors[other]))
                            : grams.pairs(other, factors[other]);
        }
        if (same.isPresent()) {
            ((WeightOperator) weights).addMttkrpOfOneSlice(mode, products, packed);
        } else {
            weights.mttkrp(mode, products, packed);
        }
        double[][] rowGrams = new double[packed.rows()][];
        for (int i = 0; i < rowGrams.length; i++) {
            rowGrams[i] = ColumnPairs.unpack(packed, i, rank);
        }
        return shared
                ? NormalEquations.of(Matrix.wrap(rank, rank, rowGrams[0]), mttkrp)
                : NormalEquations.perRow(rowGrams, mttkrp);
    }

    /**
     * Lays matrices out as one vector.
     *
     * @param matrices of any sizes
     * @return a copy of their row-major values, one matrix after another
     * @throws dev.polyad.InvalidInputException if the heap, or one array, cannot hold them
     */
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

    /**
     * The inverse of {@link #flatten}.
     *
     * @param vector as many values as {@code like} holds in all, which is not checked; they are copied
     * @param like gives only the sizes
     * @return new matrices of those sizes
     */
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
