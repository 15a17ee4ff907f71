package dev.polyad.tensor;

import dev.polyad.InvalidInputException;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sizes of a tensor's modes. Immutable. */
public final class Shape {
    /** The largest number of modes. */
    public static final int MAX_ORDER = 32;

    private final int[] sizes;
    private final long cells;

    private Shape(int[] sizes) {
        this.sizes = sizes;
        this.cells = cells(0, sizes.length);
    }

    /** Takes 1 to {@link #MAX_ORDER} sizes, each at least 1. */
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
     * @param text two or more sizes between commas or the letter x, as in {@code 30x40x50}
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

    /** The number of modes. */
    public int order() {
        return sizes.length;
    }

    /** The size of one mode. */
    public int size(int mode) {
        return sizes[checkMode(mode)];
    }

    /** A copy of the sizes. */
    public int[] sizes() {
        return sizes.clone();
    }

    /** The number of cells, or {@link Long#MAX_VALUE} for a sparse shape with more than that. */
    public long cells() {
        return cells;
    }

    /** The product of the sizes of modes {@code from} (included) to {@code to} (excluded), saturating. */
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

    /** The row-major position of a cell: the last index runs fastest. */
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

    /** The cell at a row-major position. */
    public int[] index(long offset) {
        long rest = Objects.checkIndex(offset, cells());
        int[] index = new int[sizes.length];
        for (int mode = sizes.length - 1; mode >= 0; mode--) {
            index[mode] = (int) (rest % sizes[mode]);
            rest /= sizes[mode];
        }
        return index;
    }

    /** This shape with another size in one mode. */
    public Shape with(int mode, int size) {
        int[] changed = sizes.clone();
        changed[checkMode(mode)] = size;
        return of(changed);
    }

    /** This shape without one mode. */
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
