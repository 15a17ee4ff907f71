package dev.polyad.parafac2.internal;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/** Operations on the columns of factors, none of which modifies its arguments. */
final class Columns {
    private Columns() {}

    static Matrix scaled(Matrix matrix, double[] factors) {
        Matrix copy = matrix.copy();
        copy.scaleColumns(factors);
        return copy;
    }

    /** With columns of length 1, or 0. */
    static Matrix unit(Matrix matrix) {
        return scaled(matrix, reciprocals(matrix.columnNorms()));
    }

    /** With 0 for a length too small to divide by. */
    static double[] reciprocals(double[] lengths) {
        double[] result = new double[lengths.length];
        Arrays.setAll(result, r -> lengths[r] >= Double.MIN_NORMAL ? 1 / lengths[r] : 0);
        return result;
    }

    /** The inner product of each column with its partner. */
    static double[] dots(Matrix first, Matrix second) {
        double[] sums = new double[first.columns()];
        double[] a = first.data();
        double[] b = second.data();
        for (int at = 0; at < a.length; at += sums.length) {
            for (int r = 0; r < sums.length; r++) {
                sums[r] += a[at + r] * b[at + r];
            }
        }
        return sums;
    }

    static double[] sums(Matrix matrix) {
        return dots(matrix, mapped(matrix, value -> 1));
    }

    static Matrix mapped(Matrix matrix, DoubleUnaryOperator function) {
        double[] values = matrix.data().clone();
        Arrays.setAll(values, i -> function.applyAsDouble(values[i]));
        return Matrix.wrap(matrix.rows(), matrix.columns(), values);
    }

    static Matrix drawn(int rows, int columns, DoubleSupplier source) {
        return mapped(Matrix.zeros(rows, columns), zero -> source.getAsDouble());
    }

    /** With one more column. */
    static Matrix widened(Matrix matrix, double[] column) {
        Matrix wider = Matrix.zeros(matrix.rows(), matrix.columns() + 1);
        for (int r = 0; r <= matrix.columns(); r++) {
            wider.setColumn(r, r < matrix.columns() ? matrix.column(r) : column);
        }
        return wider;
    }

    static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }
}
