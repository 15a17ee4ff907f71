package dev.polyad.core.internal.backend;

import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A coordinate tensor. Each task owns whole rows of the result, so no sum depends on the thread count. */
final class SparseOperator implements TensorOperator {
    private static final int WORK_PER_TASK = 1 << 17;

    /** Below this share of the norm, the residual is lost in the rounding of its terms. */
    private static final double CANCELLATION = 1e-8;

    private final SparseTensor tensor;
    private final Parallel parallel;
    private final double squaredNorm;
    private final int[][] entriesByRow;

    SparseOperator(SparseTensor tensor, Parallel parallel) {
        this.tensor = tensor;
        this.parallel = parallel;
        squaredNorm = Arrays.stream(tensor.values()).map(value -> value * value).sum();
        entriesByRow = new int[tensor.shape().order()][];
        for (int mode = 0; mode < entriesByRow.length; mode++) {
            int[] rows = tensor.indices(mode);
            entriesByRow[mode] = IntStream.range(0, rows.length)
                    .mapToLong(e -> ((long) rows[e] << 32) | e)
                    .sorted()
                    .mapToInt(key -> (int) key)
                    .toArray();
        }
    }

    @Override
    public Shape shape() {
        return tensor.shape();
    }

    @Override
    public double squaredNorm() {
        return squaredNorm;
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        int rank = result.columns();
        double[] sums = result.data();
        Arrays.fill(sums, 0);
        int[] rows = tensor.indices(mode);
        forEachRowRange(mode, rank, (from, to) -> {
            double[] term = new double[rank];
            for (int at = from; at < to; at++) {
                int entry = entriesByRow[mode][at];
                Arrays.fill(term, tensor.values()[entry]);
                for (int other = 0; other < factors.length; other++) {
                    if (other != mode) {
                        double[] factor = factors[other].data();
                        int row = tensor.indices(other)[entry] * rank;
                        for (int r = 0; r < rank; r++) {
                            term[r] *= factor[row + r];
                        }
                    }
                }
                for (int r = 0, row = rows[entry] * rank; r < rank; r++) {
                    sums[row + r] += term[r];
                }
            }
        });
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        int rank = factors[0].columns();
        Matrix product = Matrix.zeros(factors[0].rows(), rank);
        mttkrp(0, factors, product);
        Matrix gram = Arrays.stream(factors)
                .map(Products::gram)
                .reduce(Matrices::hadamard)
                .orElseThrow();
        double estimate = squaredNorm
                - 2 * product.dot(factors[0])
                + Arrays.stream(gram.data()).sum();
        double magnitude =
                squaredNorm + Arrays.stream(gram.data()).map(Math::abs).sum();
        return estimate > CANCELLATION * magnitude ? estimate : ExtendedResidual.of(tensor, factors);
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        int[] sizes = shape().sizes();
        int kept = -1;
        long terms = 1;
        for (int mode = 0; mode < sizes.length; mode++) {
            Matrix factor = factors[mode];
            if (factor == null) {
                kept = mode;
            } else {
                sizes[mode] = factor.columns();
                terms *= sizes[mode];
            }
        }
        DenseTensor result = DenseTensor.zeros(Shape.of(sizes));
        int[] order = entriesByRow[Math.max(0, kept)];
        Range scatterEntries = (from, to) -> {
            for (int at = from; at < to; at++) {
                scatter(order[at], factors, sizes, 0, 0, tensor.values()[order[at]], result);
            }
        };
        if (kept < 0) {
            scatterEntries.run(0, order.length);
        } else {
            forEachRowRange(kept, terms, scatterEntries);
        }
        return result;
    }

    private void scatter(
            int entry,
            @Nullable Matrix[] factors,
            int[] sizes,
            int mode,
            long offset,
            double value,
            DenseTensor result) {
        if (mode == sizes.length) {
            result.setFlat(offset, result.getFlat(offset) + value);
            return;
        }
        Matrix factor = factors[mode];
        int index = tensor.indices(mode)[entry];
        if (factor == null) {
            scatter(entry, factors, sizes, mode + 1, offset * sizes[mode] + index, value, result);
            return;
        }
        for (int r = 0; r < sizes[mode]; r++) {
            scatter(entry, factors, sizes, mode + 1, offset * sizes[mode] + r, value * factor.get(index, r), result);
        }
    }

    private void forEachRowRange(int mode, long workPerEntry, Range range) {
        int[] order = entriesByRow[mode];
        int[] rows = tensor.indices(mode);
        int tasks = (int) Math.max(1, Math.min(4L * parallel.threads(), order.length * workPerEntry / WORK_PER_TASK));
        int[] starts = new int[tasks + 1];
        for (int task = 1; task <= tasks; task++) {
            int at = Math.max(starts[task - 1], (int) ((long) order.length * task / tasks));
            while (at > 0 && at < order.length && rows[order[at]] == rows[order[at - 1]]) {
                at++;
            }
            starts[task] = at;
        }
        parallel.forEach(tasks, task -> range.run(starts[task], starts[task + 1]));
    }

    @Override
    public double work(int columns) {
        return 15.0 * tensor.values().length * columns * shape().order() * shape().order();
    }

    @Override
    public String kernel() {
        return "scalar";
    }

    private interface Range {
        void run(int from, int to);
    }
}
