package dev.polyad.grid.internal.protocol;

import dev.polyad.Choice;
import dev.polyad.blocks.Contraction;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.spi.RowUpdate;
import java.io.DataInput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One step of a job. The worker's rows of each changed factor follow it.
 *
 * @param columns by mode, the columns of the factor that follows; or {@link #UNCHANGED}; or 0 for no factor
 * @param update what to do with an MTTKRP in place of just returning it
 */
public record Call(
        Contraction contraction, int[] columns, @Nullable Update update) {
    /** The worker has this factor already, or does not need it. */
    public static final int UNCHANGED = -1;

    /**
     * A {@link RowUpdate} as it travels.
     *
     * @param constraint with its parameters, as {@link Choice#parse} reads it; or nothing
     * @param returnsMttkrp whether the MTTKRP's rows follow the updated ones
     */
    public record Update(double damping, boolean proximal, String constraint, boolean returnsMttkrp) {}

    /** Its frame. */
    public Frame toFrame() {
        return Frame.of(Frame.Type.CALL, out -> {
            out.writeByte(Frame.code(contraction.kind()));
            out.writeBoolean(contraction.ofWeights());
            out.writeByte(contraction.mode());
            out.writeInt(contraction.rank());
            for (int count : columns) {
                out.writeInt(count);
            }
            out.writeBoolean(update != null);
            if (update != null) {
                out.writeDouble(update.damping());
                out.writeBoolean(update.proximal());
                out.writeUTF(update.constraint());
                out.writeBoolean(update.returnsMttkrp());
            }
        });
    }

    /** Reads and checks a payload, for a tensor of this order. */
    public static Call read(DataInput in, int order) throws IOException {
        Contraction contraction = new Contraction(
                Frame.constant(in.readByte(), Contraction.Kind.values()),
                in.readBoolean(),
                in.readUnsignedByte(),
                in.readInt());
        int[] columns = new int[order];
        for (int mode = 0; mode < order; mode++) {
            columns[mode] = in.readInt();
        }
        if (contraction.mode() >= order
                || contraction.rank() < 0
                || Arrays.stream(columns).anyMatch(count -> count < UNCHANGED)) {
            throw new ProtocolException("a mode or a rank is out of range");
        }
        Update update =
                in.readBoolean() ? new Update(in.readDouble(), in.readBoolean(), in.readUTF(), in.readBoolean()) : null;
        return new Call(contraction, columns, update);
    }
}
