package dev.polyad.tensor;

/** Products of matrices, in plain loops. Each returns a new matrix and leaves its arguments alone. */
public final class Matrices {
    private Matrices() {}

    /** The ordinary product. */
    public static Matrix multiply(Matrix a, Matrix b) {
        if (a.columns() != b.rows()) {
            throw new IllegalArgumentException(a + " cannot multiply " + b);
        }
        return Matrix.of(Tensors.modeProduct(b.asTensor(), 0, a));
    }

    /** The entry-by-entry product. */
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

    /** The block matrix whose block (i, j) is {@code a(i, j) * b}. */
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

    /** The column-by-column Kronecker product; the row index of {@code b} runs fastest. */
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
