package dev.polyad.io.internal.numpy;

import dev.polyad.io.internal.array.ReadingThreads;
import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.Loading;
import dev.polyad.storage.NpyHeader;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.Transfer;
import dev.polyad.tensor.DenseTensor;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.LongConsumer;

/**
 * Reads a row-major file straight into its tensor, on a few threads if it is large. Mapping the file would be no
 * faster, and would count twice in the process's memory.
 */
record RowMajorFile(FileChannel file, NpyHeader header, NumberType type, Loading target, LongConsumer progress) {
    private static final long CELLS_PER_THREAD = 1 << 21;
    private static final int MOST_THREADS = 4;

    static DenseTensor read(Path path, NpyHeader header, NumberType type) throws IOException {
        Loading target = Loading.ofStored(Npy.storedShape(header), type, header.order());
        long useful = Math.min(MOST_THREADS, 1 + target.tensor().shape().cells() / CELLS_PER_THREAD);
        try (FileChannel file = FileChannel.open(path)) {
            new RowMajorFile(file, header, type, target, Transfer.counter())
                    .fill((int) Math.min(useful, Runtime.getRuntime().availableProcessors()));
        }
        return target.finish();
    }

    private void fill(int threads) throws IOException {
        long cells = target.tensor().shape().cells();
        ReadingThreads.run(threads, thread -> fill(cells * thread / threads, cells * (thread + 1) / threads));
    }

    private void fill(long from, long to) throws IOException {
        int step = (int) Math.min(to - from, Values.BUFFER_BYTES / type.bytes());
        ByteBuffer buffer = ByteBuffer.allocateDirect(step * type.bytes()).order(header.order());
        for (long cell = from; cell < to; ) {

            int count = (int) Math.min(Math.min(step, Loading.longestRun(cell)), to - cell);
            buffer.clear().limit(count * type.bytes());
            while (buffer.hasRemaining()) {
                if (file.read(buffer, header.length() + cell * type.bytes() + buffer.position()) < 0) {
                    throw new EOFException("the file is truncated: it ends within the array");
                }
            }
            target.put(cell, buffer.flip(), count);
            cell += count;
            progress.accept((long) count * type.bytes());
        }
    }
}
