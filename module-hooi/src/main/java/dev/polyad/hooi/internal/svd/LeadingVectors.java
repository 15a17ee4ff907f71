package dev.polyad.hooi.internal.svd;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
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

    private static final double TOLERANCE = 1e-9;
    private static final double ROUNDING = 4e-15;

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

    /** Converged vectors. Iteration gives way to the direct method as soon as it promises to cost more. */
    public Singular exact(long seed) {
        double affordable = directCost() / stepCost();
        if (affordable < 4) {
            return direct();
        }
        Matrix basis = step(random(x.rows(), width, seed));
        for (int steps = 1; ; steps++) {
            DenseUnfolding coordinates = x.coordinates(basis);
            Singular ritz = coordinates.svd(width);
            Matrix vectors = Products.multiply(basis, ritz.leading(width));
            Matrix image = Products.multiply(x.timesTransposed(coordinates), ritz.leading(width));
            double[] values = ritz.values();
            double excess = excessResidual(vectors, image, values);
            if (excess <= 1) {
                return new Singular(vectors, values);
            }
            double gainPerStep = 2 * Math.log(values[rank - 1] / values[width - 1]);
            if (steps > affordable || (steps > 1 && Math.log(excess) > affordable * gainPerStep)) {
                return direct();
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
        if (directCost() <= (steps + 0.5) * stepCost()) {
            return direct();
        }
        Matrix basis = random(x.rows(), width, seed);
        for (int i = 0; i < x.rows(); i++) {
            System.arraycopy(
                    start.data(), i * start.columns(), basis.data(), i * width, Math.min(width, start.columns()));
        }
        for (int step = 0; step < steps; step++) {
            basis = step(basis);
        }
        Singular ritz = x.coordinates(basis).svd(rank);
        return new Singular(Products.multiply(basis, ritz.leading(width)), ritz.values());
    }

    /** The cost of one step, in multiply-adds of the kernels. */
    public double stepCost() {
        return 2 * x.work() * Math.max(width, 2 * LANES)
                + SCALAR_COST * width * (2.0 * x.rows() * width + (double) x.columns());
    }

    private double directCost() {
        if (width >= Math.min(x.rows(), x.columns())) {
            return 0;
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
        for (int j = 0; j < rank && values[j] > ROUNDING * values[0]; j++) {
            excess = Math.max(excess, residuals[j] / values[j] / (TOLERANCE * values[j] + ROUNDING * values[0]));
        }
        return excess;
    }
}
