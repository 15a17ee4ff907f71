package dev.polyad.grid.internal.net;

import dev.polyad.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Objects;

/**
 * The unit on the wire: a 4-byte length of the rest, a type byte, and a payload of numbers and text, all big-endian.
 * No frame names a class, and none is longer than {@link #MAX_BYTES}.
 */
public record Frame(Type type, byte[] payload) {
    /** The most doubles in one frame; longer arrays take several. */
    static final int MAX_VALUES = 1 << 15;

    static final int MAX_BYTES = 1 + MAX_VALUES * Double.BYTES;

    /** The types, whose ordinals are on the wire. The first four never change, so that versions can tell each other. */
    public enum Type {
        HELLO,
        WELCOME,
        END,
        HEARTBEAT,
        VALUES,
        JOB,
        ACCEPTED,
        START,
        READY,
        CALL,
        RESULT
    }

    /** Writes a payload. */
    @FunctionalInterface
    public interface Writer {
        void write(DataOutput out) throws IOException;
    }

    /** Reads a payload. */
    @FunctionalInterface
    public interface Reader<T> {
        T read(DataInput in) throws IOException;
    }

    /** A frame with no payload. */
    public static Frame of(Type type) {
        return new Frame(type, new byte[0]);
    }

    /** A frame with the payload that a writer gives. */
    public static Frame of(Type type, Writer writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            writer.write(new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new InvalidInputException("a name is too long to send: " + e.getMessage(), e);
        }
        return new Frame(type, bytes.toByteArray());
    }

    /** A constant's byte on the wire. */
    @SuppressWarnings("EnumOrdinal") // Both ends have the same version of the protocol.
    public static int code(Enum<?> constant) {
        return constant.ordinal();
    }

    /** The constant that has this {@link #code}. */
    public static <E extends Enum<E>> E constant(int ordinal, E[] constants) throws ProtocolException {
        if (ordinal < 0 || ordinal >= constants.length) {
            throw new ProtocolException("the code " + ordinal + " is unknown");
        }
        return constants[ordinal];
    }

    /** Reads the payload, all of it, of a frame that must have this type. */
    <T> T read(Type expected, Reader<T> reader) throws ProtocolException {
        if (type != expected) {
            throw new ProtocolException(type + " came in place of " + expected);
        }
        ByteArrayInputStream bytes = new ByteArrayInputStream(payload);
        try {
            T value = reader.read(new DataInputStream(bytes));
            if (bytes.available() > 0) {
                throw new ProtocolException("it is too long");
            }
            return value;
        } catch (IOException | InvalidInputException e) {
            throw new ProtocolException(
                    type + " cannot be read: " + Objects.toString(e.getMessage(), "it is cut short"));
        }
    }
}
