package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;

/** The steps of a dimension tree. A partial product has a row per cell of its remaining modes and a column per term. */
final class PartialProducts {
    private final Kernel kernel;
    private final Parallel parallel;
    private final ColumnContraction trailing;
    private final RowContraction leading;
    private final RowContraction withinTask;

    PartialProducts(Kernel kernel, Parallel parallel) {
        this.kernel = kernel;
        this.parallel = parallel;
        trailing = new ColumnContraction(kernel, parallel);
        leading = new RowContraction(kernel, parallel);
        withinTask = new RowContraction(kernel, Parallel.sequential());
    }

    /** Contracts away the modes that index the window's columns. */
    void dropTrailing(TensorWindow x, KhatriRaoRows k, PaddedMatrix result) {
        trailing.apply(x, k, result);
    }

    /** Contracts away the modes that index the window's rows. */
    void dropLeading(TensorWindow x, KhatriRaoRows k, PaddedMatrix result) {
        leading.apply(x, k, transposingInto(result, 0));
    }

    /** Contracts away the middle mode of a tensor of order 3. */
    void dropMiddle(Cells tensor, KhatriRaoRows k, PaddedMatrix result) {
        int rows = tensor.shape().size(1);
        int columns = tensor.shape().size(2);
        parallel.forEach(
                tensor.shape().size(0),
                slab -> withinTask.apply(
                        new TensorWindow(tensor, (long) slab * rows * columns, rows, columns),
                        k,
                        transposingInto(result, slab * columns)));
    }

    private static RowContraction.ColumnSink transposingInto(PaddedMatrix result, int firstRow) {
        return (first, count, sums) ->
                sums.transposeInto(result.columns(), count, result.panel().from(firstRow + (int) first, 0));
    }

    /**
     * Contracts a partial product over its trailing modes, or over its leading ones.
     *
     * @param sibling the {@code summed} Khatri-Rao rows of those modes
     */
    void reduce(Panel source, boolean keepLeading, Panel sibling, int summed, PaddedMatrix result) {
        int rank = result.columns();
        // These loops wait on memory, so they repay a second thread sooner than their arithmetic suggests.
        Split rows =
                new Split(result.rows(), Split.threads(parallel, 8.0 * summed * result.rows() * result.width()), 1);
        parallel.forEach(rows.parts(), part -> {
            int first = (int) rows.start(part);
            int count = (int) rows.end(part) - first;
            result.clearRows(first, count);
            if (keepLeading) {
                for (int i = first; i < first + count; i++) {
                    kernel.hadamardPadded(
                            summed, rank, source.from(i * summed, 0), sibling, repeated(result.panel(), i));
                }
            } else {
                for (int s = 0; s < summed; s++) {
                    kernel.hadamardPadded(
                            count,
                            rank,
                            source.from(s * result.rows() + first, 0),
                            repeated(sibling, s),
                            result.panel().from(first, 0));
                }
            }
        });
    }

    private static Panel repeated(Panel panel, int row) {
        return Panel.rows(panel.data(), panel.offset() + row * panel.rowStride(), 0);
    }
}
