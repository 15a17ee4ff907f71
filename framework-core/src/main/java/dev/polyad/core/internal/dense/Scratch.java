package dev.polyad.core.internal.dense;

import dev.polyad.tensor.Memory;
import java.util.ArrayList;
import java.util.List;

/** Reusable work arrays, so that a sweep allocates nothing large. Thread-safe. */
final class Scratch {
    /**
     * Where the values start in a work array. Array data lie 16 bytes into the object, so when objects are aligned to
     * 64 bytes, as the launcher arranges, this index starts a cache line and no vector load straddles two.
     */
    static final int ALIGNED_OFFSET = 6;

    /** Values that stay in the second-level cache beside a tile of the tensor. */
    static final int CACHED_VALUES = 1 << 15;

    private static final int DOUBLES_PER_CACHE_LINE = 8;

    private final List<double[]> free = new ArrayList<>();

    /** An array with room for this many values from {@link #ALIGNED_OFFSET}, of undefined content. */
    synchronized double[] take(int length) {
        for (int i = free.size() - 1; i >= 0; i--) {
            if (free.get(i).length >= ALIGNED_OFFSET + length) {
                return free.remove(i);
            }
        }
        return allocate(length);
    }

    synchronized void give(double[] array) {
        free.add(array);
    }

    /** Adds the first values of one work array to another. */
    static void add(double[] from, double[] to, int length) {
        for (int i = ALIGNED_OFFSET; i < ALIGNED_OFFSET + length; i++) {
            to[i] += from[i];
        }
    }

    /** A row length of at least n that is an odd number of cache lines, so that a column spreads over the cache's sets. */
    static int stride(int n) {
        return ((n + DOUBLES_PER_CACHE_LINE - 1) / DOUBLES_PER_CACHE_LINE | 1) * DOUBLES_PER_CACHE_LINE;
    }

    static double[] allocate(long length) {
        return Memory.doubles(ALIGNED_OFFSET + length, "the work space for this rank");
    }
}
