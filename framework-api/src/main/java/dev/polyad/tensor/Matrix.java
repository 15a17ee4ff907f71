package dev.polyad.tensor;

import java.util.Arrays;
import java.util.Objects;

/**
 * A mutable, dense, row-major matrix. It may have no rows or no columns. NaN spreads as in ordinary arithmetic. Not
 * synchronized: threads may read at once, or write to different entries.
 *
 * @since 1.0
 */
public final class Matrix {
    private final int rows;
    private final int columns;
    private final double[] data;

    private Matrix(int rows, int columns, double[] data) {
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    /**
     * {@return a new matrix of zeros}
     *
     * @param rows 0 or more
     * @param columns 0 or more
     * @throws dev.polyad.InvalidInputException if the heap, or one array, cannot hold it
     */
    public static Matrix zeros(int rows, int columns) {
        return wrap(rows, columns, Memory.doubles(Math.max(0, (long) rows * columns), "a matrix"));
    }

    /**
     * {@return a new identity matrix}
     *
     * @param size the number of rows and of columns, 0 or more
     * @throws dev.polyad.InvalidInputException if the size is negative, or too large for the heap or for one array
     */
    public static Matrix identity(int size) {
        Matrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    /**
     * Shares row-major values without copying them.
     *
     * @param rows 0 or more
     * @param columns 0 or more
     * @param data {@code rows * columns} values; a change to the array shows in the matrix, and the reverse
     * @return a view of the array
     * @throws ShapeException for a negative size, or an array of another length
     */
    public static Matrix wrap(int rows, int columns, double[] data) {
        if (rows < 0 || columns < 0 || data.length != (long) rows * columns) {
            throw new ShapeException(data.length + " values do not fill a " + rows + "x" + columns + " matrix");
        }
        return new Matrix(rows, columns, data);
    }

    /**
     * Copies rows of equal length.
     *
     * @param rows with none, the matrix is 0 × 0
     * @return a new matrix
     * @throws ShapeException if their lengths differ
     */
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

    /**
     * Copies a tensor of order 2.
     *
     * @param tensor its mode 0 gives the rows
     * @return a new matrix
     * @throws ShapeException for another order
     * @throws dev.polyad.InvalidInputException if the heap, or one array, cannot hold the copy
     */
    public static Matrix of(DenseTensor tensor) {
        Shape shape = tensor.shape();
        if (shape.order() != 2) {
            throw new ShapeException("an array of shape " + shape + " is not a matrix");
        }
        return new Matrix(shape.size(0), shape.size(1), tensor.toArray());
    }

    /** {@return the number of rows} */
    public int rows() {
        return rows;
    }

    /** {@return the number of columns} */
    public int columns() {
        return columns;
    }

    /** {@return the live values} Entry (i, j) is at {@code i * columns() + j}. */
    public double[] data() {
        return data;
    }

    /**
     * {@return one entry}
     *
     * @param row counted from 0
     * @param column counted from 0
     * @throws IndexOutOfBoundsException for an entry outside the matrix
     */
    public double get(int row, int column) {
        return data[row * columns + Objects.checkIndex(column, columns)];
    }

    /**
     * Changes one entry.
     *
     * @param row counted from 0
     * @param column counted from 0
     * @param value any, NaN included
     * @throws IndexOutOfBoundsException for an entry outside the matrix
     */
    public void set(int row, int column, double value) {
        data[row * columns + Objects.checkIndex(column, columns)] = value;
    }

    /**
     * {@return a copy of one row}
     *
     * @param row counted from 0
     * @throws IndexOutOfBoundsException if there is no such row
     */
    public double[] row(int row) {
        Objects.checkIndex(row, rows);
        return Arrays.copyOfRange(data, row * columns, (row + 1) * columns);
    }

    /**
     * {@return a copy of one column}
     *
     * @param column counted from 0
     * @throws IndexOutOfBoundsException if the matrix has rows, but no such column
     */
    public double[] column(int column) {
        double[] values = new double[rows];
        for (int i = 0; i < rows; i++) {
            values[i] = get(i, column);
        }
        return values;
    }

    /**
     * Overwrites one column.
     *
     * @param column counted from 0
     * @param values one for each row; they are copied
     * @throws IllegalArgumentException for the wrong number of values
     * @throws IndexOutOfBoundsException if the matrix has rows, but no such column
     */
    public void setColumn(int column, double[] values) {
        if (values.length != rows) {
            throw new IllegalArgumentException(values.length + " values for a column of " + rows);
        }
        for (int i = 0; i < rows; i++) {
            set(i, column, values[i]);
        }
    }

    /**
     * {@return a copy of consecutive rows}
     *
     * @param from the first row, counted from 0
     * @param to the row after the last; if it equals {@code from}, the copy has no rows
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= rows()}
     */
    public Matrix rowRange(int from, int to) {
        Objects.checkFromToIndex(from, to, rows);
        return new Matrix(to - from, columns, Arrays.copyOfRange(data, from * columns, to * columns));
    }

    /**
     * {@return a copy of the chosen columns, in the order given}
     *
     * @param chosen counted from 0; a column may repeat
     * @throws IndexOutOfBoundsException if the matrix has rows, but no such column
     */
    public Matrix selectColumns(int... chosen) {
        Matrix result = zeros(rows, chosen.length);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < chosen.length; j++) {
                result.set(i, j, get(i, chosen[j]));
            }
        }
        return result;
    }

    /**
     * {@return the Euclidean length of each column} It is right even where the squares would overflow or underflow, and
     * NaN for a column that holds NaN.
     */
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

    /**
     * Multiplies each column by its own number, in place.
     *
     * @param factors one for each column; any further ones are ignored
     * @throws IndexOutOfBoundsException if there are too few, in which case the first row may already be changed
     */
    public void scaleColumns(double[] factors) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                data[i * columns + j] *= factors[j];
            }
        }
    }

    /**
     * Multiplies every entry by a number, in place.
     *
     * @param factor any number; 0 does not clear an entry that is NaN or infinite
     */
    public void scale(double factor) {
        for (int i = 0; i < data.length; i++) {
            data[i] *= factor;
        }
    }

    /**
     * Adds a multiple of another matrix, in place.
     *
     * @param factor multiplies {@code other}
     * @param other of the same size; it may be this matrix
     * @throws IllegalArgumentException if the sizes differ
     */
    public void add(double factor, Matrix other) {
        requireSameSize(other);
        for (int i = 0; i < data.length; i++) {
            data[i] += factor * other.data[i];
        }
    }

    /**
     * Overwrites this matrix with another of the same size.
     *
     * @param other its values are copied into this matrix's own array
     * @throws IllegalArgumentException if the sizes differ
     */
    public void assign(Matrix other) {
        requireSameSize(other);
        System.arraycopy(other.data, 0, data, 0, data.length);
    }

    /**
     * {@return the sum of the products of matching entries}
     *
     * @param other of the same size
     * @throws IllegalArgumentException if the sizes differ
     */
    public double dot(Matrix other) {
        requireSameSize(other);
        // Independent sums, which the processor can add at once.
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

    /** {@return a transposed copy} */
    public Matrix transpose() {
        Matrix result = zeros(columns, rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.data[j * rows + i] = data[i * columns + j];
            }
        }
        return result;
    }

    /** {@return an independent copy} */
    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
    }

    /**
     * {@return the same storage as a tensor of order 2} A change to either shows in both.
     *
     * @throws ShapeException if the matrix has no rows or no columns
     */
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
