package dev.polyad.audio.internal.wav;

import java.nio.ByteBuffer;

/** How a WAV file stores one sample. */
public enum Encoding {
    INT8(1),
    INT16(2),
    INT24(3),
    INT32(4),
    FLOAT32(4),
    FLOAT64(8);

    private final int bytes;

    Encoding(int bytes) {
        this.bytes = bytes;
    }

    int bytes() {
        return bytes;
    }

    /** Whether samples may pass full scale. */
    public boolean isFloat() {
        return this == FLOAT32 || this == FLOAT64;
    }

    /** The number of whole steps from zero to full scale. */
    public double steps() {
        return (double) (1L << (Byte.SIZE * bytes - 1));
    }

    double get(ByteBuffer buffer) {
        return switch (this) {
            case INT8 -> (Byte.toUnsignedInt(buffer.get()) - 128) / steps();
            case INT16 -> buffer.getShort() / steps();
            case INT24 -> (Short.toUnsignedInt(buffer.getShort()) | (buffer.get() << 16)) / steps();
            case INT32 -> buffer.getInt() / steps();
            case FLOAT32 -> buffer.getFloat();
            case FLOAT64 -> buffer.getDouble();
        };
    }

    void put(ByteBuffer buffer, double sample) {
        int whole = (int) Math.max(-steps(), Math.min(steps() - 1, Math.rint(sample * steps())));
        switch (this) {
            case INT8 -> buffer.put((byte) (whole + 128));
            case INT16 -> buffer.putShort((short) whole);
            case INT24 -> buffer.putShort((short) whole).put((byte) (whole >> 16));
            case INT32 -> buffer.putInt(whole);
            case FLOAT32 -> buffer.putFloat((float) sample);
            case FLOAT64 -> buffer.putDouble(sample);
        }
    }
}
