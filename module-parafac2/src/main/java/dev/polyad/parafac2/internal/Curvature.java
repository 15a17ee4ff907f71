package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The Gauss-Newton matrix of complete samples over A, H and C, with every Pₖ eliminated. It is that of the CP model
 * Yₖ = H diag(aₖ) Cᵀ, less the part of each change in Yₖ that a rotation can undo.
 *
 * <p>A change of C meets the other factors only through E = dCᵀC. So the scores and loadings can be eliminated row by
 * row, which leaves a system over z = (dH, E), of 2R² unknowns whatever the size of the data.
 */
final class Curvature {
    /** The matrix is singular along the model's scales and rotations, so it is never factorised with less damping. */
    private static final double LEAST_DAMPING = 1e-13;

    private final Factors at;
    private final int rank;
    private final int square;
    private final int samples;
    private final Matrix loadingGram;
    private final Matrix rootGram;

    /** The block of each row of C with itself, without its terms in E. */
    private final Matrix loadingBlock;

    /** The block of z with itself. */
    private final Matrix shared;

    /** The block of each sample's scores with themselves. */
    private final Matrix[] own;

    /** The block of all the scores with z. */
    private final Matrix coupling;

    private final double size;

    Curvature(Factors at) {
        this.at = at;
        rank = at.rank();
        square = rank * rank;
        samples = at.scores().rows();
        loadingGram = Products.gram(at.loadings());
        rootGram = Products.gram(at.root());
        Matrix scoreGram = Products.gram(at.scores());
        loadingBlock = Matrices.hadamard(scoreGram, rootGram);
        shared = Matrix.zeros(2 * square, 2 * square);
        for (int p = 0; p < rank; p++) {
            for (int r = 0; r < rank; r++) {
                for (int q = 0; q < rank; q++) {
                    shared.set(p * rank + r, p * rank + q, scoreGram.get(r, q) * loadingGram.get(r, q));
                    double mixed = at.root().get(p, q) * scoreGram.get(q, r);
                    shared.set(p * rank + r, square + q * rank + r, mixed);
                    shared.set(square + q * rank + r, p * rank + r, mixed);
                }
            }
        }
        own = new Matrix[samples];
        coupling = Matrix.zeros(samples * rank, 2 * square);
        Matrix loadingRoot = new Cholesky(loadingGram).lower();
        for (int k = 0; k < samples; k++) {
            addSample(k, loadingRoot);
        }
        double largest = Double.MIN_NORMAL;
        for (int r = 0; r < rank; r++) {
            largest = Math.max(largest, Math.max(loadingBlock.get(r, r), rootGram.get(r, r) * loadingGram.get(r, r)));
        }
        size = largest;
    }

    private void addSample(int k, Matrix loadingRoot) {
        double[] scores = at.scores().row(k);
        own[k] = Matrices.hadamard(rootGram, loadingGram);
        Matrix cross = Matrix.zeros(rank, 2 * square);
        for (int s = 0; s < rank; s++) {
            for (int r = 0; r < rank; r++) {
                for (int p = 0; p < rank; p++) {
                    cross.set(
                            s,
                            p * rank + r,
                            scores[r] * loadingGram.get(r, s) * at.root().get(p, s));
                }
                cross.set(s, square + r * rank + s, rootGram.get(s, r) * scores[r]);
            }
        }
        if (rank > 1) {
            Matrix byScores = Matrix.zeros(rank * (rank - 1) / 2, rank);
            Matrix byShared = Matrix.zeros(byScores.rows(), 2 * square);
            rotations(scores, loadingRoot, byScores.data(), byShared.data());
            own[k].add(-1, Products.gram(byScores));
            cross.add(-1, Products.transposeMultiply(byScores, byShared));
            shared.add(-1, Products.gram(byShared));
        }
        System.arraycopy(cross.data(), 0, coupling.data(), k * cross.data().length, cross.data().length);
    }

    /**
     * Writes a row for each plane of two singular vectors of Yₖ. Rotations in these planes are orthogonal directions, and
     * a row holds the component of each variable's derivative along one of them.
     */
    private void rotations(double[] scores, Matrix loadingRoot, double[] byScores, double[] byShared) {
        Matrix basis = Matrix.identity(rank);
        double[] values =
                Rotations.orthogonalize(Products.multiply(Columns.scaled(at.root(), scores), loadingRoot), basis);
        Matrix turned = Products.multiply(basis, at.root());
        Matrix scaled = Columns.scaled(turned, scores);
        double[] u = basis.data();
        double[] h = turned.data();
        double[] l = scaled.data();
        double[] m = Products.multiply(scaled, loadingGram).data();
        int plane = 0;
        for (int i = rank; i < square; i += rank) {
            for (int j = 0; j < i; j += rank, plane++) {
                double length = Math.sqrt(values[i / rank] * values[i / rank] + values[j / rank] * values[j / rank]);
                double unit = length >= Double.MIN_NORMAL ? 1 / length : 0;
                for (int p = 0; p < rank; p++) {
                    byScores[plane * rank + p] = unit * (h[i + p] * m[j + p] - h[j + p] * m[i + p]);
                    int row = plane * 2 * square + p * rank;
                    for (int r = 0; r < rank; r++) {
                        byShared[row + r] = unit * scores[r] * (u[i + p] * m[j + r] - u[j + p] * m[i + r]);
                        byShared[row + square + r] = unit * (l[i + p] * l[j + r] - l[j + p] * l[i + r]);
                    }
                }
            }
        }
    }

    /** The size of the larger diagonal entries. */
    double size() {
        return size;
    }

    /** The matrix times a vector in the order of {@link Factors#toVector}. */
    double[] apply(double[] vector) {
        Factors change = at.with(vector);
        double[] z = Vectors.join(change.root().data(), overlap(change.loadings()));
        double[] byScores = Vectors.times(coupling, z);
        double[] byShared = Vectors.times(shared, z);
        Vectors.add(
                byShared, 1, Vectors.transposeTimes(coupling, change.scores().data()));
        for (int k = 0; k < samples; k++) {
            double[] block = Vectors.times(own[k], change.scores().row(k));
            for (int r = 0; r < rank; r++) {
                byScores[k * rank + r] += block[r];
            }
        }
        Matrix byLoadings = Products.multiply(change.loadings(), loadingBlock);
        byLoadings.add(1, spread(byShared));
        return Vectors.join(byScores, Arrays.copyOf(byShared, square), byLoadings.data());
    }

    /** E for a change of the loadings. */
    private double[] overlap(Matrix change) {
        return Products.transposeMultiply(change, at.loadings()).data();
    }

    /** The adjoint of {@link #overlap}, on the second half of a vector like z. */
    private Matrix spread(double[] z) {
        return Products.multiply(
                at.loadings(),
                Matrix.wrap(rank, rank, Arrays.copyOfRange(z, square, 2 * square))
                        .transpose());
    }

    /** Multiplies by the inverse of the damped matrix, without the variables that are held. */
    UnaryOperator<double[]> inverse(double damping, boolean[] held) {
        return new Inverse(Math.max(damping, LEAST_DAMPING * size), held);
    }

    private final class Inverse implements UnaryOperator<double[]> {
        private final Cholesky[] scoreRows = new Cholesky[samples];
        private final Cholesky[] loadingRows = new Cholesky[at.loadings().rows()];

        /** The block of z once the scores are eliminated. */
        private final Matrix reduced = shared.copy();

        /** Maps the unknowns that are left to z. Its block for E is a root of E's covariance under the rows of C. */
        private final Matrix map = Matrix.identity(2 * square);

        private final Cholesky system;

        Inverse(double damping, boolean[] held) {
            Matrix solved = Matrix.zeros(coupling.rows(), coupling.columns());
            for (int k = 0; k < samples; k++) {
                scoreRows[k] = new Cholesky(Cholesky.shifted(own[k], damping), held, k * rank);
                double[] block = Products.multiply(scoreRows[k].inverse(), coupling.rowRange(k * rank, (k + 1) * rank))
                        .data();
                System.arraycopy(block, 0, solved.data(), k * block.length, block.length);
            }
            reduced.add(-1, Products.transposeMultiply(coupling, solved));
            Matrix root = new Cholesky(eliminateLoadings(damping, held)).lower();
            for (int i = 0; i < square; i++) {
                System.arraycopy(root.data(), i * square, map.data(), (square + i) * 2 * square + square, square);
            }
            Matrix matrix = Products.transposeMultiply(map, Products.multiply(reduced, map));
            for (int i = 0; i < 2 * square; i++) {
                matrix.set(i, i, matrix.get(i, i) + (i < square ? damping : 1));
            }
            system = new Cholesky(matrix);
        }

        /** Factorises each row's block, and returns the covariance of E. */
        private Matrix eliminateLoadings(double damping, boolean[] held) {
            Matrix block = Cholesky.shifted(loadingBlock, damping);
            Cholesky whole = new Cholesky(block);
            Matrix covariance = Matrix.zeros(square, square);
            Matrix freeGram = loadingGram.copy();
            for (int m = 0; m < loadingRows.length; m++) {
                int first = (samples + rank + m) * rank;
                boolean anyHeld = false;
                for (int r = 0; r < rank; r++) {
                    anyHeld |= held[first + r];
                }
                loadingRows[m] = anyHeld ? new Cholesky(block, held, first) : whole;
                if (anyHeld) {
                    Matrix outer = Products.gram(at.loadings().rowRange(m, m + 1));
                    freeGram.add(-1, outer);
                    covariance.add(1, Matrices.kronecker(loadingRows[m].inverse(), outer));
                }
            }
            covariance.add(1, Matrices.kronecker(whole.inverse(), freeGram));
            return covariance;
        }

        @Override
        public double[] apply(double[] vector) {
            Factors side = at.with(vector);
            double[] scores = solveRows(scoreRows, side.scores().data());
            double[] fromScores = Vectors.transposeTimes(coupling, scores);
            Matrix loadings = side.loadings();
            loadings.add(-1, spread(fromScores));
            double[] z = Vectors.join(
                    new double[square],
                    overlap(Matrix.wrap(loadings.rows(), rank, solveRows(loadingRows, loadings.data()))));

            double[] rest = new double[2 * square];
            for (int i = 0; i < square; i++) {
                rest[i] = side.root().data()[i] - fromScores[i];
            }
            Vectors.add(rest, -1, Vectors.times(reduced, z));
            double[] unknowns = Vectors.transposeTimes(map, rest);
            system.solve(unknowns, 0);
            Vectors.add(z, 1, Vectors.times(map, unknowns));

            loadings.add(-1, spread(Vectors.times(reduced, z)));
            Vectors.add(scores, -1, solveRows(scoreRows, Vectors.times(coupling, z)));
            return Vectors.join(scores, Arrays.copyOf(z, square), solveRows(loadingRows, loadings.data()));
        }

        private double[] solveRows(Cholesky[] rows, double[] sides) {
            double[] solution = sides.clone();
            for (int i = 0; i < rows.length; i++) {
                rows[i].solve(solution, i * rank);
            }
            return solution;
        }
    }
}
