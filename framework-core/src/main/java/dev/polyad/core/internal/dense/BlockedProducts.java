package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The two products of a tensor, seen as a matrix X, with Khatri-Rao rows K that are made a block at a time. Both read
 * X once, in place. Tasks depend only on the sizes and the thread count, so results are repeatable.
 */
final class BlockedProducts {
    /** Values of K, or of the accumulators, that stay in the second-level cache beside a tile of X. */
    private static final int CACHED_VALUES = 1 << 15;

    /** Rows of X per call of X K: a multiple of every register block's height. */
    private static final int ROW_TILE = 30;

    /** Rows of X per call of Kᵀ X: enough to repay loading the accumulators. */
    private static final int DEPTH_TILE = 64;

    private static final int COLUMN_GRAIN = 32;
    private static final int STREAMS = 6;
    private static final int ROWS_PER_STREAM = 128;
    private static final int STREAMED_WIDTH = 24;

    private final Kernel kernel;
    private final Parallel parallel;
    private final Scratch scratch = new Scratch();

    BlockedProducts(Kernel kernel, Parallel parallel) {
        this.kernel = kernel;
        this.parallel = parallel;
    }

    /** Receives columns {@code first} to {@code first + count} of Kᵀ X, possibly from several threads. */
    interface ColumnSink {
        void accept(long first, int count, Panel values);
    }

    /** Sets {@code result} to X K, vectorised along the rank. */
    void contractColumns(TensorWindow x, KhatriRaoRows k, PaddedMatrix result) {
        int threads = threads(x, k.rank());
        if (threads == 1 || x.rows() >= 4L * ROW_TILE * threads) {
            // Several tasks per thread even out a busy core, where each is long enough to repay making K again.
            int parts = threads == 1 ? 1 : threads * (int) Math.max(1, Math.min(8, x.rows() / (2048L * threads)));
            Split rows = new Split(x.rows(), parts, ROW_TILE);
            parallel.forEach(
                    parts, p -> contractColumns(x, (int) rows.start(p), (int) rows.end(p), 0, x.columns(), k, result));
            return;
        }
        Split columns = new Split(x.columns(), threads, 1);
        PaddedMatrix[] partial = new PaddedMatrix[threads];
        parallel.forEach(threads, p -> {
            partial[p] = p == 0 ? result : new PaddedMatrix(kernel, x.rows(), k.rank());
            contractColumns(x, 0, (int) x.rows(), columns.start(p), columns.end(p), k, partial[p]);
        });
        for (int p = 1; p < threads; p++) {
            add(partial[p].panel().data(), result.panel().data(), (int) x.rows() * result.width());
        }
    }

    private void contractColumns(
            TensorWindow x, int rowFrom, int rowTo, long from, long to, KhatriRaoRows k, PaddedMatrix result) {
        if (from == to) {
            result.clearRows(rowFrom, rowTo - rowFrom);
            return;
        }
        Split blocks = Split.bySize(to - from, columnBlock(k.width()), 1);
        double[] rowsOfK = scratch.take(blocks.longest() * k.width());
        double[] spare = scratch.take(blocks.longest() * ROW_TILE);
        // At low rank the wait is for memory. Rows taken from far apart make a few long streams, which the
        // processor prefetches; neighbouring short rows would start a new stream each.
        boolean streamed = blocks.parts() == 1 && k.width() <= STREAMED_WIDTH;
        for (int b = 0; b < blocks.parts(); b++) {
            long column = from + blocks.start(b);
            int depth = (int) (blocks.end(b) - blocks.start(b));
            Panel right = k.rows(column, depth, rowsOfK);
            for (int row = rowFrom, height, spacing; row < rowTo; row += height * spacing) {
                height = Math.min(streamed ? STREAMS : ROW_TILE, rowTo - row);
                spacing = streamed ? Math.min(ROWS_PER_STREAM, (rowTo - row) / height) : 1;
                if (b == 0) {
                    result.clearRows(row, height * spacing);
                }
                for (int first = row; first < row + spacing; first++) {
                    Panel sums = Panel.rows(
                            result.panel().data(), Scratch.START + first * result.width(), spacing * result.width());
                    kernel.multiplyPadded(
                            height,
                            k.rank(),
                            depth,
                            x.spacedTile(first, height, spacing, column, depth, spare),
                            right,
                            sums);
                }
            }
        }
        scratch.give(spare);
        scratch.give(rowsOfK);
    }

    /** Computes Kᵀ X, vectorised along the rows of X, so that any rank fills the lanes. */
    void contractRows(TensorWindow x, KhatriRaoRows k, ColumnSink sink) {
        Tiling tiling = tiling(x, k.rank());
        int rowParts = tiling.rows().parts();
        int stride = kernel.padded(tiling.columns().longest());
        double[][] partial = new double[rowParts == 1 ? 0 : tiling.tasks()][];
        parallel.forEach(tiling.tasks(), task -> {
            int block = task / rowParts;
            double[] sums = scratch.take(k.rank() * stride);
            Arrays.fill(sums, Scratch.START, Scratch.START + k.rank() * stride, 0);
            accumulateRows(x, tiling, task, k, Panel.rows(sums, Scratch.START, stride));
            if (rowParts == 1) {
                deliver(tiling.columns(), block, sums, stride, sink);
            } else {
                partial[task] = sums;
            }
        });
        for (int task = 0; task < partial.length; task += rowParts) {
            for (int part = 1; part < rowParts; part++) {
                add(partial[task + part], partial[task], k.rank() * stride);
                scratch.give(partial[task + part]);
            }
            deliver(tiling.columns(), task / rowParts, partial[task], stride, sink);
        }
    }

    private void accumulateRows(TensorWindow x, Tiling tiling, int task, KhatriRaoRows k, Panel sums) {
        long column = tiling.firstColumn(task);
        int width = tiling.width(task);
        double[] rowsOfK = scratch.take(DEPTH_TILE * k.width());
        double[] spare = scratch.take(DEPTH_TILE * width);
        for (long row = tiling.firstRow(task), end = tiling.endRow(task); row < end; row += DEPTH_TILE) {
            int depth = (int) Math.min(DEPTH_TILE, end - row);
            kernel.multiply(
                    k.rank(),
                    width,
                    depth,
                    k.rows(row, depth, rowsOfK).transposed(),
                    x.tile(row, depth, column, width, spare),
                    sums);
        }
        scratch.give(spare);
        scratch.give(rowsOfK);
    }

    private void deliver(Split columns, int block, double[] sums, int stride, ColumnSink sink) {
        sink.accept(
                columns.start(block),
                (int) (columns.end(block) - columns.start(block)),
                Panel.rows(sums, Scratch.START, stride));
        scratch.give(sums);
    }

    /** The weighted sum of squares of X − L Rᵀ over the cells of X that are not NaN. */
    double squaredResidual(TensorWindow x, @Nullable TensorWindow weights, KhatriRaoRows left, KhatriRaoRows right) {
        Tiling tiling = tiling(x, left.rank());
        double[] sums = new double[tiling.tasks()];
        parallel.forEach(sums.length, task -> sums[task] = squaredResidual(x, weights, left, right, tiling, task));
        return Arrays.stream(sums).sum();
    }

    private double squaredResidual(
            TensorWindow x,
            @Nullable TensorWindow weights,
            KhatriRaoRows left,
            KhatriRaoRows right,
            Tiling tiling,
            int task) {
        long column = tiling.firstColumn(task);
        int width = tiling.width(task);
        int stride = kernel.padded(width);
        int rank = left.rank();
        double[] work = scratch.take(Math.max(width, ROW_TILE) * left.width());
        double[] negated = scratch.take(rank * stride);
        double[] residual = scratch.take(ROW_TILE * stride);
        double[] spare = scratch.take(ROW_TILE * width);
        Panel source = right.rows(column, width, work);
        for (int r = 0; r < rank; r++) {
            for (int j = 0; j < width; j++) {
                negated[Scratch.START + r * stride + j] = -source.data()[source.offset() + j * source.rowStride() + r];
            }
        }
        double sum = 0;
        for (long row = tiling.firstRow(task), end = tiling.endRow(task); row < end; row += ROW_TILE) {
            int height = (int) Math.min(ROW_TILE, end - row);
            Panel tile = x.copy(row, height, column, width, residual, stride);
            kernel.multiplyPadded(
                    height,
                    width,
                    rank,
                    left.rows(row, height, work),
                    Panel.rows(negated, Scratch.START, stride),
                    tile);
            Panel w = weights == null ? null : weights.tile(row, height, column, width, spare);
            for (int i = 0; i < height; i++) {
                int at = Scratch.START + i * stride;
                sum += w == null
                        ? Sums.squares(residual, at, at + width)
                        : Sums.weightedSquares(residual, at, w.data(), w.offset() + i * w.rowStride(), width);
            }
        }
        List.of(spare, residual, negated, work).forEach(scratch::give);
        return sum;
    }

    private int threads(TensorWindow x, int rank) {
        kernel.expect((double) x.rows() * x.columns() * rank);
        return Split.threads(parallel, (double) x.rows() * x.columns() * kernel.padded(rank));
    }

    private static int columnBlock(int rank) {
        return Math.max(512, Math.min(2048, CACHED_VALUES / rank));
    }

    /** Blocks of columns; the rows are shared out too where there are too few blocks to balance the threads. */
    private Tiling tiling(TensorWindow x, int rank) {
        int threads = threads(x, rank);
        Split columns = Split.bySize(x.columns(), columnBlock(rank), COLUMN_GRAIN);
        int wanted = threads == 1 ? 1 : threads * ((8 + columns.parts() - 1) / columns.parts());
        int rowParts = columns.parts() >= 8 * threads ? 1 : (int) Math.max(1, Math.min(wanted, x.rows() / DEPTH_TILE));
        return new Tiling(new Split(x.rows(), rowParts, 1), columns);
    }

    private static void add(double[] from, double[] to, int length) {
        for (int i = Scratch.START; i < Scratch.START + length; i++) {
            to[i] += from[i];
        }
    }

    private record Tiling(Split rows, Split columns) {
        int tasks() {
            return rows.parts() * columns.parts();
        }

        long firstRow(int task) {
            return rows.start(task % rows.parts());
        }

        long endRow(int task) {
            return rows.end(task % rows.parts());
        }

        long firstColumn(int task) {
            return columns.start(task / rows.parts());
        }

        int width(int task) {
            return (int) (columns.end(task / rows.parts()) - firstColumn(task));
        }
    }
}
