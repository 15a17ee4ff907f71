package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The distance of a tensor from a CP model, which is made a tile at a time. */
final class BlockedResidual {
    private static final int ROW_TILE = 30;
    private static final int NARROWEST_BLOCK = 512;
    private static final int WIDEST_BLOCK = 2048;

    private final Kernel kernel;
    private final Parallel parallel;
    private final Scratch scratch = new Scratch();

    BlockedResidual(Kernel kernel, Parallel parallel) {
        this.kernel = kernel;
        this.parallel = parallel;
    }

    /** The sum of squares of X − L Rᵀ; with observations, weighted and over their cells only. */
    double squared(TensorWindow x, @Nullable Observations observed, KhatriRaoRows left, KhatriRaoRows right) {
        int blockWidth = Math.max(NARROWEST_BLOCK, Math.min(WIDEST_BLOCK, Scratch.CACHED_VALUES / left.rank()));
        Tiling tiling = Tiling.of(x, blockWidth, Split.threads(parallel, kernel, x, left.rank()));
        double[] sums = new double[tiling.tasks()];
        parallel.forEach(sums.length, task -> sums[task] = squared(x, observed, left, right, tiling, task));
        return Arrays.stream(sums).sum();
    }

    private double squared(
            TensorWindow x,
            @Nullable Observations observed,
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
                negated[Scratch.ALIGNED_OFFSET + r * stride + j] =
                        -source.data()[source.offset() + j * source.rowStride() + r];
            }
        }
        DenseTensor given = observed == null ? null : observed.weights();
        TensorWindow weights =
                given == null ? null : new TensorWindow(Cells.of(given), x.base(), x.rows(), x.columns());
        double sum = 0;
        for (long row = tiling.firstRow(task), end = tiling.endRow(task); row < end; row += ROW_TILE) {
            int height = (int) Math.min(ROW_TILE, end - row);
            Panel tile = x.copy(row, height, column, width, residual, stride);
            kernel.multiplyPadded(
                    height,
                    width,
                    rank,
                    left.rows(row, height, work),
                    Panel.rows(negated, Scratch.ALIGNED_OFFSET, stride),
                    tile);
            if (observed != null) {
                observed.gaps().clear(x.position(row, column), height, x.columns(), width, tile);
            }
            Panel w = weights == null ? null : weights.tile(row, height, column, width, spare);
            for (int i = 0; i < height; i++) {
                int at = Scratch.ALIGNED_OFFSET + i * stride;
                sum += w == null
                        ? Sums.squares(residual, at, at + width)
                        : Sums.weightedSquares(residual, at, w.data(), w.offset() + i * w.rowStride(), width);
            }
        }
        List.of(spare, residual, negated, work).forEach(scratch::give);
        return sum;
    }
}
