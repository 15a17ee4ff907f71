package dev.polyad.io.internal.hdf5;

import io.jhdf.storage.HdfBackingStorage;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** HDF5's B-tree of version 2, which lists the chunks of an array with several unlimited modes. */
final class ChunkTree {
    private static final int NODE_OVERHEAD = Metadata.PREFIX_BYTES + Metadata.CHECKSUM_BYTES;

    private final HdfBackingStorage file;
    private final int order;
    private final long plainBytes;
    private final BiConsumer<Chunk, long[]> visitor;
    private final int recordBytes;
    private final int countBytes;
    /** By depth, the width of the count of all the records below a node. */
    private final int[] totalBytes;

    private ChunkTree(
            HdfBackingStorage file, Metadata header, int order, long plainBytes, BiConsumer<Chunk, long[]> visitor) {
        this.file = file;
        this.order = order;
        this.plainBytes = plainBytes;
        this.visitor = visitor;
        long room = header.number(Integer.BYTES) - NODE_OVERHEAD;
        recordBytes = (int) header.number(Short.BYTES);
        totalBytes = new int[(int) header.number(Short.BYTES) + 1];
        long most = room / recordBytes;
        countBytes = width(most);
        for (int depth = 1; depth < totalBytes.length; depth++) {
            long own = (room - pointerBytes(depth)) / (recordBytes + pointerBytes(depth));
            most = (own + 1) * most + own;
            totalBytes[depth] = width(most);
        }
    }

    /** Visits each chunk with its place on the grid of chunks. */
    static void read(
            HdfBackingStorage file, long address, int order, long plainBytes, BiConsumer<Chunk, long[]> visitor) {
        Metadata header = Metadata.read(
                file, address, "BTHD", Metadata.PREFIX_BYTES + 12L + file.getSizeOfOffsets() + file.getSizeOfLengths());
        ChunkTree tree = new ChunkTree(file, header, order, plainBytes, visitor);
        long root = header.skip(2).address();
        if (root != Metadata.UNDEFINED) {
            tree.node(root, tree.totalBytes.length - 1, header.number(Short.BYTES));
        }
    }

    private static int width(long most) {
        return (Long.SIZE - 1 - Long.numberOfLeadingZeros(most)) / Byte.SIZE + 1;
    }

    private int pointerBytes(int depth) {
        return file.getSizeOfOffsets() + countBytes + totalBytes[depth - 1];
    }

    private void node(long address, int depth, long records) {
        long children = depth == 0 ? 0 : records + 1;
        Metadata node = Metadata.read(
                file,
                address,
                depth == 0 ? "BTLF" : "BTIN",
                Metadata.PREFIX_BYTES + records * recordBytes + (depth == 0 ? 0 : children * pointerBytes(depth)));
        for (long i = 0; i < records; i++) {
            Chunk chunk = Chunk.read(node, recordBytes - file.getSizeOfOffsets() - order * Long.BYTES, plainBytes);
            long[] place = new long[order];
            Arrays.setAll(place, mode -> node.number(Long.BYTES));
            visitor.accept(chunk, place);
        }
        for (long i = 0; i < children; i++) {
            node(node.address(), depth - 1, node.number(countBytes));
            node.skip(totalBytes[depth - 1]);
        }
    }
}
