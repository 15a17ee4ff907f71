package dev.polyad.storage;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** Row-major values in another form than arrays of doubles. They lie in segments, and no run may cross into the next. */
interface ValueStore {
    /** The logarithm of the cells in a segment. */
    int SHIFT = 27;

    int SEGMENT = 1 << SHIFT;

    NumberType type();

    double get(long cell);

    /** Takes a value that the type holds exactly. */
    void set(long cell, double value);

    void read(long cell, double[] target, int at, int count);

    void read(long cell, float[] target, int at, int count);

    /** Takes the first numbers of a buffer, which has this store's type and byte order. */
    void put(long cell, ByteBuffer stored, int count);

    static int segmentOf(long cell) {
        return (int) (cell >> SHIFT);
    }

    static int indexOf(long cell) {
        return (int) cell & (SEGMENT - 1);
    }

    /** The cells in each segment of a tensor. */
    static int[] lengths(long cells) {
        return IntStream.rangeClosed(0, segmentOf(cells - 1))
                .map(segment -> (int) Math.min(SEGMENT, cells - ((long) segment << SHIFT)))
                .toArray();
    }
}
