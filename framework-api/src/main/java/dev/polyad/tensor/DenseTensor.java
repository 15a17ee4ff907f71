package dev.polyad.tensor;

import dev.polyad.InvalidInputException;
import dev.polyad.storage.PackedValues;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A mutable tensor with a value for every cell, row-major. The values sit in blocks, so there may be more than
 * 2<sup>31</sup> of them. Not synchronized: threads may read at once, or write to different cells.
 *
 * <p>A large tensor that was read from a file may hold its values as narrowly as the file does, or read them from a file that
 * exceeds the heap. It turns them into doubles when it is first changed, or asked for its arrays, and that call is refused
 * with {@link InvalidInputException} if the heap cannot hold them. {@link #get}, {@link #getFlat} and {@link #read} never do.
 *
 * @since 1.0
 */
public final class DenseTensor implements Tensor {
    private static final int BLOCK_SHIFT = 27;
    private static final int SINGLE_BLOCK_SHIFT = 31;

    private final Shape shape;
    private final double[][] blocks;
    private final int shift;
    private final long mask;

    /** If there are any, they stand in for the blocks. */
    private final @Nullable PackedValues packed;

    static {
        PackedValues.link(new PackedValues.Link() {
            @Override
            public DenseTensor tensor(Shape shape, PackedValues values) {
                return new DenseTensor(shape, values);
            }

            @Override
            public @Nullable PackedValues valuesOf(DenseTensor tensor) {
                return tensor.packed;
            }
        });
    }

    private DenseTensor(Shape shape, PackedValues packed) {
        this.shape = shape;
        this.packed = packed;
        blocks = new double[0][];
        shift = BLOCK_SHIFT;
        mask = (1L << shift) - 1;
    }

    private DenseTensor(Shape shape, double[][] blocks) {
        this.shape = shape;
        this.blocks = blocks;
        this.packed = null;
        this.shift = blocks.length == 1 ? SINGLE_BLOCK_SHIFT : Integer.numberOfTrailingZeros(blocks[0].length);
        this.mask = (1L << shift) - 1;
    }

    /**
     * A tensor of zeros.
     *
     * @param shape any that the heap can hold
     * @return a new tensor
     * @throws InvalidInputException before any memory is taken, if the heap cannot hold it
     */
    public static DenseTensor zeros(Shape shape) {
        long cells = shape.cells();
        Memory.require(cells, "a dense " + shape + " tensor");
        double[][] blocks = new double[(int) ((cells - 1) >> BLOCK_SHIFT) + 1][];
        for (int b = 0; b < blocks.length; b++) {
            blocks[b] = new double[(int) Math.min(1L << BLOCK_SHIFT, cells - ((long) b << BLOCK_SHIFT))];
        }
        return new DenseTensor(shape, blocks);
    }

    /**
     * Shares row-major values without copying them.
     *
     * @param shape the sizes of the modes
     * @param values one for each cell; a change to the array shows in the tensor, and the reverse
     * @return a view of the array
     * @throws ShapeException if the array's length is not the number of cells
     */
    public static DenseTensor wrap(Shape shape, double[] values) {
        return wrapBlocks(shape, List.of(values));
    }

    /**
     * Copies a nested array of order 3, whose first index is mode 0.
     *
     * @param values rectangular, and not empty in any mode
     * @return a new tensor
     * @throws ShapeException if the array is ragged or empty
     * @throws InvalidInputException if the heap cannot hold the copy
     */
    public static DenseTensor of(double[][][] values) {
        int rows = values.length == 0 ? 0 : values[0].length;
        int columns = rows == 0 ? 0 : values[0][0].length;
        DenseTensor tensor = zeros(Shape.of(values.length, rows, columns));
        for (int i = 0; i < values.length; i++) {
            if (values[i].length != rows || Arrays.stream(values[i]).anyMatch(row -> row.length != columns)) {
                throw new ShapeException("slice " + i + " is not " + rows + "x" + columns + " throughout");
            }
            for (int j = 0; j < rows; j++) {
                tensor.write(((long) i * rows + j) * columns, values[i][j], 0, columns);
            }
        }
        return tensor;
    }

    /**
     * Shares row-major values that are too many for one array. All arrays but the last have the same length, a power of
     * two, and the last is no longer.
     *
     * @param shape the sizes of the modes
     * @param arrays the values, in order; the list is copied, but not the arrays. A single array may have any length
     * @return a view of the arrays
     * @throws IllegalArgumentException if their lengths break that rule
     * @throws ShapeException if their total length is not the number of cells
     */
    public static DenseTensor wrapBlocks(Shape shape, List<double[]> arrays) {
        double[][] blocks = arrays.toArray(double[][]::new);
        long total = 0;
        for (int b = 0; b < blocks.length; b++) {
            int length = blocks[b].length;
            boolean regular = b == blocks.length - 1
                    ? length <= blocks[0].length
                    : length == blocks[0].length && Integer.bitCount(length) == 1;
            if (!regular) {
                throw new IllegalArgumentException("block " + b + " has the irregular length " + length);
            }
            total += length;
        }
        if (total != shape.cells()) {
            throw new ShapeException(total + " values do not fill shape " + shape);
        }
        return new DenseTensor(shape, blocks);
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public DenseTensor toDense() {
        return this;
    }

    /**
     * {@return the value of a cell}
     *
     * @param index one entry for each mode, counted from 0
     * @throws IllegalArgumentException for the wrong number of entries
     * @throws IndexOutOfBoundsException for a cell outside the shape
     */
    public double get(int... index) {
        return getFlat(shape.offset(index));
    }

    /**
     * Changes a cell.
     *
     * @param index one entry for each mode, counted from 0
     * @param value NaN marks the cell as missing
     * @throws IllegalArgumentException for the wrong number of entries
     * @throws IndexOutOfBoundsException for a cell outside the shape
     */
    public void set(int[] index, double value) {
        setFlat(shape.offset(index), value);
    }

    /**
     * {@return the value at a row-major position}
     *
     * @param offset as {@link Shape#offset} gives it
     * @throws IndexOutOfBoundsException for a position outside the tensor
     */
    public double getFlat(long offset) {
        return packed != null ? packed.get(offset) : blocks[(int) (offset >> shift)][(int) (offset & mask)];
    }

    /**
     * Changes the value at a row-major position.
     *
     * @param offset as {@link Shape#offset} gives it
     * @param value NaN marks the cell as missing
     * @throws IndexOutOfBoundsException for a position outside the tensor
     */
    public void setFlat(long offset, double value) {
        if (packed != null) {
            packed.set(offset, value);
        } else {
            blocks[(int) (offset >> shift)][(int) (offset & mask)] = value;
        }
    }

    /**
     * {@return the live array that holds a row-major position, for kernels}
     *
     * @param offset from 0 to below the number of cells, which the caller must ensure
     */
    public double[] blockAt(long offset) {
        return packed != null ? packed.widened().blockAt(offset) : blocks[(int) (offset >> shift)];
    }

    /**
     * {@return where a row-major position lies within {@link #blockAt}}
     *
     * @param offset from 0 to below the number of cells; it is not checked
     */
    public int indexInBlock(long offset) {
        return (int) (offset & mask);
    }

    /** {@return the live arrays, in order, for passes over every cell} The list is unmodifiable. */
    public List<double[]> blocks() {
        return packed != null ? packed.widened().blocks() : List.of(blocks);
    }

    /**
     * Copies {@code length} consecutive values out of this tensor.
     *
     * @param offset the row-major position of the first
     * @param target receives them
     * @param at where the first goes in {@code target}
     * @param length 0 or more; the run may cross blocks
     * @throws IndexOutOfBoundsException if the run does not lie within both the tensor and the array
     */
    public void read(long offset, double[] target, int at, int length) {
        transfer(offset, target, at, length, false);
    }

    /**
     * Copies {@code length} consecutive values into this tensor.
     *
     * @param offset the row-major position that the first goes to
     * @param source holds them
     * @param at where the first is in {@code source}
     * @param length 0 or more; the run may cross blocks
     * @throws IndexOutOfBoundsException if the run does not lie within both the tensor and the array
     */
    public void write(long offset, double[] source, int at, int length) {
        transfer(offset, source, at, length, true);
    }

    private void transfer(long offset, double[] outside, int at, int length, boolean inward) {
        Objects.checkFromIndexSize(offset, length, shape.cells());
        if (packed != null && inward) {
            packed.write(offset, outside, at, length);
            return;
        } else if (packed != null) {
            packed.read(offset, outside, at, length);
            return;
        }
        for (int done = 0; done < length; ) {
            double[] block = blockAt(offset + done);
            int start = indexInBlock(offset + done);
            int count = Math.min(length - done, block.length - start);
            if (inward) {
                System.arraycopy(outside, at + done, block, start, count);
            } else {
                System.arraycopy(block, start, outside, at + done, count);
            }
            done += count;
        }
    }

    /**
     * {@return a row-major copy of the values}
     *
     * @throws InvalidInputException if there are more than 2<sup>31</sup> − 9, or the heap cannot hold the copy
     */
    public double[] toArray() {
        double[] values = Memory.doubles(shape.cells(), "a copy of a " + shape + " tensor");
        read(0, values, 0, values.length);
        return values;
    }

    /**
     * {@return an independent copy}
     *
     * @throws InvalidInputException if the heap cannot hold it
     */
    public DenseTensor copy() {
        DenseTensor copy = zeros(shape);
        long offset = 0;
        for (double[] block : copy.blocks) {
            read(offset, block, 0, block.length);
            offset += block.length;
        }
        return copy;
    }

    /**
     * {@return a new tensor with a function applied to every value}
     *
     * @param function called once for each cell, NaN included, in row-major order
     * @throws InvalidInputException if the heap cannot hold the result
     */
    public DenseTensor map(DoubleUnaryOperator function) {
        DenseTensor result = copy();
        for (double[] block : result.blocks) {
            for (int i = 0; i < block.length; i++) {
                block[i] = function.applyAsDouble(block[i]);
            }
        }
        return result;
    }

    /**
     * {@return the same storage under another shape} Every value keeps its row-major position, and a change to either
     * tensor shows in both.
     *
     * @param other a shape of any order with as many cells
     * @throws ShapeException if the number of cells differs
     */
    public DenseTensor reshape(Shape other) {
        return packed != null && other.cells() == shape.cells()
                ? new DenseTensor(other, packed)
                : wrapBlocks(other, blocks());
    }

    @Override
    public String toString() {
        return "DenseTensor " + shape;
    }
}
