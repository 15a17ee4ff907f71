package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.CellSet;
import dev.polyad.core.internal.dense.PaddedMatrix;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.core.internal.kernel.PickedRows;
import dev.polyad.core.internal.kernel.SparseRows;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** A tensor that is zero outside a list of cells, which are grouped by their fibres along the last mode. */
public final class ListedCells implements WeightTerm {
    /** What a column of an entry, and of a fibre, costs in the multiply-adds of a dense product. */
    private static final double WORK_PER_ENTRY = 3;

    private static final double WORK_PER_FIBRE = 12;
    private static final int FIBRES_PER_BLOCK = 512;

    private final Shape shape;
    private final int last;
    private final Kernel kernel;
    private final Parallel parallel;
    private final SparseRows entries;
    private final int fibres;

    /** For each mode but the last, the index of each fibre. */
    private final int[][] indices;

    /** The cells of a set, each with its own value. */
    public ListedCells(Shape shape, CellSet cells, LongToDoubleFunction value, Kernel kernel, Parallel parallel) {
        this(shape, cells, new double[(int) cells.count()], 1, kernel, parallel);
        long position = -1;
        for (int e = 0; e < entries.values().length; e++) {
            position = cells.next(position + 1);
            entries.values()[e] = value.applyAsDouble(position);
        }
    }

    /** The cells of a set, all with one value. */
    ListedCells(Shape shape, CellSet cells, double value, Kernel kernel, Parallel parallel) {
        this(shape, cells, new double[] {value}, 0, kernel, parallel);
    }

    /** Ones at the entries of a sparse tensor. */
    public ListedCells(SparseTensor cells, Kernel kernel, Parallel parallel) {
        this.shape = cells.shape();
        this.kernel = kernel;
        this.parallel = parallel;
        last = shape.order() - 1;
        int count = cells.values().length;
        int[] starts = IntStream.rangeClosed(0, count)
                .filter(entry -> entry == 0 || entry == count || beginsFibre(cells, entry))
                .toArray();
        fibres = starts.length - 1;
        indices = new int[last][];
        Arrays.setAll(
                indices,
                mode -> Arrays.stream(starts, 0, starts.length - 1)
                        .map(entry -> cells.indices(mode)[entry])
                        .toArray());
        entries = new SparseRows(starts, cells.indices(last), new double[] {1}, 0);
    }

    private static boolean beginsFibre(SparseTensor cells, int entry) {
        for (int mode = cells.shape().order() - 2; mode >= 0; mode--) {
            if (cells.indices(mode)[entry] != cells.indices(mode)[entry - 1]) {
                return true;
            }
        }
        return false;
    }

    private ListedCells(Shape shape, CellSet cells, double[] values, int valueStep, Kernel kernel, Parallel parallel) {
        this.shape = shape;
        this.kernel = kernel;
        this.parallel = parallel;
        last = shape.order() - 1;
        int length = shape.size(last);
        int count = (int) cells.count();
        int most = (int) Math.min(count, shape.cells(0, last));
        Memory.require((count + (long) most * shape.order()) / 2, "a list of " + count + " cells");
        int[] starts = new int[most + 1];
        int[] columns = new int[count];
        indices = new int[last][most];
        int f = 0;
        for (long next = cells.next(0); next < cells.size(); f++) {
            long fibre = next / length;
            starts[f + 1] = cells.list(fibre * length, length, columns, starts[f]);
            next = cells.next((fibre + 1) * length);
            for (int mode = last - 1; mode >= 0; mode--) {
                indices[mode][f] = (int) (fibre % shape.size(mode));
                fibre /= shape.size(mode);
            }
        }
        fibres = f;
        entries = new SparseRows(starts, columns, values, valueStep);
    }

    /** The work of an MTTKRP in every mode, for so many scattered cells; infinite if they are too many to list. */
    public static double work(Shape shape, long count, int columns) {
        double fibres = (double) Math.min(count, shape.cells(0, shape.order() - 1));
        return count > Integer.MAX_VALUE / 2
                ? Double.POSITIVE_INFINITY
                : shape.order()
                        * Math.max(16, columns)
                        * (WORK_PER_ENTRY * count + WORK_PER_FIBRE * fibres * Math.max(1, shape.order() - 2));
    }

    @Override
    public double work(int columns) {
        return work(shape, entries.columns().length, columns);
    }

    @Override
    public void addMttkrp(int mode, Matrix[] factors, Matrix result) {
        int columns = result.columns();
        Panel[] padded = new Panel[factors.length];
        Arrays.setAll(
                padded,
                m -> m == mode
                        ? Panel.of(result)
                        : PaddedMatrix.of(kernel, factors[m]).panel());
        PartialSums.add(fibres, work(columns) / shape.order(), parallel, new Matrix[] {result}, (from, to, sums) -> {
            PaddedMatrix sum = PaddedMatrix.of(kernel, sums[0]);
            for (int first = (int) from; first < to; first += FIBRES_PER_BLOCK) {
                addFibres(mode, padded, first, (int) Math.min(to, first + FIBRES_PER_BLOCK), columns, sum.panel());
            }
            sum.store(sums[0]);
        });
    }

    private void addFibres(int mode, Panel[] factors, int from, int to, int columns, Panel sum) {
        if (mode == last) {
            PickedRows first = new PickedRows(factors[0], indices[0], 0);
            kernel.sparse().scatter(entries, from, to, columns, first, products(factors, 0, from, to, columns), sum);
        } else {
            PickedRows others = products(factors, mode, from, to, columns);
            kernel.sparse()
                    .gather(entries, from, to, columns, factors[last], others, new PickedRows(sum, indices[mode], 0));
        }
    }

    /** For some fibres, the product of their rows of the factors, without the last mode and one other. */
    private PickedRows products(Panel[] factors, int skipped, int from, int to, int columns) {
        if (last == 2) {
            return new PickedRows(factors[1 - skipped], indices[1 - skipped], 0);
        }
        int width = kernel.padded(columns);
        double[] rows = new double[(to - from) * width];
        Arrays.fill(rows, 1);
        for (int mode = 0; mode < last; mode++) {
            for (int f = from; f < to && mode != skipped; f++) {
                double[] values = factors[mode].data();
                int source = factors[mode].offset() + indices[mode][f] * width;
                for (int c = 0, at = (f - from) * width; c < columns; c++) {
                    rows[at + c] *= values[source + c];
                }
            }
        }
        return new PickedRows(
                Panel.rows(rows, 0, width), IntStream.range(0, to - from).toArray(), from);
    }

    @Override
    public Curvature curvature(Matrix[] factors) {
        int rank = factors[0].columns();
        TangentRows leading = new TangentRows(factors, IntStream.range(0, last).toArray(), indices);
        return (direction, result) ->
                PartialSums.add(fibres, curvatureWork(rank), parallel, result, (from, to, sums) -> {
                    double[] rows = new double[TangentRows.ROWS_PER_BLOCK * 2 * rank];
                    double[] z = new double[TangentRows.ROWS_PER_BLOCK * rank];
                    for (int first = (int) from; first < to; first += TangentRows.ROWS_PER_BLOCK) {
                        int end = (int) Math.min(to, first + TangentRows.ROWS_PER_BLOCK);
                        leading.write(direction, first, end, rows);
                        Arrays.fill(z, 0);
                        for (int f = first; f < end; f++) {
                            addFibre(
                                    f,
                                    rows,
                                    z,
                                    (f - first) * rank,
                                    factors[last],
                                    direction[last].data(),
                                    sums[last].data());
                        }
                        leading.addPulledBack(z, first, end, sums);
                    }
                });
    }

    /** Takes each cell's weighted change back to the fibre's row of Z, and to the last mode. */
    private void addFibre(int f, double[] rows, double[] z, int at, Matrix factor, double[] changes, double[] sums) {
        int rank = factor.columns();
        double[] values = factor.data();
        for (int e = entries.starts()[f]; e < entries.starts()[f + 1]; e++) {
            int row = entries.columns()[e] * rank;
            double change = 0;
            for (int r = 0; r < rank; r++) {
                change += rows[2 * at + r] * changes[row + r] + rows[2 * at + rank + r] * values[row + r];
            }
            change *= entries.value(e);
            for (int r = 0; r < rank; r++) {
                z[at + r] += change * values[row + r];
                sums[row + r] += change * rows[2 * at + r];
            }
        }
    }

    @Override
    public double curvatureWork(int rank) {
        return 40.0 * (rank + 2) * (entries.columns().length + (double) last * fibres);
    }
}
