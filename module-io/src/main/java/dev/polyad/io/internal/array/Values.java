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

    /** Reads up to {@code total} binary numbers, and no byte more. */
    static Values from(InputStream in, NumberType type, ByteOrder order, long total) {
        int step = (int) Math.min(total, BUFFER_BYTES / type.bytes());
        byte[] bytes = new byte[step * type.bytes()];
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(order);
        return (values, at, count) -> {
            for (int done = 0, length; done < count; done += length) {
                length = Math.min(step, count - done);
                if (in.readNBytes(bytes, 0, length * type.bytes()) < length * type.bytes()) {
                    throw new EOFException("the file is truncated: it ends within an array");
                }
                type.decode(buffer, values, at + done, length);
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
