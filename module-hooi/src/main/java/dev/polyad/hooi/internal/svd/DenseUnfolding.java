package dev.polyad.hooi.internal.svd;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;

/** An unfolding of a dense tensor, which is read where it lies. */
public record DenseUnfolding(DenseTensor tensor, int mode, Parallel parallel) implements FullUnfolding {
    /** Where the smallest eigenvalue that matters is below this share of the largest, a Gram matrix blurs it. */
    private static final double GRAM_RESOLUTION = 1e-7;

    @Override
    public DenseUnfolding coordinates(Matrix basis) {
        return new DenseUnfolding(Products.project(tensor, mode, basis, parallel), mode, parallel);
    }

    @Override
    public Matrix timesTransposed(DenseUnfolding coordinates) {
        return Products.unfoldingProduct(tensor, coordinates.tensor, mode, parallel);
    }

    @Override
    public Tensor project(Matrix basis) {
        return coordinates(basis).tensor;
    }

    @Override
    public double squaredNorm() {
        return Tensors.inner(tensor, tensor);
    }

    @Override
    public DenseUnfolding dense() {
        return this;
    }

    /**
     * Every singular value, and at least the first {@code count} vectors if there are that many. The eigenproblem has
     * the size of the shorter side. Values up to number {@code count + 1} are good to rounding of the largest.
     */
    public Singular svd(int count) {
        if (rows() <= columns()) {
            return throughGram(count);
        }
        DenseUnfolding transposed = transposed();
        Singular right = transposed.throughGram(count);
        Matrix scaled = Matrix.of(transposed.coordinates(right.leading(Math.min(count, transposed.rows()))).tensor);
        return new Singular(
                Factorizations.orthonormalize(transposed.mode == 0 ? scaled.transpose() : scaled), right.values());
    }

    private Singular throughGram(int count) {
        Factorizations.Spectrum gram = Factorizations.eigen(timesTransposed(this));
        double[] squares = gram.values();
        if (squares[Math.min(count, squares.length - 1)] >= GRAM_RESOLUTION * squares[0]) {
            return new Singular(gram.left(), roots(squares));
        }
        // In the first pass's basis the rows are graded and nearly orthogonal, so their Gram matrix, scaled to a unit
        // diagonal, keeps the small directions (Stathopoulos and Wu 2002). Its square root has X's singular values.
        DenseUnfolding graded = coordinates(gram.left());
        Factorizations.Spectrum refined = Factorizations.svd(squareRoot(graded.timesTransposed(graded)));
        return new Singular(Products.multiply(gram.left(), refined.left()), refined.values());
    }

    private static Matrix squareRoot(Matrix gram) {
        double[] lengths = new double[gram.rows()];
        double[] inverses = new double[gram.rows()];
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = gram.get(i, i) >= Double.MIN_NORMAL ? Math.sqrt(gram.get(i, i)) : 0;
            inverses[i] = lengths[i] > 0 ? 1 / lengths[i] : 0;
        }
        gram.scaleColumns(inverses);
        Matrix unit = gram.transpose();
        unit.scaleColumns(inverses);
        Factorizations.Spectrum spectrum = Factorizations.eigen(unit);
        spectrum.left().scaleColumns(roots(spectrum.values()));
        Matrix root = spectrum.left().transpose();
        root.scaleColumns(lengths);
        return root.transpose();
    }

    private static double[] roots(double[] squares) {
        double[] roots = new double[squares.length];
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(Math.max(0, squares[i]));
        }
        return roots;
    }

    /** Xᵀ as an unfolding of a matrix; only a middle mode needs a copy. */
    private DenseUnfolding transposed() {
        Shape shape = tensor.shape();
        int rows = rows();
        int outer = (int) shape.cells(0, mode);
        int inner = (int) shape.cells(mode + 1, shape.order());
        if (inner == 1) {
            return new DenseUnfolding(tensor.reshape(Shape.of(outer, rows)), 0, parallel);
        }
        if (outer == 1) {
            return new DenseUnfolding(tensor.reshape(Shape.of(rows, inner)), 1, parallel);
        }
        Matrix copy = Matrix.zeros(rows, outer * inner);
        for (int o = 0; o < outer; o++) {
            for (int i = 0; i < rows; i++) {
                tensor.read(((long) o * rows + i) * inner, copy.data(), (i * outer + o) * inner, inner);
            }
        }
        return new DenseUnfolding(copy.asTensor(), 1, parallel);
    }
}
