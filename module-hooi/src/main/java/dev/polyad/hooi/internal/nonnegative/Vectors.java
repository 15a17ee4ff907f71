package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** Arithmetic on plain arrays. */
final class Vectors {
    private Vectors() {}

    static double dot(double[] a, double[] b) {
        return dot(a, 0, b, 0, a.length);
    }

    /** The inner product of two ranges. It keeps four independent sums, which the processor can add at once. */
    static double dot(double[] a, int atA, double[] b, int atB, int count) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int k = 0;
        for (; k + 3 < count; k += 4) {
            first += a[atA + k] * b[atB + k];
            second += a[atA + k + 1] * b[atB + k + 1];
            third += a[atA + k + 2] * b[atB + k + 2];
            fourth += a[atA + k + 3] * b[atB + k + 3];
        }
        for (; k < count; k++) {
            first += a[atA + k] * b[atB + k];
        }
        return (first + second) + (third + fourth);
    }

    static void add(double[] target, double factor, double[] source) {
        Matrix.wrap(1, target.length, target).add(factor, Matrix.wrap(1, source.length, source));
    }

    /** Copies of a matrix's rows. */
    static double[][] rows(Matrix matrix) {
        double[][] rows = new double[matrix.rows()][];
        Arrays.setAll(rows, matrix::row);
        return rows;
    }
}
