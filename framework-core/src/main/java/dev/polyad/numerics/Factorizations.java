package dev.polyad.numerics;

import dev.polyad.PluginException;
import dev.polyad.core.internal.dense.TallProducts;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;
import org.ejml.dense.row.decomposition.eig.WatchedDoubleStepQRDecomposition_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.ejml.dense.row.decomposition.svd.SvdImplicitQrDecompose_DDRM;

/**
 * Factorisations of small dense matrices. A matrix that is not finite raises {@link PluginException}. Arguments are
 * never modified, and results share no storage with them.
 *
 * @since 1.0
 */
public final class Factorizations {
    /** A Cholesky pivot of a unit-diagonal matrix below this is rounding noise. */
    private static final double SMALLEST_PIVOT = 1e-7;

    private static final double EIGENVALUE_CUTOFF = 1e-15;
    private static final double MOST_VARIANCE_INFLATION = 100;

    private Factorizations() {}

    /**
     * A = left · diag(values) · rightᵀ, with the values in descending order. The accessors return its own matrices and
     * array, not copies.
     *
     * @since 1.0
     */
    public static final class Spectrum {
        private final Matrix left;
        private final double[] values;
        private final Matrix right;

        private Spectrum(Matrix left, double[] values, Matrix right) {
            int[] order = IntStream.range(0, values.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -values[i]))
                    .mapToInt(i -> i)
                    .toArray();
            this.left = left.selectColumns(order);
            this.values = Arrays.stream(order).mapToDouble(i -> values[i]).toArray();
            this.right = right.selectColumns(order);
        }

        /** {@return the left vectors, as orthonormal columns in the order of the values} */
        public Matrix left() {
            return left;
        }

        /** {@return the singular values or eigenvalues, descending; negative eigenvalues come last} */
        public double[] values() {
            return values;
        }

        /** {@return the right vectors, as orthonormal columns; for eigenvalues, a copy of the left ones} */
        public Matrix right() {
            return right;
        }
    }

    /**
     * The thin singular value decomposition. No small value is dropped.
     *
     * @param a m × n, either tall or wide
     * @return k = min(m, n) values, none negative, with m × k left and n × k right vectors
     * @throws PluginException if the matrix is not finite, or the iteration does not converge
     */
    public static Spectrum svd(Matrix a) {
        SvdImplicitQrDecompose_DDRM svd = new SvdImplicitQrDecompose_DDRM(true, true, true, true);
        require(svd.decompose(copy(a)), "singular value");
        double[] values = Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues());
        return new Spectrum(matrix(svd.getU(null, false)), values, matrix(svd.getV(null, false)));
    }

    /**
     * The eigenvalues and eigenvectors of a symmetric matrix.
     *
     * @param symmetric n × n, and may be indefinite; its symmetry is not checked
     * @return all n values, with n × n vectors; rounding can make a zero eigenvalue slightly negative
     * @throws PluginException if the matrix is not finite, or the iteration does not converge
     */
    public static Spectrum eigen(Matrix symmetric) {
        SymmetricQRAlgorithmDecomposition_DDRM eigen = new SymmetricQRAlgorithmDecomposition_DDRM(true);
        // The single-pass variant does not depend on separately computed eigenvalues, which fail on clusters.
        eigen.setComputeVectorsWithValues(true);
        DMatrixRMaj scaled = copy(symmetric);
        double size = Math.max(
                Double.MIN_NORMAL,
                Arrays.stream(scaled.data).map(Math::abs).max().orElse(0));
        Arrays.setAll(scaled.data, i -> scaled.data[i] / size);
        require(eigen.decompose(scaled), "eigenvalue");
        double[] values = new double[symmetric.rows()];
        Matrix vectors = Matrix.zeros(values.length, values.length);
        for (int j = 0; j < values.length; j++) {
            values[j] = eigen.getEigenvalue(j).real * size;
            vectors.setColumn(j, Arrays.copyOf(eigen.getEigenVector(j).data, values.length));
        }
        return new Spectrum(vectors, values, vectors);
    }

    /**
     * The real parts of the eigenvalues of a square matrix.
     *
     * @param square n × n; it need not be symmetric
     * @return n values, ascending, in which a complex pair appears twice; none if the iteration does not converge
     * @throws PluginException if the matrix is not finite
     */
    public static double[] realEigenvalues(Matrix square) {
        WatchedDoubleStepQRDecomposition_DDRM eigen = new WatchedDoubleStepQRDecomposition_DDRM(false);
        return IntStream.range(0, eigen.decompose(copy(square)) ? square.rows() : 0)
                .mapToDouble(j -> eigen.getEigenvalue(j).real)
                .sorted()
                .toArray();
    }

    /**
     * The real eigenvectors of a square matrix, as columns of length 1. A complex pair gives two columns that span its
     * invariant plane. Each column takes a singular value decomposition.
     *
     * @param square n × n, with distinct eigenvalues: a repeated one may give the same column again
     * @return n columns, not in the order of {@link #realEigenvalues}; nothing if the iteration for the eigenvalues
     *     does not converge
     * @throws PluginException if the matrix is not finite, or a singular value decomposition does not converge
     * @since 1.1
     */
    public static Optional<Matrix> realEigenvectors(Matrix square) {
        int n = square.rows();
        WatchedDoubleStepQRDecomposition_DDRM eigen = new WatchedDoubleStepQRDecomposition_DDRM(false);
        if (!eigen.decompose(copy(square))) {
            return Optional.empty();
        }
        Matrix vectors = Matrix.zeros(n, n);
        for (int j = 0; j < n; j++) {
            Complex_F64 value = eigen.getEigenvalue(j);
            Matrix shifted = square.copy();
            shifted.add(-value.real, Matrix.identity(n));
            if (value.imaginary != 0) {
                shifted = Products.multiply(shifted, shifted);
                shifted.add(value.imaginary * value.imaginary, Matrix.identity(n));
            }
            vectors.setColumn(j, svd(shifted).right().column(value.imaginary < 0 ? n - 2 : n - 1));
        }
        return Optional.of(vectors);
    }

    /**
     * The Q of the thin QR decomposition of a matrix no wider than tall: orthonormal columns whatever its rank.
     *
     * @param tall with at least as many rows as columns
     * @return a matrix of the same size, whose first k columns span at least what the first k of {@code tall} do; their
     *     signs are arbitrary
     * @throws IllegalArgumentException if the matrix is wider than tall
     * @throws PluginException if it is not finite
     */
    public static Matrix orthonormalize(Matrix tall) {
        if (tall.columns() > tall.rows()) {
            throw new IllegalArgumentException(tall + " is wider than tall");
        }
        QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
        // It reports a column that is already zero, and then leaves that reflection out, which is right for Q.
        qr.decompose(copy(tall));
        return matrix(qr.getQ(null, true));
    }

    /**
     * Solves X G = M for a positive semidefinite G. Where {@link #inverseRoot} finds G singular, X has no part in its
     * null space once the variables are scaled to give G a unit diagonal. In the original units, that need not be the
     * solution of least norm.
     *
     * @param gram G, symmetric and n × n
     * @param rightHandSide M, with n columns and any number of rows; a NaN in it spoils its row of X
     * @return X, of the size of M
     * @throws IllegalArgumentException if M does not have n columns
     * @throws PluginException as {@link #inverseRoot} does
     */
    public static Matrix solve(Matrix gram, Matrix rightHandSide) {
        Matrix solution = Matrix.zeros(rightHandSide.rows(), gram.rows());
        solve(gram, rightHandSide, solution, Parallel.sequential());
        return solution;
    }

    static void solve(Matrix gram, Matrix rightHandSide, Matrix solution, Parallel parallel) {
        if (rightHandSide.columns() != gram.rows()
                || solution.columns() != gram.rows()
                || solution.rows() != rightHandSide.rows()) {
            throw new IllegalArgumentException(
                    "X G = M cannot hold for X, G and M of " + solution + ", " + gram + " and " + rightHandSide);
        }
        Matrix root = inverseRoot(gram);
        List<Matrix> inverse = List.of(root, root.transpose());
        // One product with the inverse is cheaper for a tall side, and as accurate unless G is ill-conditioned.
        if (rightHandSide.rows() > gram.rows()) {
            Matrix whole = Products.gram(inverse.get(1));
            if (IntStream.range(0, gram.rows())
                    .allMatch(i -> gram.get(i, i) * whole.get(i, i) < MOST_VARIANCE_INFLATION)) {
                inverse = List.of(whole);
            }
        }
        TallProducts.multiply(rightHandSide, inverse, solution, Kernels.best(), parallel);
    }

    /**
     * A matrix S with S Sᵀ = G⁻¹, by Cholesky; for a singular G, a pseudo-inverse from its eigenvalues.
     *
     * <p>G is first scaled to a unit diagonal, so its rank does not depend on the variables' units, and the
     * pseudo-inverse is that of the scaled matrix. It counts as singular unless every diagonal entry of its Cholesky
     * factor is above 1e-7. Eigenvalues of at most n·1e-15 times the largest are then dropped.
     *
     * @param gram G, symmetric, positive semidefinite and n × n
     * @return S, n × n, with a row of zeros for each diagonal entry of G below {@link Double#MIN_NORMAL}
     * @throws PluginException if G is not finite, or its eigenvalues are needed and do not converge
     */
    public static Matrix inverseRoot(Matrix gram) {
        int n = gram.rows();
        double[] scales = new double[n];
        for (int i = 0; i < n; i++) {
            scales[i] = gram.get(i, i) >= Double.MIN_NORMAL ? 1 / Math.sqrt(gram.get(i, i)) : 0;
        }
        Matrix unit = gram.copy();
        unit.scaleColumns(scales);
        unit = unit.transpose();
        unit.scaleColumns(scales);
        Matrix root = invertedCholesky(unit).orElse(null);
        if (root == null) {
            Spectrum spectrum = eigen(unit);
            double cutoff = n * EIGENVALUE_CUTOFF * spectrum.values[0];
            spectrum.left.scaleColumns(Arrays.stream(spectrum.values)
                    .map(v -> v > cutoff ? 1 / Math.sqrt(v) : 0)
                    .toArray());
            root = spectrum.left.transpose();
        }
        root.scaleColumns(scales);
        return root.transpose();
    }

    private static Optional<Matrix> invertedCholesky(Matrix unit) {
        int n = unit.rows();
        CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
        if (!cholesky.decompose(copy(unit))) {
            return Optional.empty();
        }
        double[] lower = cholesky.getT().data;
        for (int i = 0; i < n; i++) {
            if (!(lower[i * n + i] > SMALLEST_PIVOT)) {
                return Optional.empty();
            }
        }
        TriangularSolver_DDRM.invertLower(lower, n);
        return Optional.of(Matrix.wrap(n, n, lower));
    }

    private static DMatrixRMaj copy(Matrix a) {
        for (double value : a.data()) {
            if (!Double.isFinite(value)) {
                throw new PluginException("the computation broke down: a matrix to be factorised holds " + value);
            }
        }
        return DMatrixRMaj.wrap(a.rows(), a.columns(), a.data().clone());
    }

    private static Matrix matrix(DMatrixRMaj a) {
        return Matrix.wrap(a.numRows, a.numCols, Arrays.copyOf(a.data, a.numRows * a.numCols));
    }

    private static void require(boolean converged, String kind) {
        if (!converged) {
            throw new PluginException("the computation broke down: a " + kind + " decomposition did not converge");
        }
    }
}
