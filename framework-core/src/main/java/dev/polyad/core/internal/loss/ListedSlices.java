package dev.polyad.core.internal.loss;

import dev.polyad.core.internal.sparse.RowOrder;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The entries of a sparse tensor, sorted by each mode. */
final class ListedSlices implements SliceCells {
    private final boolean omitsZeros;
    private final Sorted[] byMode;

    /** The entries in the order of one mode, with their indices in the other modes. */
    private record Sorted(int[] starts, double[] values, int[] otherModes, int[][] indices) {}

    ListedSlices(SparseTensor entries, boolean omitsZeros) {
        this.omitsZeros = omitsZeros;
        int order = entries.shape().order();
        Memory.require(
                (long) entries.values().length * order * (order + 2) / 2,
                "sorted lists of " + entries.values().length + " entries");
        byMode = new Sorted[order];
        Arrays.setAll(byMode, mode -> sorted(entries, mode));
    }

    private static Sorted sorted(SparseTensor entries, int mode) {
        RowOrder order = RowOrder.of(entries.indices(mode), entries.shape().size(mode));
        int[] others = IntStream.range(0, entries.shape().order())
                .filter(other -> other != mode)
                .toArray();
        double[] values = new double[order.entries().length];
        int[][] indices = new int[others.length][values.length];
        for (int place = 0; place < values.length; place++) {
            int entry = order.entries()[place];
            values[place] = entries.values()[entry];
            for (int k = 0; k < others.length; k++) {
                indices[k][place] = entries.indices(others[k])[entry];
            }
        }
        return new Sorted(order.starts(), values, others, indices);
    }

    @Override
    public long places(int mode, int slice) {
        return byMode[mode].starts[slice + 1] - byMode[mode].starts[slice];
    }

    @Override
    public void load(int mode, int slice, long firstPlace, Matrix[] factors, Chunk chunk) {
        Sorted sorted = byMode[mode];
        int first = sorted.starts[slice] + (int) firstPlace;
        int count = Math.min(chunk.capacity, sorted.starts[slice + 1] - first);
        int rank = chunk.rank;
        double[] products = chunk.products;
        for (int k = 0; k < sorted.otherModes.length; k++) {
            double[] factor = factors[sorted.otherModes[k]].data();
            int[] rows = sorted.indices[k];
            for (int cell = 0; cell < count; cell++) {
                int from = rows[first + cell] * rank;
                if (k == 0) {
                    System.arraycopy(factor, from, products, cell * rank, rank);
                } else {
                    for (int r = 0, at = cell * rank; r < rank; r++) {
                        products[at + r] *= factor[from + r];
                    }
                }
            }
        }
        System.arraycopy(sorted.values, first, chunk.data, 0, count);
        Arrays.fill(chunk.weights, 0, count, 1);
        chunk.count = count;
    }

    @Override
    public boolean omitsZeros() {
        return omitsZeros;
    }

    @Override
    public long count() {
        return byMode[0].values.length;
    }
}
