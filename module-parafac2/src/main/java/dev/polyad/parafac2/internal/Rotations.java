package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/**
 * Singular vectors and polar factors of matrices with few rows, by one-sided Jacobi rotations (Hestenes 1958). Unlike
 * a general SVD they can begin from the vectors of a similar matrix, and then take only a sweep or two.
 */
final class Rotations {
    private static final int MOST_SWEEPS = 40;

    /** Two rows with a squared cosine below this are orthogonal. */
    private static final double SQUARED_COSINE_TOLERANCE = 1e-29;

    private static final double LAST_SWEEP_COSINE = 1e-12;

    /** A row with less than this share of the largest squared length is rounding noise. */
    private static final double LEAST_ROW_SHARE = 1e-30;

    private Rotations() {}

    /** Rotates pairs of rows in place until all are orthogonal, and those of the basis alike. Returns their lengths. */
    static double[] orthogonalize(Matrix rows, Matrix basis) {
        int count = rows.rows();
        int length = rows.columns();
        double[] values = rows.data();
        double[] squares = new double[count];
        boolean rotated = true;
        for (int sweep = 0; rotated; sweep++) {
            double floor = 0;
            for (int i = 0; i < count; i++) {
                squares[i] = dot(values, i * length, i * length, length);
                floor = Math.max(floor, LEAST_ROW_SHARE * squares[i]);
            }
            double largestCosine = 0;
            double largestTangent = 0;
            for (int i = 1; i < count && sweep < MOST_SWEEPS; i++) {
                for (int j = 0; j < i; j++) {
                    double inner = dot(values, i * length, j * length, length);
                    if (squares[i] > floor
                            && squares[j] > floor
                            && inner * inner > SQUARED_COSINE_TOLERANCE * squares[i] * squares[j]) {
                        double half = (squares[j] - squares[i]) / (2 * inner);
                        double tangent = Math.copySign(1, half) / (Math.abs(half) + Math.sqrt(1 + half * half));
                        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
                        rotate(values, i * length, j * length, length, cosine, cosine * tangent);
                        rotate(basis.data(), i * count, j * count, count, cosine, cosine * tangent);
                        largestCosine = Math.max(largestCosine, inner * inner / (squares[i] * squares[j]));
                        largestTangent = Math.max(largestTangent, tangent * tangent);
                        squares[i] -= tangent * inner;
                        squares[j] += tangent * inner;
                    }
                }
            }
            // A rotation spoils other pairs by its tangent times their cosines, both squared here.
            rotated = largestCosine * largestTangent > SQUARED_COSINE_TOLERANCE || largestCosine > LAST_SWEEP_COSINE;
            for (int i = 0; i < count && !rotated; i++) {
                squares[i] = squares[i] > floor ? Math.sqrt(squares[i]) : 0;
            }
        }
        return squares;
    }

    /**
     * The matrix with orthonormal rows that is nearest to one no taller than wide.
     *
     * @param basis an orthogonal guess at the left singular vectors, as rows; it receives the true ones
     */
    static Matrix polar(Matrix wide, Matrix basis) {
        Matrix rows = Products.multiply(basis, wide);
        double[] lengths = orthogonalize(rows, basis);
        int length = rows.columns();
        double[] values = rows.data();
        for (int i = 0; i < lengths.length; i++) {
            double scale = lengths[i] > 0 ? 1 / lengths[i] : 0;
            for (int at = i * length; at < (i + 1) * length; at++) {
                values[at] *= scale;
            }
        }
        for (int i = 0; i < lengths.length; i++) {
            if (!(lengths[i] > 0)) {
                complete(rows, i);
            }
        }
        return Products.transposeMultiply(basis, rows);
    }

    /** Makes a zero row a unit vector that is orthogonal to the others, from the axis that they cover least. */
    private static void complete(Matrix rows, int row) {
        double[] covered = rows.columnNorms();
        int axis = 0;
        for (int j = 1; j < covered.length; j++) {
            axis = covered[j] < covered[axis] ? j : axis;
        }
        Matrix rest = Products.multiply(Matrix.wrap(1, rows.rows(), rows.column(axis)), rows);
        rest.data()[axis] -= 1;
        double norm = Math.sqrt(rest.dot(rest));
        double[] unit = Arrays.stream(rest.data()).map(value -> -value / norm).toArray();
        System.arraycopy(unit, 0, rows.data(), row * unit.length, unit.length);
    }

    /** A matrix with no more rows than columns, and the same cross products. */
    static Matrix squared(Matrix tall) {
        if (tall.rows() <= tall.columns()) {
            return tall;
        }
        Matrix basis = Matrix.identity(tall.columns());
        double[] lengths = orthogonalize(tall.transpose(), basis);
        return Columns.scaled(basis.transpose(), lengths).transpose();
    }

    private static double dot(double[] values, int first, int second, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += values[first + i] * values[second + i];
        }
        return sum;
    }

    private static void rotate(double[] values, int first, int second, int length, double cosine, double sine) {
        for (int i = 0; i < length; i++) {
            double a = values[first + i];
            double b = values[second + i];
            values[first + i] = cosine * a - sine * b;
            values[second + i] = sine * a + cosine * b;
        }
    }
}
