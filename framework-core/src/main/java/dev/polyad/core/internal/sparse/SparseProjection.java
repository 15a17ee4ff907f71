package dev.polyad.core.internal.sparse;

import dev.polyad.core.internal.dense.Split;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Mode products of a coordinate tensor. Each task owns whole slices of the result, so no sum depends on the threads. */
final class SparseProjection {
    private static final int WORK_PER_TASK = 1 << 17;

    private final SparseTensor tensor;
    private final @Nullable Matrix[] factors;
    private final int[] sizes;
    private final DenseTensor result;

    private SparseProjection(SparseTensor tensor, @Nullable Matrix[] factors) {
        this.tensor = tensor;
        this.factors = factors;
        sizes = tensor.shape().sizes();
        for (int mode = 0; mode < sizes.length; mode++) {
            Matrix factor = factors[mode];
            sizes[mode] = factor == null ? sizes[mode] : factor.columns();
        }
        result = DenseTensor.zeros(Shape.of(sizes));
    }

    /** As {@link dev.polyad.spi.TensorOperator#project}. */
    static DenseTensor of(SparseTensor tensor, @Nullable Matrix[] factors, Parallel parallel) {
        SparseProjection projection = new SparseProjection(tensor, factors);
        int entries = tensor.values().length;
        int kept = Arrays.asList(factors).indexOf(null);
        if (kept < 0 || entries == 0) {
            IntStream.range(0, entries).forEach(projection::add);
            return projection.result;
        }
        RowOrder order = RowOrder.of(tensor.indices(kept), tensor.shape().size(kept));
        double terms = Arrays.stream(factors)
                .mapToDouble(factor -> factor == null ? 1 : factor.columns())
                .reduce(entries, (a, b) -> a * b);
        Split split =
                new Split(entries, (int) Math.max(1, Math.min(4.0 * parallel.threads(), terms / WORK_PER_TASK)), 1);
        IntUnaryOperator start =
                task -> task == split.parts() ? entries : order.starts()[order.rowAt((int) split.start(task))];
        parallel.forEach(
                split.parts(),
                task -> Arrays.stream(order.entries(), start.applyAsInt(task), start.applyAsInt(task + 1))
                        .forEach(projection::add));
        return projection.result;
    }

    private void add(int entry) {
        add(entry, 0, 0, tensor.values()[entry]);
    }

    private void add(int entry, int mode, long offset, double value) {
        if (mode == sizes.length) {
            result.setFlat(offset, result.getFlat(offset) + value);
            return;
        }
        Matrix factor = factors[mode];
        int index = tensor.indices(mode)[entry];
        if (factor == null) {
            add(entry, mode + 1, offset * sizes[mode] + index, value);
            return;
        }
        for (int r = 0; r < sizes[mode]; r++) {
            add(entry, mode + 1, offset * sizes[mode] + r, value * factor.get(index, r));
        }
    }
}
