package dev.polyad.core.internal.sparse;

import dev.polyad.core.internal.dense.Split;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.SparseTerms;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Memory;
import java.util.Arrays;
import java.util.List;

/**
 * A list of terms, sorted by the row of the result that they add to. Each is a value times one row from each of some tables.
 *
 * <p>The list is cut into tasks of equal length, however skewed the rows are. A row that began in an earlier task is summed
 * apart and added afterwards. The cuts depend on the list alone, so no sum depends on the threads.
 */
final class RowSums {
    private static final int TERMS_PER_TASK = 1 << 15;
    private static final int MOST_TASKS = 1 << 10;

    private final int rows;
    private final SparseTerms[] tasks;

    /** For each task, the row of an earlier one that it goes on with, or -1. */
    private final int[] continued;

    /**
     * Copies and sorts the terms.
     *
     * @param targets for each term, its row of the result
     * @param picks by table and term, the row of that table
     */
    RowSums(int[] targets, int rows, List<int[]> picks, double[] values, Parallel parallel) {
        Memory.require(
                (long) values.length * (picks.size() + 3) / 2 + rows, "a sorted list of " + values.length + " entries");
        this.rows = rows;
        RowOrder order = RowOrder.of(targets, rows);
        Split split = new Split(
                values.length, Math.min(MOST_TASKS, (values.length + TERMS_PER_TASK - 1) / TERMS_PER_TASK), 1);
        tasks = new SparseTerms[split.parts()];
        continued = new int[split.parts()];
        parallel.forEach(
                tasks.length,
                task -> tasks[task] = cut(task, order, (int) split.start(task), (int) split.end(task), picks, values));
    }

    private SparseTerms cut(int task, RowOrder order, int from, int to, List<int[]> picks, double[] values) {
        int[] starts = order.starts();
        int first = order.rowAt(from);
        int[] own = new int[Math.min(to - from, order.rowAt(to - 1) + 1 - first)];
        int[] ends = new int[own.length];
        int runs = 0;
        for (int row = first; starts[row] < to; row++) {
            if (starts[row + 1] > starts[row]) {
                own[runs] = row;
                ends[runs++] = Math.min(to, starts[row + 1]) - from;
            }
        }
        continued[task] = starts[first] < from ? first : -1;
        own[0] = starts[first] < from ? rows + task : first;
        int[][] sorted = new int[picks.size()][];
        Arrays.setAll(sorted, table -> gather(picks.get(table), order.entries(), from, to));
        return new SparseTerms(
                Arrays.copyOf(own, runs), Arrays.copyOf(ends, runs), sorted, gather(values, order.entries(), from, to));
    }

    private static int[] gather(int[] source, int[] entries, int from, int to) {
        int[] result = new int[to - from];
        for (int e = from; e < to; e++) {
            result[e - from] = source[entries[e]];
        }
        return result;
    }

    private static double[] gather(double[] source, int[] entries, int from, int to) {
        double[] result = new double[to - from];
        for (int e = from; e < to; e++) {
            result[e - from] = source[entries[e]];
        }
        return result;
    }

    /** A result for {@link #apply}, with a spare row for each task. */
    Strips allocate(Kernel kernel, int columns) {
        return new Strips(kernel, Math.addExact(rows, tasks.length), columns);
    }

    /** Writes the sums. A row with no term is left as it is. */
    void apply(List<Strips> tables, Strips result, Kernel kernel, Parallel parallel) {
        parallel.forEach(result.count() * tasks.length, job -> {
            int strip = job / tasks.length;
            double[][] arrays = new double[tables.size()][];
            Arrays.setAll(arrays, table -> tables.get(table).strip(strip));
            kernel.sparse()
                    .sumProducts(
                            tasks[job % tasks.length],
                            result.width(strip),
                            arrays,
                            Strips.ALIGNED_OFFSET,
                            result.strip(strip));
        });
        for (int strip = 0; strip < result.count(); strip++) {
            double[] sums = result.strip(strip);
            int width = result.width(strip);
            for (int task = 0; task < tasks.length; task++) {
                for (int j = 0; continued[task] >= 0 && j < width; j++) {
                    sums[Strips.ALIGNED_OFFSET + continued[task] * width + j] +=
                            sums[Strips.ALIGNED_OFFSET + (rows + task) * width + j];
                }
            }
        }
    }
}
