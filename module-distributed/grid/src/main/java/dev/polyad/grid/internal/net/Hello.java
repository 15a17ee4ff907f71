package dev.polyad.grid.internal.net;

import java.net.ProtocolException;

/**
 * The first frame of every connection, from the side that made it.
 *
 * @param job a random number that the driver and the workers of one job share
 * @param processor the caller's number on the processor grid, or {@link #DRIVER}
 * @param timeoutMillis the silence after which either end gives the other up
 */
public record Hello(long job, int processor, int timeoutMillis) {
    /** In place of a processor's number. */
    public static final int DRIVER = -1;

    /** The shortest timeout. */
    public static final int MIN_TIMEOUT_MILLIS = 500;

    /** The longest timeout. */
    public static final int MAX_TIMEOUT_MILLIS = 3_600_000;

    private static final String PROTOCOL = "polyad-grid";
    private static final int VERSION = 2;

    Frame toFrame() {
        return Frame.of(Frame.Type.HELLO, out -> {
            out.writeUTF(PROTOCOL);
            out.writeInt(VERSION);
            out.writeLong(job);
            out.writeInt(processor);
            out.writeInt(timeoutMillis);
        });
    }

    static Hello of(Frame frame) throws ProtocolException {
        return frame.read(Frame.Type.HELLO, in -> {
            if (!in.readUTF().equals(PROTOCOL)) {
                throw new ProtocolException("it is of another protocol");
            }
            int version = in.readInt();
            if (version != VERSION) {
                throw new ProtocolException("it is of protocol version " + version + ", and this worker speaks version "
                        + VERSION + "; install the same Polyad on every machine");
            }
            Hello hello = new Hello(in.readLong(), in.readInt(), in.readInt());
            if (hello.timeoutMillis < MIN_TIMEOUT_MILLIS || hello.timeoutMillis > MAX_TIMEOUT_MILLIS) {
                throw new ProtocolException("its timeout is out of range");
            }
            return hello;
        });
    }
}
