package dev.polyad.io.internal.numpy;

import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.NpyHeader;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.Transfer;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.LongConsumer;

/**
 * Reads a row-major file straight into its tensor, on a few threads if it is large. Mapping the file would be no
 * faster, and would count twice in the process's memory.
 */
record RowMajorFile(FileChannel file, NpyHeader header, NumberType type, DenseTensor tensor, LongConsumer progress) {
    private static final long CELLS_PER_THREAD = 1 << 21;
    private static final int MOST_THREADS = 4;

    static DenseTensor read(Path path, NpyHeader header, NumberType type) throws IOException {
        DenseTensor tensor = DenseTensor.zeros(Shape.of(header.sizes()));
        long useful = Math.min(MOST_THREADS, 1 + tensor.shape().cells() / CELLS_PER_THREAD);
        try (FileChannel file = FileChannel.open(path)) {
            new RowMajorFile(file, header, type, tensor, Transfer.counter())
                    .fill((int) Math.min(useful, Runtime.getRuntime().availableProcessors()));
        }
        return tensor;
    }

    private void fill(int threads) throws IOException {
        long cells = tensor.shape().cells();
        List<FutureTask<Long>> helpers = new ArrayList<>();
        for (int t = 1; t < threads; t++) {
            long from = cells * t / threads;
            long to = cells * (t + 1) / threads;
            FutureTask<Long> helper = new FutureTask<>(() -> fill(from, to));
            helpers.add(helper);
            new Thread(helper, "polyad-read").start();
        }
        fill(0, cells / threads);
        try {
            for (FutureTask<Long> helper : helpers) {
                helper.get();
            }
        } catch (ExecutionException e) {
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("reading was interrupted", e);
        }
    }

    /** Reads a range of cells, and returns its length. */
    private long fill(long from, long to) throws IOException {
        int step = (int) Math.min(to - from, Values.BUFFER_BYTES / type.bytes());
        ByteBuffer buffer = ByteBuffer.allocateDirect(step * type.bytes()).order(header.order());
        for (long cell = from; cell < to; ) {
            double[] block = tensor.blockAt(cell);
            int at = tensor.indexInBlock(cell);
            int count = (int) Math.min(Math.min(step, block.length - at), to - cell);
            buffer.clear().limit(count * type.bytes());
            while (buffer.hasRemaining()) {
                if (file.read(buffer, header.length() + cell * type.bytes() + buffer.position()) < 0) {
                    throw new EOFException("the file is truncated: it ends within the array");
                }
            }
            type.decode(buffer.flip(), block, at, count);
            cell += count;
            progress.accept((long) count * type.bytes());
        }
        return to - from;
    }
}
