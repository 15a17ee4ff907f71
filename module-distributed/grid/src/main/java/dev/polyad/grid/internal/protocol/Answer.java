package dev.polyad.grid.internal.protocol;

import dev.polyad.grid.internal.net.Frame;
import java.io.DataInput;
import java.io.IOException;
import java.net.ProtocolException;

/**
 * What comes before the values with which a {@link Branch} answers a call.
 *
 * @param traffic the bytes that its workers have sent to and received from other workers so far
 */
public record Answer(long traffic, int values) {
    /** Its frame. */
    public Frame toFrame() {
        return Frame.of(Frame.Type.RESULT, out -> {
            out.writeLong(traffic);
            out.writeInt(values);
        });
    }

    /** Reads and checks a payload. */
    public static Answer read(DataInput in) throws IOException {
        Answer answer = new Answer(in.readLong(), in.readInt());
        if (answer.values < 0) {
            throw new ProtocolException("its length is out of range");
        }
        return answer;
    }
}
