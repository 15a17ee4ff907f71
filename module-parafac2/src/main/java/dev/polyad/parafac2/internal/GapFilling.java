package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.List;

/**
 * Estimates the gaps from a low-rank model of all the samples' rows together, by alternating least squares. Each row is
 * shrunk by the noise level, as in probabilistic PCA (Tipping and Bishop 1999), which keeps sparse rows in bounds.
 */
final class GapFilling {
    private static final int MOST_ROUNDS = 40;
    private static final double COST_TOLERANCE = 1e-4;

    /** Keeps a column with fewer cells than the rank from growing without limit. */
    private static final double RIDGE = 1e-10;

    private final Samples samples;
    private final Parallel parallel;
    private final int rank;
    private Matrix loadings;
    private List<Matrix> rows;

    /** Fits the model, from orthonormal loadings. */
    GapFilling(Samples samples, Matrix start, Parallel parallel) {
        this.samples = samples;
        this.parallel = parallel;
        rank = start.columns();
        loadings = start;
        rows = Threads.map(
                parallel,
                samples.count(),
                k -> Products.multiply(samples.slices().get(k), start));
        double cost = cost(rows);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Matrix spread = Threads.sum(parallel, rows.size(), k -> Products.gram(rows.get(k)));
            Matrix prior = new Cholesky(spread).inverse();
            prior.scale(cost * samples.layout().rowCount() / samples.layout().cellCount());
            rows = solveRows(prior);
            updateLoadings(spread);
            double before = cost;
            cost = cost(rows);
            if (Math.abs(before - cost) <= COST_TOLERANCE * cost) {
                break;
            }
        }
    }

    private List<Matrix> solveRows(Matrix prior) {
        return Threads.map(
                parallel, samples.count(), k -> new RowProblems(samples, k, loadings, false).solve(prior, rows.get(k)));
    }

    private void updateLoadings(Matrix spread) {
        Matrix grams = Threads.sum(parallel, rows.size(), k -> {
            Matrix weights = samples.weights(k);
            return Products.transposeMultiply(
                    weights == null ? Columns.mapped(samples.slices().get(k), value -> 1) : weights,
                    Pairs.ofRows(rows.get(k)));
        });
        Matrix solved = Threads.sum(
                parallel,
                rows.size(),
                k -> Products.transposeMultiply(
                        samples.weighted(k, samples.slices().get(k)), rows.get(k)));
        for (int m = 0; m < solved.rows(); m++) {
            Matrix gram = Pairs.unpack(grams.data(), m * Pairs.count(rank), rank);
            gram.add(RIDGE, spread);
            new Cholesky(gram).solve(solved.data(), m * rank);
        }
        loadings = Factorizations.orthonormalize(solved);
        Matrix turn = Products.transposeMultiply(solved, loadings);
        rows = rows.stream().map(own -> Products.multiply(own, turn)).toList();
    }

    private Matrix estimate(Matrix own) {
        return Products.multiply(own, loadings.transpose());
    }

    private double cost(List<Matrix> given) {
        return Threads.map(parallel, given.size(), k -> {
                    Matrix residual = estimate(given.get(k));
                    residual.add(-1, samples.slices().get(k));
                    return residual.dot(samples.weighted(k, residual));
                })
                .stream()
                .reduce(0.0, Double::sum);
    }

    /** The weighted sum of squared residuals, without the shrinking. */
    double cost() {
        return cost(solveRows(Matrix.zeros(rank, rank)));
    }

    /** Each cell is moved from the estimate towards its value by its weight, which is at most 1. */
    List<Matrix> filled() {
        return Threads.map(parallel, rows.size(), k -> {
            Matrix filled = estimate(rows.get(k));
            Matrix residual = samples.slices().get(k).copy();
            residual.add(-1, filled);
            filled.add(1, samples.weighted(k, residual));
            return filled;
        });
    }
}
