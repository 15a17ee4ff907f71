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

    /** Converts the first numbers of a buffer. */
    public void decode(ByteBuffer stored, double[] into, int at, int count) {
        if (this == FLOAT64) {
            stored.asDoubleBuffer().get(into, at, count);
        } else {
            for (int i = 0; i < count; i++) {
                into[at + i] = get(stored, i * bytes);
            }
        }
    }

    private double get(ByteBuffer stored, int at) {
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
