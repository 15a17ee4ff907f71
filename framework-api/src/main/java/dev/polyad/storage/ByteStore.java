package dev.polyad.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bytes that a file holds, in the heap or mapped from the disk. */
record ByteStore(NumberType type, List<ByteBuffer> segments) implements ValueStore {
    /** Conversion takes a temporary array, which must stay small. */
    private static final int VALUES_PER_CONVERSION = 1 << 12;

    static ByteStore inHeap(long cells, NumberType type, ByteOrder order) {
        return new ByteStore(
                type,
                Arrays.stream(ValueStore.lengths(cells))
                        .mapToObj(length ->
                                ByteBuffer.allocate(length * type.bytes()).order(order))
                        .toList());
    }

    /** It stays valid once the file is closed. */
    static ByteStore mapped(
            FileChannel file, FileChannel.MapMode mode, long start, long cells, NumberType type, ByteOrder order)
            throws IOException {
        List<ByteBuffer> segments = new ArrayList<>();
        long position = start;
        for (int length : ValueStore.lengths(cells)) {
            segments.add(file.map(mode, position, (long) length * type.bytes()).order(order));
            position += (long) length * type.bytes();
        }
        return new ByteStore(type, List.copyOf(segments));
    }

    private ByteBuffer segment(long cell) {
        return segments.get(ValueStore.segmentOf(cell));
    }

    private int place(long cell) {
        return ValueStore.indexOf(cell) * type.bytes();
    }

    @Override
    public double get(long cell) {
        return type.get(segment(cell), place(cell));
    }

    @Override
    public void set(long cell, double value) {
        switch (type) {
            case FLOAT32 -> segment(cell).putFloat(place(cell), (float) value);
            case FLOAT64 -> segment(cell).putDouble(place(cell), value);
            default -> throw new IllegalStateException(type + " is loaded as bytes only");
        }
    }

    @Override
    public void read(long cell, double[] target, int at, int count) {
        for (int done = 0; done < count; done += VALUES_PER_CONVERSION) {
            type.decode(
                    segment(cell),
                    place(cell + done),
                    target,
                    at + done,
                    Math.min(VALUES_PER_CONVERSION, count - done));
        }
    }

    @Override
    public void read(long cell, float[] target, int at, int count) {
        type.decode(segment(cell), place(cell), target, at, count);
    }

    @Override
    public void put(long cell, ByteBuffer stored, int count) {
        segment(cell).put(place(cell), stored, 0, count * type.bytes());
    }
}
