package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** Arithmetic on plain arrays. */
final class Vectors {
    private Vectors() {}

    /** Adds a multiple of the source to the target, in place. */
    static void add(double[] target, double factor, double[] source) {
        asRow(target).add(factor, asRow(source));
    }

    static double dot(double[] first, double[] second) {
        return asRow(first).dot(asRow(second));
    }

    static double[] times(Matrix matrix, double[] vector) {
        double[] product = new double[matrix.rows()];
        double[] values = matrix.data();
        for (int i = 0; i < product.length; i++) {
            double sum = 0;
            for (int j = 0, row = i * vector.length; j < vector.length; j++) {
                sum += values[row + j] * vector[j];
            }
            product[i] = sum;
        }
        return product;
    }

    static double[] transposeTimes(Matrix matrix, double[] vector) {
        return Products.multiply(asRow(vector), matrix).data();
    }

    /** One after another, in a new array. */
    static double[] join(double[]... parts) {
        double[] vector =
                new double[Arrays.stream(parts).mapToInt(part -> part.length).sum()];
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, vector, at, part.length);
            at += part.length;
        }
        return vector;
    }

    private static Matrix asRow(double[] values) {
        return Matrix.wrap(1, values.length, values);
    }
}
