package dev.polyad.storage;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Arrays of floats, which the kernels can read in place. */
record FloatStore(float[][] segments) implements ValueStore {
    static FloatStore zeros(long cells) {
        return new FloatStore(
                Arrays.stream(ValueStore.lengths(cells)).mapToObj(float[]::new).toArray(float[][]::new));
    }

    @Override
    public NumberType type() {
        return NumberType.FLOAT32;
    }

    @Override
    public double get(long cell) {
        return segments[ValueStore.segmentOf(cell)][ValueStore.indexOf(cell)];
    }

    @Override
    public void set(long cell, double value) {
        segments[ValueStore.segmentOf(cell)][ValueStore.indexOf(cell)] = (float) value;
    }

    @Override
    public void read(long cell, double[] target, int at, int count) {
        NumberType.widen(segments[ValueStore.segmentOf(cell)], ValueStore.indexOf(cell), target, at, count);
    }

    @Override
    public void read(long cell, float[] target, int at, int count) {
        System.arraycopy(segments[ValueStore.segmentOf(cell)], ValueStore.indexOf(cell), target, at, count);
    }

    @Override
    public void put(long cell, ByteBuffer stored, int count) {
        type().decode(stored, 0, segments[ValueStore.segmentOf(cell)], ValueStore.indexOf(cell), count);
    }
}
