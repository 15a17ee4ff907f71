package dev.polyad.grid.internal.protocol;

import dev.polyad.Choice;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.Contraction;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.spi.RowUpdate;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.io.DataInput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One step of a job. Its frame is followed by any core, and by the rows that a {@link Branch} needs of each changed factor.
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

    /** Sends it with some rows of the factors. */
    public void send(Link link, Box rows, @Nullable Matrix[] factors) {
        link.send(toFrame());
        link.send(contraction.core());
        for (int mode = 0; mode < columns.length; mode++) {
            if (columns[mode] > 0) {
                link.send(
                        Objects.requireNonNull(factors[mode]).data(),
                        rows.from(mode) * columns[mode],
                        (rows.from(mode) + rows.shape().size(mode)) * columns[mode]);
            }
        }
    }

    /** Receives a call, and puts the factors that come with it, whose rows are those of a shape, into an array. */
    public static Call receive(Link link, Shape rows, @Nullable Matrix[] factors) throws LinkException {
        Call call = link.receive(Frame.Type.CALL, in -> read(in, rows.order()));
        link.receive(call.contraction.core(), 0, call.contraction.core().length);
        for (int mode = 0; mode < factors.length; mode++) {
            int columns = call.columns[mode];
            factors[mode] = columns <= 0
                    ? null
                    : Matrix.wrap(rows.size(mode), columns, link.receive((long) rows.size(mode) * columns));
        }
        return call;
    }

    private Frame toFrame() {
        return Frame.of(Frame.Type.CALL, out -> {
            out.writeByte(Frame.code(contraction.kind()));
            out.writeBoolean(contraction.ofWeights());
            out.writeByte(contraction.mode());
            out.writeInt(contraction.rank());
            out.writeBoolean(contraction.coreSizes().length > 0);
            for (int size : contraction.coreSizes()) {
                out.writeInt(size);
            }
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
    private static Call read(DataInput in, int order) throws IOException {
        Contraction.Kind kind = Frame.constant(in.readByte(), Contraction.Kind.values());
        boolean ofWeights = in.readBoolean();
        int ownMode = in.readUnsignedByte();
        int rank = in.readInt();
        int[] coreSizes = new int[in.readBoolean() ? order : 0];
        for (int mode = 0; mode < coreSizes.length; mode++) {
            coreSizes[mode] = in.readInt();
        }
        double[] core =
                Memory.doubles(coreSizes.length == 0 ? 0 : Shape.of(coreSizes).cells(), "a core");
        Contraction contraction = new Contraction(kind, ofWeights, ownMode, rank, coreSizes, core);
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
