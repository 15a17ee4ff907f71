package dev.polyad.parafac2.internal;

import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The cost of complete samples as a function of A, H and C alone. Each Pₖ is at its best, which is the solution of a
 * Procrustes problem (Kiers, ten Berge and Bro 1999).
 */
final class ProcrustesProblem implements LevenbergMarquardt.Problem {
    /** A residual with less than this share of a sample's sum of squares is lost in a difference of squares. */
    private static final double CANCELLATION_LIMIT = 1e-4;

    /** A score of 0 leaves a column of Pₖ open. This share of the sample's largest points it where the score could grow. */
    private static final double ZERO_SCORE_FILL = 1e-13;

    private final List<Matrix> slices;
    private final double[] squares;
    private final Factors sizes;
    private final Parallel parallel;

    /** Each sample's last singular vectors, which the next ones are found from. */
    private final Matrix[] bases;

    private @Nullable Point best;

    /** Factors, with the transposes of their Pₖ. */
    private record Point(Factors factors, List<Matrix> projections, double cost) {}

    ProcrustesProblem(List<Matrix> slices, Factors sizes, Parallel parallel) {
        this.slices = slices;
        this.sizes = sizes;
        this.parallel = parallel;
        squares = slices.stream().mapToDouble(slice -> slice.dot(slice)).toArray();
        bases = new Matrix[slices.size()];
        Arrays.setAll(bases, k -> Matrix.identity(sizes.rank()));
    }

    @Override
    public double cost(double[] x) {
        Factors factors = sizes.with(x);
        Matrix gram = Products.gram(factors.loadings());
        Matrix across = factors.loadings().transpose();
        Matrix[] projections = new Matrix[slices.size()];
        double[] costs = new double[slices.size()];
        parallel.forEach(slices.size(), k -> {
            Matrix seen = Products.multiply(slices.get(k), factors.loadings()).transpose();
            Matrix scaled = factors.scaledRoot(k);
            Matrix withoutZeros =
                    Columns.scaled(factors.root(), withoutZeros(factors.scores().row(k)));
            projections[k] = Rotations.polar(Products.multiply(withoutZeros, seen), bases[k]);
            Matrix left = Products.transposeMultiply(scaled, projections[k]);
            costs[k] = squares[k] - 2 * left.dot(seen) + Products.gram(scaled).dot(gram);
            if (costs[k] < CANCELLATION_LIMIT * squares[k]) {
                Matrix residual = Products.transposeMultiply(left, across);
                residual.add(-1, slices.get(k));
                costs[k] = residual.dot(residual);
            }
        });
        double cost = Arrays.stream(costs).sum();
        if (best == null || cost < best.cost) {
            best = new Point(factors, List.of(projections), cost);
        }
        return cost;
    }

    private static double[] withoutZeros(double[] scores) {
        double largest = 0;
        for (double score : scores) {
            largest = Math.max(largest, Math.abs(score));
        }
        for (int r = 0; r < scores.length; r++) {
            scores[r] = scores[r] == 0 ? ZERO_SCORE_FILL * largest : scores[r];
        }
        return scores;
    }

    @Override
    public void rebalance(double[] x) {
        System.arraycopy(sizes.with(x).balanced().toVector(), 0, x, 0, x.length);
    }

    /** The point of lowest cost so far, which is where the steps have led. */
    private Point best() {
        return Objects.requireNonNull(best);
    }

    Factors factors() {
        return best().factors;
    }

    /** Pₖ H for each sample. */
    List<Matrix> profiles() {
        return best().projections.stream()
                .map(projection ->
                        Products.transposeMultiply(projection, factors().root()))
                .toList();
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        double[] gradient = gradient(best());
        Curvature curvature = new Curvature(factors());
        return new LevenbergMarquardt.Linearization() {
            @Override
            public double[] gradient() {
                return gradient;
            }

            @Override
            public double[] apply(double[] vector) {
                return curvature.apply(vector);
            }

            @Override
            public double curvature() {
                return curvature.size();
            }

            @Override
            public UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
                return curvature.inverse(damping, held);
            }
        };
    }

    private double[] gradient(Point point) {
        Factors at = point.factors;
        int rank = at.rank();
        Matrix across = at.loadings().transpose();
        Matrix[] residuals = new Matrix[slices.size()];
        parallel.forEach(slices.size(), k -> {
            residuals[k] = Products.multiply(at.scaledRoot(k), across);
            residuals[k].add(-1, Products.multiply(point.projections.get(k), slices.get(k)));
        });
        Matrix byScores = Matrix.zeros(slices.size(), rank);
        Matrix byRoot = Matrix.zeros(rank, rank);
        Matrix byLoadings = Matrix.zeros(rank, across.columns());
        for (int k = 0; k < slices.size(); k++) {
            Matrix seen = Products.multiply(residuals[k], at.loadings());
            System.arraycopy(Columns.dots(at.root(), seen), 0, byScores.data(), k * rank, rank);
            byRoot.add(1, Columns.scaled(seen, at.scores().row(k)));
            byLoadings.add(1, Products.transposeMultiply(at.scaledRoot(k), residuals[k]));
        }
        return new Factors(byScores, byRoot, byLoadings.transpose()).toVector();
    }
}
