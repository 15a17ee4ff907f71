package dev.polyad.tensor;

import dev.polyad.InvalidInputException;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of a tensor's modes. Immutable.
 *
 * @since 1.0
 */
public final class Shape {
    /** The largest number of modes. */
    public static final int MAX_ORDER = 32;

    private final int[] sizes;
    private final long cells;

    private Shape(int[] sizes) {
        this.sizes = sizes;
        this.cells = cells(0, sizes.length);
    }

    /**
     * Makes a shape from its sizes.
     *
     * @param sizes 1 to {@link #MAX_ORDER} of them, each at least 1; they are copied
     * @return the shape
     * @throws ShapeException for any other sizes
     */
    public static Shape of(int... sizes) {
        if (sizes.length < 1 || sizes.length > MAX_ORDER) {
            throw new ShapeException("a tensor has 1 to " + MAX_ORDER + " modes, not " + sizes.length);
        }
        for (int mode = 0; mode < sizes.length; mode++) {
            if (sizes[mode] < 1) {
                throw new ShapeException("mode " + mode + " has size " + sizes[mode] + "; it must be 1 or more");
            }
        }
        return new Shape(sizes.clone());
    }

    /**
     * Reads sizes as a user types them.
     *
     * @param text 2 to {@link #MAX_ORDER} sizes below 10<sup>9</sup>, between commas or the letter x and with no
     *     spaces, as in {@code 30x40x50}
     * @return the shape
     * @throws InvalidInputException for any other text, or a size of 0
     * @since 1.1
     */
    public static Shape parse(String text) {
        if (!text.matches("0*[1-9]\\d{0,8}([x,]0*[1-9]\\d{0,8}){1," + (MAX_ORDER - 1) + "}")) {
            throw new InvalidInputException(
                    "the shape '" + text + "' is not two or more sizes of at least 1, such as 30x40x50");
        }
        return of(Arrays.stream(text.split("[x,]", -1))
                .mapToInt(Integer::parseInt)
                .toArray());
    }

    /** {@return the number of modes, 1 to {@link #MAX_ORDER}} */
    public int order() {
        return sizes.length;
    }

    /**
     * {@return the size of one mode, at least 1}
     *
     * @param mode counted from 0
     * @throws ShapeException if there is no such mode
     */
    public int size(int mode) {
        return sizes[checkMode(mode)];
    }

    /** {@return a copy of the sizes} */
    public int[] sizes() {
        return sizes.clone();
    }

    /** {@return the number of cells, or {@link Long#MAX_VALUE} for a sparse shape with more than that} */
    public long cells() {
        return cells;
    }

    /**
     * {@return the product of the sizes of consecutive modes, saturating at {@link Long#MAX_VALUE}} It is 1 for an
     * empty range.
     *
     * @param from the first mode, counted from 0
     * @param to the mode after the last, at most {@link #order()}
     * @throws IndexOutOfBoundsException if the product reaches a mode that does not exist
     */
    public long cells(int from, int to) {
        long product = 1;
        for (int mode = from; mode < to; mode++) {
            if (Math.multiplyHigh(product, sizes[mode]) != 0 || product * sizes[mode] < 0) {
                return Long.MAX_VALUE;
            }
            product *= sizes[mode];
        }
        return product;
    }

    /**
     * {@return the row-major position of a cell} The last index runs fastest. In a shape with more than
     * {@link Long#MAX_VALUE} cells the position may overflow unnoticed.
     *
     * @param index one entry for each mode, counted from 0
     * @throws IllegalArgumentException for the wrong number of entries
     * @throws IndexOutOfBoundsException for a cell outside the shape
     */
    public long offset(int... index) {
        if (index.length != sizes.length) {
            throw new IllegalArgumentException(index.length + " indices for shape " + this);
        }
        long offset = 0;
        for (int mode = 0; mode < sizes.length; mode++) {
            offset = offset * sizes[mode] + Objects.checkIndex(index[mode], sizes[mode]);
        }
        return offset;
    }

    /**
     * {@return the cell at a row-major position, as a new array} This is the inverse of {@link #offset}.
     *
     * @param offset from 0 to below {@link #cells()}
     * @throws IndexOutOfBoundsException for any other position
     */
    public int[] index(long offset) {
        long rest = Objects.checkIndex(offset, cells());
        int[] index = new int[sizes.length];
        for (int mode = sizes.length - 1; mode >= 0; mode--) {
            index[mode] = (int) (rest % sizes[mode]);
            rest /= sizes[mode];
        }
        return index;
    }

    /**
     * {@return this shape with another size in one mode}
     *
     * @param mode counted from 0
     * @param size at least 1
     * @throws ShapeException if there is no such mode, or the size is below 1
     */
    public Shape with(int mode, int size) {
        int[] changed = sizes.clone();
        changed[checkMode(mode)] = size;
        return of(changed);
    }

    /**
     * {@return this shape without one mode}
     *
     * @param mode counted from 0
     * @throws ShapeException if there is no such mode, or it is the only one
     */
    public Shape without(int mode) {
        checkMode(mode);
        return of(IntStream.range(0, sizes.length)
                .filter(m -> m != mode)
                .map(m -> sizes[m])
                .toArray());
    }

    private int checkMode(int mode) {
        if (mode < 0 || mode >= sizes.length) {
            throw new ShapeException(
                    "there is no mode " + mode + " in shape " + this + "; modes count from 0 to " + (sizes.length - 1));
        }
        return mode;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shape shape && Arrays.equals(sizes, shape.sizes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(sizes);
    }

    /** For example {@code 5x201x61}. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("x");
        for (int size : sizes) {
            text.add(Integer.toString(size));
        }
        return text.toString();
    }
}
