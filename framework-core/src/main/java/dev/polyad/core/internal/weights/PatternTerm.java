package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link SlicePattern}, and zero in the other slices. Its products cost as much as those of a single slice. */
final class PatternTerm implements WeightTerm {
    private final Shape shape;
    private final SlicePattern pattern;
    private final DenseTerm oneSlice;
    private final Kernel kernel;
    private final Parallel parallel;

    /** Whether the curvature is that of complete slices less that of the gaps, which is cheaper where they are few. */
    private final boolean byGaps;

    private final int listed;
    private int @Nullable [][] indices;
    private double[] weights = {};

    PatternTerm(Shape shape, SlicePattern pattern, Kernel kernel, Parallel parallel) {
        this.shape = shape;
        this.pattern = pattern;
        this.kernel = kernel;
        this.parallel = parallel;
        oneSlice = new DenseTerm(Cells.of(pattern.weights()), kernel, parallel);
        int zeros = 0;
        int ones = 0;
        int cells = (int) pattern.weights().shape().cells();
        for (int cell = 0; cell < cells; cell++) {
            zeros += pattern.weights().getFlat(cell) == 0 ? 1 : 0;
            ones += pattern.weights().getFlat(cell) == 1 ? 1 : 0;
        }
        byGaps = zeros + ones == cells && 2 * zeros < ones;
        listed = byGaps ? zeros : cells - zeros;
    }

    @Override
    public void addMttkrp(int mode, Matrix[] factors, Matrix result) {
        int columns = result.columns();
        Matrix[] summed = factors.clone();
        Matrix row = Matrix.zeros(1, columns);
        summed[pattern.mode()] = row;
        if (mode == pattern.mode()) {
            oneSlice.addMttkrp(mode, summed, row);
            for (int slice : pattern.slices()) {
                add(row.data(), 0, result.data(), slice * columns, columns);
            }
        } else {
            for (int slice : pattern.slices()) {
                add(factors[pattern.mode()].data(), slice * columns, row.data(), 0, columns);
            }
            oneSlice.addMttkrp(mode, summed, result);
        }
    }

    private static void add(double[] source, int from, double[] target, int at, int length) {
        for (int c = 0; c < length; c++) {
            target[at + c] += source[from + c];
        }
    }

    @Override
    public double work(int columns) {
        return oneSlice.work(columns);
    }

    @Override
    public Curvature curvature(Matrix[] factors) {
        int mode = pattern.mode();
        int[] others = IntStream.range(0, factors.length).filter(m -> m != mode).toArray();
        TangentRows cells = new TangentRows(factors, others, listCells());
        TangentRows slices = new TangentRows(factors, new int[] {mode}, new int[][] {pattern.slices()});
        Curvature ofListed = (direction, result) -> addProduct(slices, cells, direction, result);
        if (!byGaps) {
            return ofListed;
        }
        double[][] rowWeights = new double[factors.length][0];
        rowWeights[mode] = new double[shape.size(mode)];
        Arrays.stream(pattern.slices()).forEach(slice -> rowWeights[mode][slice] = 1);
        Curvature ofComplete = new GramCurvature(factors, rowWeights, kernel);
        return (direction, result) -> {
            ofComplete.addProduct(direction, result);
            ofListed.addProduct(direction, result);
        };
    }

    private int[][] listCells() {
        if (indices == null) {
            Shape rest = shape.without(pattern.mode());
            indices = new int[rest.order()][listed];
            weights = new double[listed];
            for (int cell = 0, e = 0; e < listed; cell++) {
                double weight = pattern.weights().getFlat(cell) - (byGaps ? 1 : 0);
                if (weight != 0) {
                    int[] index = rest.index(cell);
                    for (int m = 0; m < index.length; m++) {
                        indices[m][e] = index[m];
                    }
                    weights[e++] = weight;
                }
            }
        }
        return indices;
    }

    /**
     * The slices are A Kᵀ, and change by dA Kᵀ + A dKᵀ. With the pattern's weights D, A's part of the product is
     * dA KᵀDK + A dKᵀDK, and K's is D (K dAᵀA + dK AᵀA): the slices meet the cells only in small matrices.
     */
    private void addProduct(TangentRows slices, TangentRows cells, Matrix[] direction, Matrix[] result) {
        int rank = direction[0].columns();
        int count = pattern.slices().length;
        Matrix rows = Matrix.zeros(count, 2 * rank);
        slices.write(direction, 0, count, rows.data());
        Matrix ofSlices = Matrix.zeros(2 * rank, rank);
        addCrossed(rows, Panel.of(rows), count, ofSlices);
        Matrix[] sums = Arrays.copyOf(result, result.length + 1);
        sums[result.length] = Matrix.zeros(2 * rank, rank);
        PartialSums.add(
                listed,
                curvatureWork(rank),
                parallel,
                sums,
                (from, to, partial) -> addCells(cells, direction, ofSlices, (int) from, (int) to, partial));
        Matrix z = Matrix.zeros(count, rank);
        kernel.multiply(count, rank, 2 * rank, Panel.of(rows), Panel.of(sums[result.length]), Panel.of(z));
        slices.addPulledBack(z.data(), 0, count, result);
    }

    /** For rows [K dK], adds dKᵀB above KᵀB. */
    private void addCrossed(Matrix rows, Panel b, int count, Matrix sum) {
        int rank = sum.columns();
        kernel.multiply(rank, rank, count, Panel.of(rows).from(0, rank).transposed(), b, Panel.of(sum));
        kernel.multiply(
                rank, rank, count, Panel.of(rows).transposed(), b, Panel.of(sum).from(rank, 0));
    }

    private void addCells(TangentRows cells, Matrix[] direction, Matrix ofSlices, int from, int to, Matrix[] sums) {
        int rank = ofSlices.columns();
        Matrix rows = Matrix.zeros(TangentRows.BLOCK, 2 * rank);
        Matrix z = Matrix.zeros(TangentRows.BLOCK, rank);
        for (int first = from; first < to; first += TangentRows.BLOCK) {
            int count = Math.min(TangentRows.BLOCK, to - first);
            cells.write(direction, first, first + count, rows.data());
            weigh(rows.data(), 2 * rank, first, count, z);
            addCrossed(rows, Panel.of(z), count, sums[sums.length - 1]);
            Arrays.fill(z.data(), 0);
            kernel.multiply(count, rank, 2 * rank, Panel.of(rows), Panel.of(ofSlices), Panel.of(z));
            weigh(z.data(), rank, first, count, z);
            cells.addPulledBack(z.data(), first, first + count, sums);
        }
    }

    private void weigh(double[] rows, int stride, int first, int count, Matrix target) {
        int rank = target.columns();
        for (int i = 0; i < count; i++) {
            for (int r = 0; r < rank; r++) {
                target.data()[i * rank + r] = weights[first + i] * rows[i * stride + r];
            }
        }
    }

    @Override
    public double curvatureWork(int rank) {
        return (listed + pattern.slices().length) * (double) rank * (30.0 * shape.order() + 4 * kernel.padded(rank))
                + (byGaps ? GramCurvature.work(shape, rank) : 0);
    }
}
