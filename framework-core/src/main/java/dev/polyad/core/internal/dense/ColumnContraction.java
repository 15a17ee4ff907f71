package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Blocking;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;

/**
 * X K, for a tensor seen as a matrix X and Khatri-Rao rows K that are made a block at a time. It reads X once, in
 * place. It is vectorised along the rank.
 */
final class ColumnContraction {

    private static final int NARROWEST_BLOCK = 512;
    private static final int WIDEST_BLOCK = 4096;

    private static final int STREAM_LENGTH = 128;
    private static final int MOST_STREAMS = 6;
    private static final int STREAMED_WIDTH = 24;

    private final Kernel kernel;
    private final Parallel parallel;
    private final Scratch scratch = new Scratch();

    ColumnContraction(Kernel kernel, Parallel parallel) {
        this.kernel = kernel;
        this.parallel = parallel;
    }

    /** Sets {@code result} to X K. */
    void apply(TensorWindow x, KhatriRaoRows k, PaddedMatrix result) {
        int threads = Split.threads(parallel, kernel, x, k.rank());
        int height = kernel.blocking().commonHeight();
        if (threads == 1 || x.rows() >= 4L * height * threads) {
            // Several tasks per thread even out a busy core, where each is long enough to repay making K again.
            int parts = threads == 1 ? 1 : threads * (int) Math.max(1, Math.min(8, x.rows() / (2048L * threads)));
            Split rows = new Split(x.rows(), parts, height);
            parallel.forEach(
                    parts, p -> contract(x, (int) rows.start(p), (int) rows.end(p), 0, x.columns(), k, result));
            return;
        }
        Split columns = new Split(x.columns(), threads, 1);
        PaddedMatrix[] partial = new PaddedMatrix[threads];
        parallel.forEach(threads, p -> {
            partial[p] = p == 0 ? result : new PaddedMatrix(kernel, x.rows(), k.rank());
            contract(x, 0, (int) x.rows(), columns.start(p), columns.end(p), k, partial[p]);
        });
        for (int p = 1; p < threads; p++) {
            Scratch.add(partial[p].panel().data(), result.panel().data(), (int) x.rows() * result.width());
        }
    }

    private void contract(
            TensorWindow x, int rowFrom, int rowTo, long from, long to, KhatriRaoRows k, PaddedMatrix result) {
        if (from == to) {
            result.clearRows(rowFrom, rowTo - rowFrom);
            return;
        }
        int blockWidth = Math.max(NARROWEST_BLOCK, Math.min(WIDEST_BLOCK, Scratch.CACHED_VALUES / k.width()));
        Split blocks = Split.bySize(to - from, blockWidth, 1);
        double[] rowsOfK = scratch.take(blocks.longest() * k.width());
        for (int b = 0; b < blocks.parts(); b++) {
            int depth = (int) (blocks.end(b) - blocks.start(b));
            long column = from + blocks.start(b);
            addBlock(x, rowFrom, rowTo, column, depth, k.rows(column, depth, rowsOfK), result, b == 0);
        }
        scratch.give(rowsOfK);
    }

    private void addBlock(
            TensorWindow x,
            int rowFrom,
            int rowTo,
            long column,
            int depth,
            Panel k,
            PaddedMatrix result,
            boolean clear) {
        SingleTiles single =
                x.tensor() instanceof SingleCells cells ? new SingleTiles(cells, k, depth, result.columns()) : null;
        Blocking blocking = single == null ? kernel.blocking() : single.blocking();
        double[] spare = scratch.take(single == null ? depth * blocking.commonHeight() : 0);
        // At low rank the wait is for memory. Whole rows taken from far apart make a few long streams, which the
        // processor prefetches; neighbouring short rows would start a new stream each.
        boolean streamed = depth == x.columns()
                && result.width() <= STREAMED_WIDTH
                && !x.tensor().isConverted();
        int tallest =
                streamed ? Math.min(MOST_STREAMS, blocking.evenHeight(result.columns())) : blocking.commonHeight();
        for (int row = rowFrom, height, spacing; row < rowTo; row += height * spacing) {
            height = Math.min(tallest, rowTo - row);
            spacing = streamed ? Math.min(STREAM_LENGTH, (rowTo - row) / height) : 1;
            if (clear) {
                result.clearRows(row, height * spacing);
            }
            for (int first = row; first < row + spacing; first++) {
                Panel sums = result.panel().from(first, 0).everyNthRow(spacing);
                if (single == null) {
                    kernel.multiplyPadded(
                            height,
                            result.columns(),
                            depth,
                            x.spacedTile(first, height, spacing, column, depth, spare),
                            k,
                            sums);
                } else {
                    single.addProduct(x.position(first, column), height, spacing * x.columns(), sums);
                }
            }
        }
        scratch.give(spare);
    }
}
