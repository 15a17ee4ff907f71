package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds the signs of each sample's scores. The cost has a ridge where a score is 0, so no small step changes a sign,
 * and wrong signs are the commonest false minimum.
 */
final class SignSearch {
    /** A change of signs must save this share of the sample's cost, and more than rounding could. */
    private static final double LEAST_GAIN = 1e-6;

    private static final double ROUNDING_SHARE = 1e-28;

    /** Up to this rank every pattern of signs is scored. */
    private static final int MOST_RANK_FOR_ALL_PATTERNS = 10;

    private static final int REFINEMENTS = 2;

    private final Factors at;
    private final int rank;

    /** C = (an orthonormal basis) · thisᵀ. */
    private final Matrix loadingRoot;

    private final Matrix dual;
    private final Matrix toBasis;
    private final Matrix cross;
    private final Matrix precision;
    private final Cholesky scoreSystem;

    SignSearch(Factors at) {
        this.at = at;
        rank = at.rank();
        Matrix gram = Products.gram(at.loadings());
        Cholesky loadings = new Cholesky(gram);
        loadingRoot = loadings.lower();
        dual = Products.multiply(at.loadings(), loadings.inverse());
        toBasis = Products.multiply(dual, loadingRoot);
        cross = Products.gram(at.root());
        precision = new Cholesky(cross).inverse();
        scoreSystem = new Cholesky(Matrices.hadamard(cross, gram));
    }

    /** Factors with better signs for some samples, if there are any. */
    Optional<Factors> improved(List<Matrix> slices) {
        Matrix scores = at.scores().copy();
        boolean changed = false;
        for (int k = 0; k < slices.size() && rank > 1; k++) {
            Matrix sample = Rotations.squared(Products.multiply(slices.get(k), toBasis));
            Matrix basis = Matrix.identity(rank);
            double[] present = scores.row(k);
            double toBeat =
                    (1 - LEAST_GAIN) * refine(sample, present.clone(), basis) - ROUNDING_SHARE * sample.dot(sample);
            for (double[] candidate : candidates(slices.get(k), present)) {
                double cost = refine(sample, candidate, basis);
                if (cost < toBeat && !haveSameSigns(candidate, present)) {
                    toBeat = cost;
                    System.arraycopy(candidate, 0, scores.data(), k * rank, rank);
                    changed = true;
                }
            }
        }
        return changed ? Optional.of(at.withScores(scores)) : Optional.empty();
    }

    /** The estimate, and the present scores with the sign changed that they are least sure of. */
    private List<double[]> candidates(Matrix slice, double[] present) {
        List<double[]> candidates = new ArrayList<>();
        double[] estimate = estimate(slice);
        if (!haveSameSigns(estimate, present)) {
            candidates.add(estimate);
        }
        for (int r = 0; r < (rank == 2 ? 1 : rank); r++) {
            double[] flipped = present.clone();
            flipped[r] = -flipped[r];
            candidates.add(flipped);
        }
        return candidates;
    }

    /** Up to the sign of the whole sample, which Pₖ absorbs. */
    private static boolean haveSameSigns(double[] first, double[] second) {
        int agreeing = 0;
        for (int r = 0; r < first.length; r++) {
            agreeing += (first[r] < 0) == (second[r] < 0) ? 1 : 0;
        }
        return agreeing % first.length == 0;
    }

    /** Improves scores in place by alternating least squares, and returns their cost. */
    private double refine(Matrix sample, double[] scores, Matrix basis) {
        Matrix seen = Products.multiply(loadingRoot, sample.transpose());
        Matrix profiles = at.root();
        for (int round = 0; round < REFINEMENTS; round++) {
            profiles = Products.transposeMultiply(
                    Rotations.polar(Products.multiply(Columns.scaled(at.root(), scores), seen), basis), at.root());
            System.arraycopy(Columns.dots(profiles, seen.transpose()), 0, scores, 0, rank);
            scoreSystem.solve(scores, 0);
        }
        Matrix residual = Products.multiply(Columns.scaled(profiles, scores), loadingRoot);
        residual.add(-1, sample);
        return residual.dot(residual);
    }

    /**
     * A sample's scores from its free profiles W = X C⁺ᵀ, whose cross product should be diag(a) Φ diag(a). The signs
     * minimise tr(Φ⁻¹ diag(a)⁻¹ WᵀW diag(a)⁻¹), which is least where the two agree.
     */
    double[] estimate(Matrix slice) {
        Matrix free = Products.multiply(slice, dual);
        double[] scores = free.columnNorms();
        Arrays.setAll(scores, r -> cross.get(r, r) > 0 ? scores[r] / Math.sqrt(cross.get(r, r)) : 0);
        double[] signs = cheapestSigns(
                Matrices.hadamard(precision, Products.gram(Columns.scaled(free, Columns.reciprocals(scores)))));
        Arrays.setAll(scores, r -> scores[r] * signs[r]);
        return scores;
    }

    /** The signs s with the least sᵀ Q s: by a Gray code through all of them, or at a high rank one at a time. */
    private static double[] cheapestSigns(Matrix form) {
        int size = form.rows();
        double[] signs = Columns.filled(size, 1);
        if (size > MOST_RANK_FOR_ALL_PATTERNS) {
            for (int turn = 0; turn < size * size; turn++) {
                signs[turn % size] *= changeOnFlip(form, signs, turn % size) < 0 ? -1 : 1;
            }
            return signs;
        }
        double[] best = signs.clone();
        double excess = 0;
        for (int code = 1; code < 1 << (size - 1); code++) {
            int r = Integer.numberOfTrailingZeros(code);
            excess += changeOnFlip(form, signs, r);
            signs[r] = -signs[r];
            if (excess < 0) {
                excess = 0;
                best = signs.clone();
            }
        }
        return best;
    }

    private static double changeOnFlip(Matrix form, double[] signs, int r) {
        double sum = 0;
        for (int s = 0; s < signs.length; s++) {
            sum += s == r ? 0 : form.get(r, s) * signs[s];
        }
        return -4 * signs[r] * sum;
    }
}
