package dev.polyad.tensor;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A list of coordinates and values, in row-major order and without repeats. Every other cell is zero. The coordinates
 * are fixed, but the values can be changed through {@link #values()}, which is not synchronized.
 *
 * @since 1.0
 */
public final class SparseTensor implements Tensor {
    private final Shape shape;
    private final int[][] indices;
    private final double[] values;

    private SparseTensor(Shape shape, int[][] indices, double[] values) {
        this.shape = shape;
        this.indices = indices;
        this.values = values;
    }

    /**
     * Copies and sorts a list of entries. The values of a repeated coordinate are added.
     *
     * @param shape it may have more cells than a {@code long} can count
     * @param indices one array per mode, each as long as {@code values}; they count from 0
     * @param values in any order; zeros stay as entries, and a NaN makes its cell NaN
     * @return a new tensor
     * @throws ShapeException if the arrays have the wrong number or length, or an index is outside the shape
     */
    public static SparseTensor of(Shape shape, int[][] indices, double[] values) {
        checkIndices(shape, indices, values.length);
        RowMajorOrder order = new RowMajorOrder(shape, indices);
        int[][] sorted = new int[indices.length][];
        Arrays.setAll(sorted, order::indices);
        double[] sums = order.arrange(values);
        int count = addRepeats(sorted, sums);
        if (count < values.length) {
            for (int mode = 0; mode < sorted.length; mode++) {
                sorted[mode] = Arrays.copyOf(sorted[mode], count);
            }
            sums = Arrays.copyOf(sums, count);
        }
        return new SparseTensor(shape, sorted, sums);
    }

    private static void checkIndices(Shape shape, int[][] indices, int entries) {
        if (indices.length != shape.order()) {
            throw new ShapeException(indices.length + " index arrays for shape " + shape);
        }
        for (int mode = 0; mode < indices.length; mode++) {
            if (indices[mode].length != entries) {
                throw new ShapeException(
                        "mode " + mode + " has " + indices[mode].length + " indices for " + entries + " values");
            }
            int size = shape.size(mode);
            for (int index : indices[mode]) {
                if (index < 0 || index >= size) {
                    throw new ShapeException("index " + index + " of mode " + mode + " is outside " + shape);
                }
            }
        }
    }

    /** Leaves one of each run of equal coordinates, in place, and returns how many entries that is. */
    private static int addRepeats(int[][] indices, double[] values) {
        int count = 0;
        for (int e = 0; e < values.length; e++) {
            if (count > 0 && sameCell(indices, count - 1, e)) {
                values[count - 1] += values[e];
                continue;
            }
            for (int mode = 0; count < e && mode < indices.length; mode++) {
                indices[mode][count] = indices[mode][e];
            }
            values[count++] = values[e];
        }
        return count;
    }

    private static boolean sameCell(int[][] indices, int first, int second) {
        for (int mode = indices.length - 1; mode >= 0; mode--) {
            if (indices[mode][first] != indices[mode][second]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    /**
     * {@return the live indices of one mode, entry by entry} Do not modify them.
     *
     * @param mode counted from 0
     * @throws IndexOutOfBoundsException if there is no such mode
     */
    public int[] indices(int mode) {
        return indices[mode];
    }

    /** {@return the live values, entry by entry} The array's length is the number of entries. */
    public double[] values() {
        return values;
    }

    /**
     * {@return the coordinates of one entry, as a new array}
     *
     * @param entry its place in {@link #values()}
     * @throws IndexOutOfBoundsException if there is no such entry
     */
    public int[] index(int entry) {
        int[] index = new int[indices.length];
        for (int mode = 0; mode < index.length; mode++) {
            index[mode] = indices[mode][entry];
        }
        return index;
    }

    /**
     * {@return a new tensor with a function applied to every stored value} It shares this tensor's indices.
     *
     * @param function not applied to the other cells, which stay zero
     */
    public SparseTensor map(DoubleUnaryOperator function) {
        return new SparseTensor(
                shape, indices, Arrays.stream(values).map(function).toArray());
    }

    @Override
    public DenseTensor toDense() {
        DenseTensor dense = DenseTensor.zeros(shape);
        for (int e = 0; e < values.length; e++) {
            dense.set(index(e), values[e]);
        }
        return dense;
    }

    @Override
    public String toString() {
        return "SparseTensor " + shape + " with " + values.length + " entries";
    }
}
