package dev.polyad.io.internal.array;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Moves cells between a row-major tensor and a column-major stream, through a buffer. The buffer holds several slabs,
 * each a whole block of the leading modes. Neighbouring slabs are neighbours in the tensor too, so taking one cell
 * from each fills whole cache lines on both sides.
 */
final class Transposition {
    private static final int SLABS_AT_ONCE = 16;
    private static final int SMALLEST_BUFFER = 1 << 18;
    private static final int LARGEST_BUFFER = 1 << 24;

    private final DenseTensor tensor;
    private final boolean inward;
    private final Walk walk;
    private final int[] sizes;
    private final long[] strides;
    private final int slabMode;
    private final int slab;
    private final double[] buffer;

    /** The cells that a stream lists: from the first, through modes of these sizes and strides, the first mode fastest. */
    record Walk(long first, Shape modes, long[] strides) {
        /** Every cell of a real tensor. */
        static Walk ofCells(Shape shape) {
            long[] strides = new long[shape.order()];
            Arrays.setAll(strides, mode -> shape.cells(mode + 1, strides.length));
            return new Walk(0, shape, strides);
        }

        /** Part 0 or 1 of every cell of a complex tensor. */
        static Walk ofPart(Shape shape, int part) {
            return new Walk(
                    part,
                    shape,
                    Arrays.stream(ofCells(shape).strides).map(s -> 2 * s).toArray());
        }

        /** Both parts of every cell of a complex tensor, side by side. */
        static Walk ofPairs(Shape shape) {
            return new Walk(
                    0,
                    Shape.of(IntStream.concat(IntStream.of(2), Arrays.stream(shape.sizes()))
                            .toArray()),
                    LongStream.concat(LongStream.of(1), Arrays.stream(ofPart(shape, 0).strides))
                            .toArray());
        }
    }

    Transposition(DenseTensor tensor, int capacity, boolean inward) {
        this(tensor, Walk.ofCells(tensor.shape()), capacity, inward);
    }

    Transposition(DenseTensor tensor, Walk walk, int capacity, boolean inward) {
        this.tensor = tensor;
        this.inward = inward;
        this.walk = walk;
        Shape shape = walk.modes();
        sizes = shape.sizes();
        strides = walk.strides();
        int mode = 0;
        for (int m = 0; m < sizes.length; m++) {
            if (shape.cells(0, m) <= capacity && sizes[m] > 1) {
                mode = m;
            }
        }
        slabMode = mode;
        slab = (int) shape.cells(0, mode);
        buffer = Memory.doubles((long) slab * Math.min(sizes[mode], capacity / slab), "reordering " + shape);
    }

    static int bufferFor(Shape shape) {
        long largest = Math.min(LARGEST_BUFFER, Runtime.getRuntime().maxMemory() / 4 / Double.BYTES);
        return (int) Math.min(largest, Math.max(SMALLEST_BUFFER, shape.cells() / SLABS_AT_ONCE));
    }

    void run(Values stream) throws IOException {
        int[] index = new int[sizes.length];
        long base = walk.first();
        for (long outer = walk.modes().cells(slabMode + 1, sizes.length); outer > 0; outer--) {
            for (int first = 0, slabs; first < sizes[slabMode]; first += slabs) {
                slabs = Math.min(buffer.length / slab, sizes[slabMode] - first);
                if (inward) {
                    stream.transfer(buffer, 0, slabs * slab);
                }
                for (int s = 0; s < slabs; s += SLABS_AT_ONCE) {
                    copy(base + (first + s) * strides[slabMode], s * slab, Math.min(SLABS_AT_ONCE, slabs - s), index);
                }
                if (!inward) {
                    stream.transfer(buffer, 0, slabs * slab);
                }
            }
            base += advance(index, slabMode + 1, sizes.length);
        }
    }

    private void copy(long base, int start, int slabs, int[] index) {
        long stride = strides[slabMode];
        long cell = base;
        for (int p = start; p < start + slab; p++) {
            for (int s = 0; s < slabs; s++) {
                if (inward) {
                    tensor.setFlat(cell + s * stride, buffer[p + s * slab]);
                } else {
                    buffer[p + s * slab] = tensor.getFlat(cell + s * stride);
                }
            }
            cell += advance(index, 0, slabMode);
        }
    }

    /** Counts on through some modes, first index fastest, and returns how far that moves in the tensor. */
    private long advance(int[] index, int from, int to) {
        long moved = 0;
        for (int mode = from; mode < to; mode++) {
            if (++index[mode] < sizes[mode]) {
                return moved + strides[mode];
            }
            index[mode] = 0;
            moved -= (sizes[mode] - 1) * strides[mode];
        }
        return moved;
    }
}
