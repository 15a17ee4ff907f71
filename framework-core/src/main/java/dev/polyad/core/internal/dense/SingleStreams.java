package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Blocking;
import dev.polyad.core.internal.kernel.FloatPanel;
import dev.polyad.core.internal.kernel.Panel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Kᵀ X in single precision, a task of {@link RowContraction} at a time. Thread-safe. */
final class SingleStreams {
    /** Rows of X that are summed in single precision, as calls of the streamed loop. */
    private static final int CALLS_PER_SUM = 256;

    /** As in {@link RowContraction}: whole rows but for this many columns are taken from far apart. */
    private static final int NARROWEST_STREAM = 96;

    /** Some rows of K, rounded and in the order that the streamed loop reads them. */
    private record Rounded(KhatriRaoRows source, long row, int depth, int spacing, float[] values, double[] scales) {}

    private final SingleCells cells;
    private final Scratch scratch = new Scratch();

    /** A product along a middle mode needs the same rows for every slab. */
    private volatile @Nullable Rounded lastUsed;

    SingleStreams(SingleCells cells) {
        this.cells = cells;
    }

    /** Adds a task's part of the product to row-major sums. */
    void accumulate(TensorWindow x, Tiling tiling, int task, KhatriRaoRows k, Panel sums) {
        Blocking blocking = cells.kernel().blocking();
        int streams = blocking.streams();
        int width = tiling.width(task);
        int padded = (width + blocking.grain() - 1) / blocking.grain() * blocking.grain();
        FloatPanel grains = SingleCells.allocate(k.rank(), padded);
        FloatPanel spare = SingleCells.allocate(streams, padded);
        for (long row = tiling.firstRow(task), end = tiling.endRow(task);
                row < end;
                row += (long) CALLS_PER_SUM * streams) {
            int depth = (int) Math.min((long) CALLS_PER_SUM * streams, end - row);
            Rounded rows = rounded(
                    k,
                    row,
                    depth,
                    x.columns() - width < NARROWEST_STREAM && !cells.isConverted() ? Math.max(1, depth / streams) : 1);
            stream(x.position(row, tiling.firstColumn(task)), x.columns(), width, rows, grains, spare);
            moveGrains(grains, blocking.grain(), width, rows.scales, sums);
        }
    }

    /** The first of a call's rows. Rows that do not fill a call come last, and are neighbours. */
    private static int firstRow(int call, int streams, int depth, int spacing) {
        return spacing == 1 || call == depth / streams ? call * streams : call;
    }

    /** Where a row of K begins as a column of the rounded values. Several calls share their rows. */
    private static int place(int row, int stride, int rank) {
        return row / stride * stride * rank + row % stride;
    }

    private Rounded rounded(KhatriRaoRows k, long row, int depth, int spacing) {
        Rounded known = lastUsed;
        if (known != null
                && known.source.equals(k)
                && known.row == row
                && known.depth == depth
                && known.spacing == spacing) {
            return known;
        }
        int rank = k.rank();
        int streams = cells.kernel().blocking().streams();
        double[] work = scratch.take(depth * k.width());
        Panel exact = k.rows(row, depth, work);
        double[] scales = SingleCells.scales(exact, depth, rank);
        int stride = cells.kernel().blocking().leftStride();
        float[] values = new float[(depth + stride - 1) / stride * stride * rank];
        for (int i = 0; i < depth; i++) {
            int call = i / streams;
            int source =
                    firstRow(call, streams, depth, spacing) + i % streams * (call == depth / streams ? 1 : spacing);
            for (int r = 0, from = exact.offset() + source * exact.rowStride(), to = place(i, stride, rank);
                    r < rank;
                    r++) {
                values[to + r * stride] = (float) (exact.data()[from + r] * scales[r]);
            }
        }
        scratch.give(work);
        known = new Rounded(k, row, depth, spacing, values, scales);
        lastUsed = known;
        return known;
    }

    private void stream(long first, long rowLength, int width, Rounded k, FloatPanel grains, FloatPanel spare) {
        int streams = cells.kernel().blocking().streams();
        int rank = k.scales.length;
        int padded = spare.rowStride();
        int leftStride = cells.kernel().blocking().leftStride();
        for (int call = 0; call * streams < k.depth; call++) {
            int height = Math.min(streams, k.depth - call * streams);
            long at = first + firstRow(call, streams, k.depth, k.spacing) * rowLength;
            long stride = height < streams ? rowLength : k.spacing * rowLength;
            // What the spare tile holds past its last row meets zeros in K, and what lies past the last column is
            // dropped.
            FloatPanel tile = height < streams ? null : cells.floatsInPlace(at, height, stride, width, padded - width);
            cells.kernel()
                    .multiplyStreamed(
                            rank,
                            padded,
                            new FloatPanel(k.values, place(call * streams, leftStride, rank), leftStride),
                            tile == null ? cells.copyFloats(at, height, stride, width, spare) : tile,
                            grains);
        }
    }

    /** Adds the streamed loop's sums to row-major ones, and clears them. */
    private static void moveGrains(FloatPanel grains, int grain, int width, double[] scales, Panel sums) {
        float[] from = grains.data();
        double[] to = sums.data();
        int rank = scales.length;
        for (int r = 0; r < rank; r++) {
            double unit = 1 / scales[r];
            for (int j = 0, row = sums.offset() + r * sums.rowStride(), first = grains.offset() + r * grain;
                    j < width;
                    j++) {
                to[row + j] += from[first + (j & -grain) * rank + (j & (grain - 1))] * unit;
            }
        }
        Arrays.fill(from, 0);
    }
}
