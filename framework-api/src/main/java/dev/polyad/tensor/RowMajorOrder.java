package dev.polyad.tensor;

import java.util.Arrays;

/** A stable radix sort of coordinates, whose cost follows their number and the logarithm of the shape's cells. */
final class RowMajorOrder {
    /** Few enough buckets that all their write positions stay in the cache. */
    private static final int DIGIT_BITS = 11;

    private final Shape shape;
    private final int[][] indices;
    private final int placeBits;
    private long[] keys;

    /** For each mode, where its index lies in the keys; 0 if the keys had no room to keep it. */
    private final int[] shifts;

    /** Sorts each entry as one number: as many of its last indices as fit, above its own place; and then by the earlier ones. */
    RowMajorOrder(Shape shape, int[][] indices) {
        this.shape = shape;
        this.indices = indices;
        int entries = indices[0].length;
        placeBits = Math.max(1, bits(entries));
        shifts = new int[indices.length];
        keys = new long[entries];
        Arrays.setAll(keys, e -> e);
        long[] spare = {};
        for (int end = indices.length; end > 0 && entries > 1; ) {
            int used = placeBits;
            Arrays.fill(shifts, 0);
            for (int e = 0; end < indices.length && e < entries; e++) {
                keys[e] &= (1L << placeBits) - 1;
            }
            for (; end > 0 && used + bits(shape.size(end - 1)) < Long.SIZE; used += bits(shape.size(--end))) {
                shifts[end - 1] = used;
                addIndices(keys, placeBits, indices[end - 1], used);
            }
            boolean sorted = isSorted(keys, placeBits);
            for (int shift = placeBits; !sorted && shift < used; shift += DIGIT_BITS) {
                long[] source = keys;
                keys = spare.length == 0 ? new long[entries] : spare;
                distribute(source, shift, keys);
                spare = source;
            }
        }
    }

    /** A mode's indices in row-major order. Taking them from the keys spares a jump in memory for each. */
    int[] indices(int mode) {
        int[] sorted = new int[keys.length];
        int shift = shifts[mode];
        long mask = (1L << bits(shape.size(mode))) - 1;
        for (int e = 0; e < sorted.length; e++) {
            sorted[e] = shift == 0 ? indices[mode][place(e)] : (int) (keys[e] >> shift & mask);
        }
        return sorted;
    }

    /** The entries' values in that order. */
    double[] arrange(double[] values) {
        double[] sorted = new double[keys.length];
        for (int e = 0; e < sorted.length; e++) {
            sorted[e] = values[place(e)];
        }
        return sorted;
    }

    private int place(int entry) {
        return (int) (keys[entry] & ((1L << placeBits) - 1));
    }

    /** Enough for every number below a count. */
    private static int bits(int count) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, count - 1));
    }

    private static void addIndices(long[] keys, int placeBits, int[] indices, int shift) {
        for (int e = 0; e < keys.length; e++) {
            keys[e] |= (long) indices[(int) (keys[e] & ((1L << placeBits) - 1))] << shift;
        }
    }

    private static boolean isSorted(long[] keys, int placeBits) {
        for (int e = 1; e < keys.length; e++) {
            if (keys[e] >> placeBits < keys[e - 1] >> placeBits) {
                return false;
            }
        }
        return true;
    }

    private static void distribute(long[] source, int shift, long[] target) {
        int[] next = new int[1 << DIGIT_BITS];
        for (long key : source) {
            next[(int) (key >> shift) & (next.length - 1)]++;
        }
        for (int digit = 0, start = 0; digit < next.length; digit++) {
            int count = next[digit];
            next[digit] = start;
            start += count;
        }
        for (long key : source) {
            target[next[(int) (key >> shift) & (next.length - 1)]++] = key;
        }
    }
}
