package dev.polyad.io.internal.hdf5;

import dev.polyad.storage.Loading;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.Transfer;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Fills a tensor from a chunked dataset, a chunk at a time. Of complex values it fills the parts. */
final class ChunkedValues {
    private final Loading target;
    private final DenseTensor tensor;
    private final int[] listed;
    private final Shape chunk;
    private final long[] strides;
    private final double[] values;
    private final int parts;
    private long written;

    private ChunkedValues(ChunkedDataset stored, Shape shape, boolean reversed, int parts, NumberType kept) {
        this.parts = parts;
        listed = stored.getDimensions();
        chunk = Shape.of(Arrays.copyOf(stored.getChunkDimensions(), listed.length));
        Memory.require(
                (long) ((kept.fitsFloat() ? 0.5 : 1) * shape.cells() + 4.0 * parts * chunk.cells()), stored.getPath());
        values = Memory.doubles(parts * chunk.cells(), "a chunk");
        target = Loading.of(shape, kept);
        tensor = target.tensor();
        strides = IntStream.range(0, listed.length)
                .mapToLong(mode -> parts * shape.cells(reversed ? listed.length - mode : mode + 1, listed.length))
                .toArray();
    }

    /** The values, with the fill value in chunks that were never written, and a count of the cells in those. */
    static ChunkedValues read(
            ChunkedDataset stored,
            HdfBackingStorage file,
            Shape shape,
            boolean reversed,
            CellType type,
            double[] fill,
            NumberType kept) {
        var header = ((DatasetBase) stored).getHeader();
        ChunkedValues result = new ChunkedValues(stored, shape, reversed, fill.length, kept);
        int plainBytes = Math.toIntExact(result.chunk.cells() * type.bytes());
        ChunkFilters filters = new ChunkFilters(header, plainBytes);
        for (int part = 0; part < fill.length; part++) {
            for (long at = part; fill[part] != 0 && at < shape.cells(); at += fill.length) {
                result.tensor.setFlat(at, fill[part]);
            }
        }
        LongConsumer progress = Transfer.counter();
        new ChunkIndex(file, stored.getMaxSize(), result.chunk, plainBytes).forEach(header, (found, place) -> {
            if (result.holds(place)) {
                byte[] plain =
                        filters.undo(Metadata.bytes(file, found.address(), found.bytes()), found.skippedFilters());
                type.decode(ByteBuffer.wrap(plain), result.values, 0, result.values.length);
                result.copy(place, 0, 0, 0);
                progress.accept(found.bytes());
            }
        });
        return result;
    }

    Loading target() {
        return target;
    }

    long unwrittenCells() {
        return tensor.shape().cells() / parts - written;
    }

    private boolean holds(long[] place) {
        return IntStream.range(0, listed.length)
                .allMatch(mode -> place[mode] >= 0 && place[mode] <= (listed[mode] - 1) / chunk.size(mode));
    }

    /** Chunks at the far edges reach past the tensor. */
    private void copy(long[] place, int mode, int from, long to) {
        int length = chunk.size(mode);
        long origin = place[mode] * length;
        for (int i = 0; i < Math.min(length, listed[mode] - origin); i++) {
            long cell = to + (origin + i) * strides[mode];
            if (mode == listed.length - 1) {
                for (int part = 0; part < parts; part++) {
                    tensor.setFlat(cell + part, values[(from * length + i) * parts + part]);
                }
                written++;
            } else {
                copy(place, mode + 1, from * length + i, cell);
            }
        }
    }
}
