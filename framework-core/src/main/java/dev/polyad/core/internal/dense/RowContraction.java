package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * Kᵀ X, for a tensor seen as a matrix X and Khatri-Rao rows K that are made a block at a time. It reads X once, in
 * place, and is vectorised along the rows of X, so that any rank fills the lanes.
 */
final class RowContraction {
    /** Rows of X per stream and block of K. */
    private static final int STREAM_LENGTH = 32;

    /** Rows of X per block of K where nothing is streamed: enough to repay loading the accumulators. */
    private static final int TILE_DEPTH = 64;

    /** A narrower X does not repay packing K for the streamed loop. */
    private static final int NARROWEST_STREAM = 96;

    /** More than is cached elsewhere, since only a few rows of X lie beside them. */
    private static final int CACHED_SUMS = 3 * Scratch.CACHED_VALUES / 2;

    private static final int NARROWEST_BLOCK = 512;
    private static final int WIDEST_BLOCK = 16_384;

    private final Kernel kernel;
    private final Parallel parallel;
    private final Scratch scratch = new Scratch();

    RowContraction(Kernel kernel, Parallel parallel) {
        this.kernel = kernel;
        this.parallel = parallel;
    }

    /** Receives columns {@code first} to {@code first + count} of Kᵀ X, possibly from several threads. */
    interface ColumnSink {
        void accept(long first, int count, Panel values);
    }

    void apply(TensorWindow x, KhatriRaoRows k, ColumnSink sink) {
        int blockWidth = Math.max(NARROWEST_BLOCK, Math.min(WIDEST_BLOCK, CACHED_SUMS / k.rank()));
        Tiling tiling = Tiling.of(x, blockWidth, Split.threads(parallel, kernel, x, k.rank()));
        int rowParts = tiling.rows().parts();
        SingleStreams single = x.tensor() instanceof SingleCells cells ? cells.streams() : null;
        int stride = Scratch.stride(tiling.columns().longest());
        double[][] partial = new double[rowParts == 1 ? 0 : tiling.tasks()][];
        parallel.forEach(tiling.tasks(), task -> {
            double[] sums = scratch.take(k.rank() * stride);
            Arrays.fill(sums, Scratch.ALIGNED_OFFSET, Scratch.ALIGNED_OFFSET + k.rank() * stride, 0);
            Panel target = Panel.rows(sums, Scratch.ALIGNED_OFFSET, stride);
            if (single == null) {
                accumulate(x, tiling, task, k, target);
            } else {
                single.accumulate(x, tiling, task, k, target);
            }
            if (rowParts == 1) {
                deliver(tiling.columns(), task, sums, stride, sink);
            } else {
                partial[task] = sums;
            }
        });
        parallel.forEach(partial.length / rowParts, block -> {
            double[] sums = partial[block * rowParts];
            for (int part = 1; part < rowParts; part++) {
                Scratch.add(partial[block * rowParts + part], sums, k.rank() * stride);
                scratch.give(partial[block * rowParts + part]);
            }
            deliver(tiling.columns(), block, sums, stride, sink);
        });
    }

    /** Streams what fits the kernel's blocking, and leaves the last rows and columns to its general loop. */
    private void accumulate(TensorWindow x, Tiling tiling, int task, KhatriRaoRows k, Panel sums) {
        long column = tiling.firstColumn(task);
        int width = tiling.width(task);
        int rank = k.rank();
        int streams = kernel.blocking().streams();
        int streamed = streamedColumns(width);
        int block = streamed == 0 ? TILE_DEPTH : streams * STREAM_LENGTH;
        double[] rowsOfK = scratch.take(block * k.width());
        double[] spare = scratch.take(Math.max(streams * streamed, block * (width - streamed)));
        Panel packed = Panel.rows(
                new double[rank * kernel.blocking().leftStride()],
                0,
                kernel.blocking().leftStride());
        int grain = kernel.blocking().grain();
        Panel grains = Panel.rows(scratch.take(rank * streamed), Scratch.ALIGNED_OFFSET, grain);
        Arrays.fill(grains.data(), Scratch.ALIGNED_OFFSET, Scratch.ALIGNED_OFFSET + rank * streamed, 0);
        for (long row = tiling.firstRow(task), end = tiling.endRow(task); row < end; row += block) {
            int depth = (int) Math.min(block, end - row);
            Panel left = k.rows(row, depth, rowsOfK);
            int calls = streamed == 0 ? 0 : depth / streams;
            stream(x, row, calls, column, streamed, left, packed, grains, spare);
            int done = calls * streams;
            if (streamed > 0 && done < depth) {
                Panel rows = x.tile(row + done, depth - done, column, streamed, spare);
                kernel.multiply(rank, streamed, depth - done, left.from(done, 0).transposed(), rows, sums);
            }
            if (streamed < width) {
                Panel columns = x.tile(row, depth, column + streamed, width - streamed, spare);
                kernel.multiply(rank, width - streamed, depth, left.transposed(), columns, sums.from(0, streamed));
            }
        }
        addGrains(grains, rank, streamed, sums);
        List.of(grains.data(), spare, rowsOfK).forEach(scratch::give);
    }

    /** Adds sums that are laid out as {@link Kernel#multiplyStreamed} has them to row-major ones. */
    private static void addGrains(Panel grains, int rank, int width, Panel sums) {
        double[] from = grains.data();
        double[] to = sums.data();
        int grain = grains.rowStride();
        for (int r = 0; r < rank; r++) {
            int row = sums.offset() + r * sums.rowStride();
            for (int first = 0; first < width; first += grain) {
                int at = grains.offset() + first * rank + r * grain;
                // Four at a time, as setting up a loop along so short a run would cost more than the run.
                for (int j = 0; j < grain; j += 4) {
                    to[row + first + j] += from[at + j];
                    to[row + first + j + 1] += from[at + j + 1];
                    to[row + first + j + 2] += from[at + j + 2];
                    to[row + first + j + 3] += from[at + j + 3];
                }
            }
        }
    }

    /** A method of its own, so that the JIT, which takes a core from the fit, has only this loop to compile. */
    private void stream(
            TensorWindow x,
            long row,
            int calls,
            long column,
            int width,
            Panel k,
            Panel packed,
            Panel sums,
            double[] spare) {
        int streams = kernel.blocking().streams();
        int rank = packed.data().length / packed.rowStride();
        // With nearly whole rows taken from far apart, each stream runs on into its next row.
        int spacing = x.columns() - width < NARROWEST_STREAM && !x.tensor().isConverted() ? calls : 1;
        for (int call = 0; call < calls; call++) {
            int first = spacing == 1 ? call * streams : call;
            k.from(first, 0).everyNthRow(spacing).transposeInto(streams, rank, packed);
            kernel.multiplyStreamed(
                    rank, width, packed, x.spacedTile(row + first, streams, spacing, column, width, spare), sums);
        }
    }

    /** What is left over fills a vector at least, or the general loop would fall back on scalars. */
    private int streamedColumns(int width) {
        int grain = kernel.blocking().grain();
        int rest = width % grain;
        boolean tooFew = rest > 0 && rest < kernel.blocking().lanes();
        return width < NARROWEST_STREAM ? 0 : width - rest - (tooFew ? grain : 0);
    }

    private void deliver(Split columns, int block, double[] sums, int stride, ColumnSink sink) {
        sink.accept(
                columns.start(block),
                (int) (columns.end(block) - columns.start(block)),
                Panel.rows(sums, Scratch.ALIGNED_OFFSET, stride));
        scratch.give(sums);
    }
}
