package dev.polyad.hooi.internal.svd;

import dev.polyad.InvalidInputException;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * The leading left singular vectors of an unfolding, by subspace iteration (Halko, Martinsson and Tropp 2011) or by a
 * direct decomposition, whichever costs less.
 */
public final class LeadingVectors {
    private static final int OVERSAMPLING = 3;
    private static final int LANES = 8;

    /** What a multiply-add in a plain loop costs, in those of the kernels. */
    private static final double SCALAR_COST = 30;

    /** A sparse or filled unfolding with more cells than this is never stored in full. */
    private static final double MOST_DENSE_CELLS = 1 << 23;

    private static final int MOST_SPARSE_RANK = 200;
    private static final int MOST_SPARSE_STEPS = 100;
    private static final double TOLERANCE = 1e-9;
    private static final double VALUE_ROUNDING = 4e-15;
    private static final double SUM_ROUNDING = 1e-12;

    private final Unfolding x;
    private final int rank;
    private final int width;

    /** Prepares to find {@code rank} vectors. */
    public LeadingVectors(Unfolding x, int rank) {
        this.x = x;
        this.rank = rank;
        this.width = Math.min(x.rows(), (rank + OVERSAMPLING + LANES - 1) / LANES * LANES);
    }

    /** A matrix of entries uniform about zero. */
    public static Matrix random(int rows, int columns, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix matrix = Matrix.zeros(rows, columns);
        double[] values = matrix.data();
        for (int i = 0; i < values.length; i++) {
            values[i] = random.nextDouble() - 0.5;
        }
        return matrix;
    }

    /** The fewest leading vectors that leave out no more than a given sum of squares. */
    public static Matrix discarding(double allowance, Unfolding x, long seed) {
        int side = (int) Math.min(x.rows(), x.columns());
        double total = x.squaredNorm();
        for (int count = Math.min(side, LANES - OVERSAMPLING); ; count = Math.min(side, 2 * count + OVERSAMPLING)) {
            LeadingVectors leading = new LeadingVectors(x, count);
            Optional<Singular> iterated = leading.iterate(seed);
            Singular singular = iterated.orElseGet(() -> x.dense().svd(side));
            double[] values = singular.values();
            int rank = iterated.isPresent() ? count : side;
            // The sum's rounding hides a tiny remainder, which the next singular value then bounds.
            double kept = Arrays.stream(values, 0, rank).map(v -> v * v).sum();
            double discarded = Math.min(
                    Math.max(0, total - kept) + SUM_ROUNDING * total,
                    (side - rank) * values[rank - 1] * values[rank - 1]);
            if (discarded <= allowance) {
                for (; rank > 1 && discarded + values[rank - 1] * values[rank - 1] <= allowance; rank--) {
                    discarded += values[rank - 1] * values[rank - 1];
                }
                return singular.leading(rank);
            }
            // No later vector takes more than the last one did.
            double needed = rank + (discarded - allowance) / (values[rank - 1] * values[rank - 1]);
            if (needed > MOST_SPARSE_RANK && leading.directCost() == Double.POSITIVE_INFINITY) {
                throw new InvalidInputException("the target error would need more than " + MOST_SPARSE_RANK
                        + " components in a mode of this large sparse tensor; give a rank or a higher target");
            }
        }
    }

    /** Converged vectors. Iteration gives way to the direct method as soon as it promises to cost more. */
    public Singular exact(long seed) {
        return iterate(seed).orElseGet(this::direct);
    }

    private Optional<Singular> iterate(long seed) {
        double affordable = directCost() / stepCost();
        if (affordable < 4) {
            return Optional.empty();
        }
        Matrix basis = step(random(x.rows(), width, seed));
        for (int steps = 1; ; steps++) {
            DenseUnfolding coordinates = x.coordinates(basis);
            Singular ritz = coordinates.svd(width);
            Matrix vectors = Products.multiply(basis, ritz.leading(width));
            Matrix image = Products.multiply(x.timesTransposed(coordinates), ritz.leading(width));
            double[] values = ritz.values();
            double excess = excessResidual(vectors, image, values);
            if (excess <= 1 || (steps >= MOST_SPARSE_STEPS && affordable == Double.POSITIVE_INFINITY)) {
                return Optional.of(new Singular(vectors, values, excess <= 1));
            }
            double gainPerStep = 2 * Math.log(values[rank - 1] / values[width - 1]);
            if (steps > affordable || (steps > 1 && Math.log(excess) > affordable * gainPerStep)) {
                return Optional.empty();
            }
            basis = Factorizations.orthonormalize(image);
        }
    }

    /**
     * Vectors after a fixed number of steps, which capture at least as much of X as the start's first columns do.
     *
     * @param start columns to begin from, to which random ones are added; it may have none
     */
    public Singular improved(Matrix start, int steps, long seed) {
        if (isDirectCheaper(steps)) {
            return direct();
        }
        Matrix basis = subspace(start, steps, seed);
        Singular ritz = x.coordinates(basis).svd(rank);
        return new Singular(Products.multiply(basis, ritz.leading(width)), ritz.values());
    }

    /** Leading vectors, and the tensor multiplied by their transpose. */
    public record Truncated(Matrix vectors, Tensor rest) {}

    /** As {@link #improved} from a random start. The projection comes from the subspace's, which saves a pass over X. */
    public Truncated truncate(int steps, long seed) {
        if (isDirectCheaper(steps)) {
            Matrix vectors = direct().leading(rank);
            return new Truncated(vectors, x.project(vectors));
        }
        Matrix basis = subspace(Matrix.zeros(x.rows(), 0), steps, seed);
        DenseUnfolding coordinates = x.coordinates(basis);
        Matrix rotation = coordinates.svd(rank).leading(rank);
        return new Truncated(Products.multiply(basis, rotation), coordinates.project(rotation));
    }

    private boolean isDirectCheaper(int steps) {
        return directCost() <= (steps + 0.5) * stepCost();
    }

    private Matrix subspace(Matrix start, int steps, long seed) {
        Matrix basis = random(x.rows(), width, seed);
        for (int i = 0; i < x.rows(); i++) {
            System.arraycopy(
                    start.data(), i * start.columns(), basis.data(), i * width, Math.min(width, start.columns()));
        }
        for (int step = 0; step < steps; step++) {
            basis = step(basis);
        }
        return basis;
    }

    /** The cost of one step, in multiply-adds of the kernels. */
    private double stepCost() {
        return 2 * x.work() * Math.max(width, 2 * LANES)
                + SCALAR_COST * width * (2.0 * x.rows() * width + (double) x.columns());
    }

    private double directCost() {
        boolean large = (double) x.rows() * x.columns() > MOST_DENSE_CELLS;
        if (width >= Math.min(x.rows(), x.columns())) {
            return 0;
        }
        if (large && !(x instanceof DenseUnfolding)) {
            return Double.POSITIVE_INFINITY;
        }
        double side = (double) Math.min(x.rows(), x.columns());
        return (double) x.rows() * x.columns() * (side + SCALAR_COST) + 5 * SCALAR_COST * side * side * side;
    }

    private Singular direct() {
        return x.dense().svd(rank);
    }

    /** QR leaves the columns graded, so that from the second step on squaring X loses no small direction. */
    private Matrix step(Matrix basis) {
        return Factorizations.orthonormalize(x.timesTransposed(x.coordinates(basis)));
    }

    /** How far X Xᵀ moves the wanted vectors out of the subspace, as a multiple of what counts as converged. */
    private double excessResidual(Matrix vectors, Matrix image, double[] values) {
        Matrix outside = image.copy();
        outside.add(-1, Products.multiply(vectors, Products.transposeMultiply(vectors, image)));
        double[] residuals = outside.columnNorms();
        double excess = 0;
        for (int j = 0; j < rank && values[j] > VALUE_ROUNDING * values[0]; j++) {
            excess = Math.max(excess, residuals[j] / values[j] / (TOLERANCE * values[j] + VALUE_ROUNDING * values[0]));
        }
        return excess;
    }
}
