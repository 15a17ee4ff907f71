package dev.polyad.tensor;

import java.util.Arrays;
import java.util.Objects;

/** A mutable, dense, row-major matrix. */
public final class Matrix {
    private final int rows;
    private final int columns;
    private final double[] data;

    private Matrix(int rows, int columns, double[] data) {
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    /** A matrix of zeros; one that the heap cannot hold is refused. */
    public static Matrix zeros(int rows, int columns) {
        return wrap(rows, columns, Memory.doubles((long) rows * columns, "a matrix"));
    }

    /** The identity matrix. */
    public static Matrix identity(int size) {
        Matrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    /** Shares row-major values without copying them. */
    public static Matrix wrap(int rows, int columns, double[] data) {
        if (rows < 0 || columns < 0 || data.length != (long) rows * columns) {
            throw new ShapeException(data.length + " values do not fill a " + rows + "x" + columns + " matrix");
        }
        return new Matrix(rows, columns, data);
    }

    /** Copies rows of equal length. */
    public static Matrix of(double[]... rows) {
        Matrix matrix = zeros(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != matrix.columns) {
                throw new ShapeException("row " + i + " has " + rows[i].length + " values, not " + matrix.columns);
            }
            System.arraycopy(rows[i], 0, matrix.data, i * matrix.columns, matrix.columns);
        }
        return matrix;
    }

    /** Copies a tensor of order 2. */
    public static Matrix of(DenseTensor tensor) {
        Shape shape = tensor.shape();
        if (shape.order() != 2) {
            throw new ShapeException("an array of shape " + shape + " is not a matrix");
        }
        return new Matrix(shape.size(0), shape.size(1), tensor.toArray());
    }

    /** The number of rows. */
    public int rows() {
        return rows;
    }

    /** The number of columns. */
    public int columns() {
        return columns;
    }

    /** The live values: entry (i, j) is at {@code i * columns() + j}. */
    public double[] data() {
        return data;
    }

    /** One entry. */
    public double get(int row, int column) {
        return data[row * columns + Objects.checkIndex(column, columns)];
    }

    /** Changes one entry. */
    public void set(int row, int column, double value) {
        data[row * columns + Objects.checkIndex(column, columns)] = value;
    }

    /** A copy of one row. */
    public double[] row(int row) {
        Objects.checkIndex(row, rows);
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    /** A copy of one column. */
    public double[] column(int column) {
        double[] values = new double[rows];
        for (int i = 0; i < rows; i++) {
            values[i] = get(i, column);
        }
        return values;
    }

    /** Overwrites one column. */
    public void setColumn(int column, double[] values) {
        if (values.length != rows) {
            throw new IllegalArgumentException(values.length + " values for a column of " + rows);
        }
        for (int i = 0; i < rows; i++) {
            set(i, column, values[i]);
        }
    }

    /** A copy of rows {@code from} (included) to {@code to} (excluded). */
    public Matrix rowRange(int from, int to) {
        Objects.checkFromToIndex(from, to, rows);
        return new Matrix(to - from, columns, Arrays.copyOfRange(data, from * columns, to * columns));
    }

    /** A copy of the chosen columns, in the order given. */
    public Matrix selectColumns(int... chosen) {
        Matrix result = zeros(rows, chosen.length);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < chosen.length; j++) {
                result.set(i, j, get(i, chosen[j]));
            }
        }
        return result;
    }

    /** The Euclidean length of each column. */
    public double[] columnNorms() {
        double[] norms = new double[columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double value = data[i * columns + j];
                norms[j] += value * value;
            }
        }
        for (int j = 0; j < columns; j++) {
            boolean squaresLost = norms[j] < 1e-280 || norms[j] > 1e280;
            norms[j] = squaresLost ? Arrays.stream(column(j)).reduce(0, Math::hypot) : Math.sqrt(norms[j]);
        }
        return norms;
    }

    /** Multiplies each column by its own number, in place. */
    public void scaleColumns(double[] factors) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                data[i * columns + j] *= factors[j];
            }
        }
    }

    /** Multiplies every entry by a number, in place. */
    public void scale(double factor) {
        for (int i = 0; i < data.length; i++) {
            data[i] *= factor;
        }
    }

    /** Adds a multiple of another matrix, in place. */
    public void add(double factor, Matrix other) {
        requireSameSize(other);
        for (int i = 0; i < data.length; i++) {
            data[i] += factor * other.data[i];
        }
    }

    /** Overwrites this matrix with another of the same size. */
    public void assign(Matrix other) {
        requireSameSize(other);
        System.arraycopy(other.data, 0, data, 0, data.length);
    }

    /** The sum of the products of matching entries. */
    public double dot(Matrix other) {
        requireSameSize(other);
        // Separate sums do not wait for each other.
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < data.length - 3; i += 4) {
            a += data[i] * other.data[i];
            b += data[i + 1] * other.data[i + 1];
            c += data[i + 2] * other.data[i + 2];
            d += data[i + 3] * other.data[i + 3];
        }
        for (; i < data.length; i++) {
            a += data[i] * other.data[i];
        }
        return (a + b) + (c + d);
    }

    /** A transposed copy. */
    public Matrix transpose() {
        Matrix result = zeros(columns, rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[j * rows + i] = data[i * columns + j];
            }
        }
        return result;
    }

    /** An independent copy. */
    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
    }

    /** The same storage as a tensor of order 2. */
    public DenseTensor asTensor() {
        return DenseTensor.wrap(Shape.of(rows, columns), data);
    }

    void requireSameSize(Matrix other) {
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException(this + " and " + other + " differ in size");
        }
    }

    @Override
    public String toString() {
        return "Matrix " + rows + "x" + columns;
    }
}
