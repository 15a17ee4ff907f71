package dev.polyad.io.internal.array;

import dev.polyad.storage.NumberType;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One end of a stream of numbers: each call fills, or empties, a stretch of an array. */
public interface Values {
    /** Few enough bytes to stay in the second-level cache between being read and being converted. */
    int BUFFER_BYTES = 1 << 18;

    /** Moves the next {@code count} numbers. */
    void transfer(double[] values, int at, int count) throws IOException;

    /** Converts the first numbers of a buffer. */
    interface Decoder {
        /** Puts {@code count} of them into an array. */
        void decode(ByteBuffer stored, double[] into, int at, int count);
    }

    /** Reads up to {@code total} binary numbers, and no byte more. */
    static Values from(InputStream in, NumberType type, ByteOrder order, long total) {
        return from(
                in,
                type.bytes(),
                1,
                (stored, into, at, count) -> type.decode(stored.order(order), into, at, count),
                total);
    }

    /** Reads up to {@code total} cells of so many bytes and numbers each. Every call must ask for whole cells. */
    static Values from(InputStream in, int cellBytes, int numbers, Decoder decoder, long total) {
        int step = (int) Math.min(total, Math.max(1, BUFFER_BYTES / cellBytes));
        byte[] bytes = new byte[step * cellBytes];
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return (values, at, count) -> {
            for (int done = 0, length; done < count; done += length) {
                length = Math.min(step * numbers, count - done);
                int wanted = length / numbers * cellBytes;
                if (in.readNBytes(bytes, 0, wanted) < wanted) {
                    throw new EOFException("the file is truncated: it ends within an array");
                }
                decoder.decode(buffer, values, at + done, length);
            }
        };
    }

    /** Writes up to {@code total} little-endian doubles. */
    static Values to(OutputStream out, long total) {
        int step = (int) Math.min(total, BUFFER_BYTES / Double.BYTES);
        byte[] bytes = new byte[step * Double.BYTES];
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return (values, at, count) -> {
            for (int done = 0, length; done < count; done += length) {
                length = Math.min(step, count - done);
                buffer.asDoubleBuffer().put(values, at + done, length);
                out.write(bytes, 0, length * Double.BYTES);
            }
        };
    }
}
