package dev.polyad.parafac2.internal;

import dev.polyad.tensor.Matrix;

/**
 * What the samples share, and their scores: sample k is Pₖ H diag(aₖ) Cᵀ, where Pₖ has orthonormal columns.
 *
 * @param scores A, with a row aₖ for each sample
 * @param root H, square, so that HᵀH is the cross product Φ of every sample's profiles
 * @param loadings C
 */
record Factors(Matrix scores, Matrix root, Matrix loadings) {
    int rank() {
        return scores.columns();
    }

    /** H diag(aₖ). */
    Matrix scaledRoot(int sample) {
        return Columns.scaled(root, scores.row(sample));
    }

    Factors withScores(Matrix others) {
        return new Factors(others, root, loadings);
    }

    Factors withLoadings(Matrix others) {
        return new Factors(scores, root, others);
    }

    /** The rows of A, H and C in one new array. */
    double[] toVector() {
        return Vectors.join(scores.data(), root.data(), loadings.data());
    }

    /** Factors of these sizes, with copies of the values in a vector. */
    Factors with(double[] vector) {
        Matrix all = Matrix.wrap(vector.length / rank(), rank(), vector);
        int first = scores.rows();
        return new Factors(
                all.rowRange(0, first),
                all.rowRange(first, first + root.rows()),
                all.rowRange(first + root.rows(), all.rows()));
    }

    /** The same model with each component's three columns of one length, so that one damping suits them all. */
    Factors balanced() {
        double[][] norms = {scores.columnNorms(), root.columnNorms(), loadings.columnNorms()};
        for (int r = 0; r < rank(); r++) {
            double length = Math.cbrt(norms[0][r] * norms[1][r] * norms[2][r]);
            for (double[] ofMode : norms) {
                ofMode[r] = length > 0 ? length / ofMode[r] : 1;
            }
        }
        return new Factors(
                Columns.scaled(scores, norms[0]), Columns.scaled(root, norms[1]), Columns.scaled(loadings, norms[2]));
    }
}
