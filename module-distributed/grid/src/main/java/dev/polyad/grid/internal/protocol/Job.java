package dev.polyad.grid.internal.protocol;

import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.net.Frame;
import dev.polyad.tensor.Shape;
import java.io.DataInput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;

/**
 * One worker's part in a fit.
 *
 * @param workers the address of each processor of the grid
 * @param entries those of a sparse block, which are streamed in place of values; or {@link #DENSE}
 * @param weighted whether cell weights are streamed after the values
 * @param columnMajor the order in which streamed pieces come
 * @param file the name under which the worker may have the tensor in its data folder, or nothing
 * @param fingerprint of the driver's copy of that file
 */
public record Job(
        ProcessorGrid grid,
        int processor,
        List<Address> workers,
        int entries,
        boolean weighted,
        boolean columnMajor,
        String file,
        String fingerprint) {
    /** The most workers in one grid. */
    public static final int MAX_WORKERS = 1024;

    /** In place of a number of entries. */
    public static final int DENSE = -1;

    /** A sparse block comes in pieces of this many entries, each as its indices within the block and then its value. */
    public static final int ENTRIES_PER_PIECE = 1 << 15;

    /** Its frame. */
    public Frame toFrame() {
        return Frame.of(Frame.Type.JOB, out -> {
            out.writeByte(grid.tensor().order());
            for (int mode = 0; mode < grid.tensor().order(); mode++) {
                out.writeInt(grid.tensor().size(mode));
                out.writeInt(grid.parts().size(mode));
            }
            out.writeInt(processor);
            for (Address worker : workers) {
                out.writeUTF(worker.toString());
            }
            out.writeInt(entries);
            out.writeBoolean(weighted);
            out.writeBoolean(columnMajor);
            out.writeUTF(file);
            out.writeUTF(fingerprint);
        });
    }

    /** Reads and checks a payload. */
    public static Job read(DataInput in) throws IOException {
        int[] sizes = new int[in.readUnsignedByte()];
        int[] parts = new int[sizes.length];
        for (int mode = 0; mode < sizes.length; mode++) {
            sizes[mode] = in.readInt();
            parts[mode] = in.readInt();
        }
        ProcessorGrid grid = new ProcessorGrid(Shape.of(sizes), Shape.of(parts));
        int processor = in.readInt();
        if (grid.parts().cells() > MAX_WORKERS || processor < 0 || processor >= grid.size()) {
            throw new ProtocolException("processor " + processor + " of a " + grid.parts() + " grid is out of range");
        }
        List<Address> workers = new ArrayList<>();
        while (workers.size() < grid.size()) {
            workers.add(Address.parse(in.readUTF()));
        }
        return new Job(
                grid, processor, workers, in.readInt(), in.readBoolean(), in.readBoolean(), in.readUTF(), in.readUTF());
    }
}
