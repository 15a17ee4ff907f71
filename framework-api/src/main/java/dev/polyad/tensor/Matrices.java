package dev.polyad.tensor;

/**
 * Products of matrices, in plain loops. Each returns a new matrix and leaves its arguments alone. NaN spreads as in
 * ordinary arithmetic. A result that is too large for the heap or for one array may be refused with
 * {@link dev.polyad.InvalidInputException}.
 *
 * @since 1.0
 */
public final class Matrices {
    private Matrices() {}

    /**
     * {@return the ordinary product, m × n}
     *
     * @param a m × k
     * @param b k × n
     * @throws IllegalArgumentException if the inner sizes differ
     * @throws ShapeException if m, k or n is 0
     */
    public static Matrix multiply(Matrix a, Matrix b) {
        if (a.columns() != b.rows()) {
            throw new IllegalArgumentException(a + " cannot multiply " + b);
        }
        return Matrix.of(Tensors.modeProduct(b.asTensor(), 0, a));
    }

    /**
     * {@return the entry-by-entry product}
     *
     * @param a any matrix
     * @param b of the same size
     * @throws IllegalArgumentException if the sizes differ
     */
    public static Matrix hadamard(Matrix a, Matrix b) {
        a.requireSameSize(b);
        Matrix result = a.copy();
        double[] values = result.data();
        double[] other = b.data();
        for (int i = 0; i < values.length; i++) {
            values[i] *= other[i];
        }
        return result;
    }

    /**
     * {@return the mp × nq block matrix whose block (i, j) is {@code a(i, j) * b}}
     *
     * @param a m × n
     * @param b p × q
     * @throws ArithmeticException if mp or nq overflows an {@code int}
     */
    public static Matrix kronecker(Matrix a, Matrix b) {
        Matrix result =
                Matrix.zeros(Math.multiplyExact(a.rows(), b.rows()), Math.multiplyExact(a.columns(), b.columns()));
        for (int i = 0; i < result.rows(); i++) {
            for (int j = 0; j < result.columns(); j++) {
                result.set(i, j, a.get(i / b.rows(), j / b.columns()) * b.get(i % b.rows(), j % b.columns()));
            }
        }
        return result;
    }

    /**
     * {@return the column-by-column Kronecker product, mp × r} The row index of {@code b} runs fastest.
     *
     * @param a m × r
     * @param b p × r
     * @throws IllegalArgumentException if the numbers of columns differ
     * @throws ArithmeticException if mp overflows an {@code int}
     */
    public static Matrix khatriRao(Matrix a, Matrix b) {
        if (a.columns() != b.columns()) {
            throw new IllegalArgumentException(a + " and " + b + " differ in their number of columns");
        }
        Matrix result = Matrix.zeros(Math.multiplyExact(a.rows(), b.rows()), a.columns());
        for (int i = 0; i < result.rows(); i++) {
            for (int r = 0; r < a.columns(); r++) {
                result.set(i, r, a.get(i / b.rows(), r) * b.get(i % b.rows(), r));
            }
        }
        return result;
    }
}
