package dev.polyad.io.internal.hdf5;

import dev.polyad.io.internal.array.Limits;
import dev.polyad.tensor.Shape;
import io.jhdf.ObjectHeader;
import io.jhdf.btree.BTreeV1;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;

/**
 * Finds the chunks that were written, in any of HDF5's six kinds of index. jHDF misplaces or loses chunks in those that
 * list them by number, so only the oldest kind is left to it.
 *
 * @param largest the size that each mode may grow to; negative if it is unlimited
 * @param plainBytes the size of a chunk without filters
 */
record ChunkIndex(HdfBackingStorage file, long[] largest, Shape chunk, long plainBytes) {
    private static final int SINGLE = 1;
    private static final int IMPLICIT = 2;
    private static final int FIXED_ARRAY = 3;
    private static final int EXTENSIBLE_ARRAY = 4;

    /** Visits each chunk with its place on the grid of chunks. */
    void forEach(ObjectHeader header, BiConsumer<Chunk, long[]> visitor) {
        DataLayoutMessage layout = header.getMessageOfType(DataLayoutMessage.class);
        if (layout instanceof ChunkedDataLayoutMessageV4 recent && recent.getAddress() != Metadata.UNDEFINED) {
            forEach(recent, visitor);
        } else if (layout instanceof ChunkedDataLayoutMessage old && old.getBTreeAddress() != Metadata.UNDEFINED) {
            for (var found : BTreeV1.createDataBTree(file, old.getBTreeAddress(), chunk.order())
                    .getChunks()) {
                int[] origin = found.getChunkOffset();
                visitor.accept(
                        new Chunk(found.getAddress(), found.getSize(), bits(found.getFilterMask())),
                        IntStream.range(0, chunk.order())
                                .mapToLong(mode -> origin[mode] / chunk.size(mode))
                                .toArray());
            }
        }
    }

    private void forEach(ChunkedDataLayoutMessageV4 layout, BiConsumer<Chunk, long[]> visitor) {
        long address = layout.getAddress();
        ObjLongConsumer<Chunk> numbered = (found, number) -> visitor.accept(found, place(number));
        switch (layout.getIndexingType()) {
            case SINGLE ->
                numbered.accept(
                        layout.isFilteredSingleChunk()
                                ? new Chunk(
                                        address,
                                        layout.getSizeOfFilteredSingleChunk(),
                                        bits(layout.getFilterMaskFilteredSingleChunk()))
                                : new Chunk(address, plainBytes, 0),
                        0);
            case IMPLICIT -> {
                long count = IntStream.range(0, chunk.order())
                        .mapToLong(this::mostChunks)
                        .reduce(1, Math::multiplyExact);
                Limits.requireStored(count, Math.toIntExact(plainBytes), file.size(), "its chunks");
                for (long number = 0; number < count; number++) {
                    numbered.accept(new Chunk(address + number * plainBytes, plainBytes, 0), number);
                }
            }
            case FIXED_ARRAY -> new ChunkArrays(file, plainBytes, numbered).readFixed(address);
            case EXTENSIBLE_ARRAY -> new ChunkArrays(file, plainBytes, numbered).readExtensible(address);
            default -> ChunkTree.read(file, address, chunk.order(), plainBytes, visitor);
        }
    }

    private static long bits(BitSet mask) {
        return mask.isEmpty() ? 0 : mask.toLongArray()[0];
    }

    private long mostChunks(int mode) {
        return (largest[mode] - 1) / chunk.size(mode) + 1;
    }

    /** Chunks are numbered by rows over the largest array, but with the unlimited mode as the slowest. */
    private long[] place(long number) {
        int slowest = IntStream.range(0, largest.length)
                .filter(mode -> largest[mode] < 0)
                .findFirst()
                .orElse(0);
        long[] place = new long[largest.length];
        long rest = number;
        for (int mode = largest.length - 1; mode >= 0; mode--) {
            if (mode != slowest) {
                place[mode] = rest % mostChunks(mode);
                rest /= mostChunks(mode);
            }
        }
        place[slowest] = rest;
        return place;
    }
}
