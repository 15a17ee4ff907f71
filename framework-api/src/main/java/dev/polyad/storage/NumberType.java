package dev.polyad.storage;

import java.nio.ByteBuffer;
import java.util.Locale;

/** How a number is stored. */
public enum NumberType {
    FLOAT64(8),
    FLOAT32(4),
    FLOAT16(2),
    INT8(1),
    INT16(2),
    INT32(4),
    INT64(8),
    UINT8(1),
    UINT16(2),
    UINT32(4),
    UINT64(8),
    BOOL(1);

    private final int bytes;

    NumberType(int bytes) {
        this.bytes = bytes;
    }

    /** The width of one number. */
    public int bytes() {
        return bytes;
    }

    /** Its name in NumPy. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether single precision holds each of its values exactly. */
    public boolean fitsFloat() {
        return bytes <= Short.BYTES || this == FLOAT32;
    }

    /** Converts the first numbers of a buffer. */
    public void decode(ByteBuffer stored, double[] into, int at, int count) {
        decode(stored, 0, into, at, count);
    }

    /** Converts the numbers from a byte on. The usual types are copied out in bulk, which is several times faster. */
    void decode(ByteBuffer stored, int from, double[] into, int at, int count) {
        if (this == FLOAT64) {
            view(stored, from, count).asDoubleBuffer().get(into, at, count);
        } else if (this == FLOAT32) {
            float[] floats = new float[count];
            decode(stored, from, floats, 0, count);
            widen(floats, 0, into, at, count);
        } else if (this == INT16 || this == UINT16) {
            short[] shorts = shorts(stored, from, count);
            for (int i = 0, mask = this == INT16 ? -1 : 0xffff; i < count; i++) {
                into[at + i] = shorts[i] & mask;
            }
        } else {
            for (int i = 0; i < count; i++) {
                into[at + i] = get(stored, from + i * bytes);
            }
        }
    }

    /** The same for a type that {@link #fitsFloat}. */
    void decode(ByteBuffer stored, int from, float[] into, int at, int count) {
        if (this == FLOAT32) {
            view(stored, from, count).asFloatBuffer().get(into, at, count);
        } else if (this == INT16 || this == UINT16) {
            short[] shorts = shorts(stored, from, count);
            for (int i = 0, mask = this == INT16 ? -1 : 0xffff; i < count; i++) {
                into[at + i] = shorts[i] & mask;
            }
        } else {
            for (int i = 0; i < count; i++) {
                into[at + i] = (float) get(stored, from + i * bytes);
            }
        }
    }

    static void widen(float[] floats, int from, double[] into, int at, int count) {
        for (int i = 0; i < count; i++) {
            into[at + i] = floats[from + i];
        }
    }

    private ByteBuffer view(ByteBuffer stored, int from, int count) {
        return stored.slice(from, count * bytes).order(stored.order());
    }

    private short[] shorts(ByteBuffer stored, int from, int count) {
        short[] shorts = new short[count];
        view(stored, from, count).asShortBuffer().get(shorts);
        return shorts;
    }

    double get(ByteBuffer stored, int at) {
        return switch (this) {
            case FLOAT64 -> stored.getDouble(at);
            case FLOAT32 -> stored.getFloat(at);
            case FLOAT16 -> half(stored.getShort(at));
            case INT8 -> stored.get(at);
            case INT16 -> stored.getShort(at);
            case INT32 -> stored.getInt(at);
            case INT64 -> (double) stored.getLong(at);
            case UINT8 -> Byte.toUnsignedInt(stored.get(at));
            case UINT16 -> stored.getChar(at);
            case UINT32 -> (double) Integer.toUnsignedLong(stored.getInt(at));
            case UINT64 -> unsigned(stored.getLong(at));
            case BOOL -> stored.get(at) == 0 ? 0 : 1;
        };
    }

    private static double unsigned(long bits) {
        // The lowest bit is kept so that halving rounds as the whole number would.
        return bits >= 0 ? (double) bits : 2.0 * ((bits >>> 1) | (bits & 1));
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double magnitude;
        if (exponent == 0x1f) {
            magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            magnitude = Math.scalb((double) (exponent == 0 ? 2 * fraction : fraction + 0x400), exponent - 25);
        }
        return bits < 0 ? -magnitude : magnitude;
    }
}
