package dev.polyad.core.internal.loss;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The cells of a dense tensor that are observed and have some weight. */
record DenseSlices(DenseTensor values, @Nullable DenseTensor weights) implements SliceCells {
    @Override
    public long places(int mode, int slice) {
        return count() / values.shape().size(mode);
    }

    /** Goes along the last of the other modes, in which the product of the remaining ones stays the same. */
    @Override
    public void load(int mode, int slice, long firstPlace, Matrix[] factors, Chunk chunk) {
        Shape shape = values.shape();
        int inner = mode == shape.order() - 1 ? mode - 1 : shape.order() - 1;
        int length = shape.size(inner);
        long stride = shape.cells(inner + 1, shape.order());
        long end = Math.min(firstPlace + chunk.capacity, places(mode, slice));
        double[] outer = new double[chunk.rank];
        chunk.count = 0;
        for (long place = firstPlace; place < end; ) {
            long offset = slice * shape.cells(mode + 1, shape.order());
            Arrays.fill(outer, 1);
            long rest = place / length;
            for (int other = inner - 1; other >= 0; other--) {
                if (other != mode) {
                    int index = (int) (rest % shape.size(other));
                    rest /= shape.size(other);
                    offset += index * shape.cells(other + 1, shape.order());
                    for (int r = 0; r < outer.length; r++) {
                        outer[r] *= factors[other].data()[index * outer.length + r];
                    }
                }
            }
            int from = (int) (place % length);
            int to = (int) Math.min(length, from + end - place);
            loadFibre(offset, stride, from, to, outer, factors[inner].data(), chunk);
            place += to - from;
        }
    }

    private void loadFibre(long offset, long stride, int from, int to, double[] outer, double[] factor, Chunk chunk) {
        for (int i = from; i < to; i++) {
            double value = values.getFlat(offset + i * stride);
            double weight = weights == null ? 1 : weights.getFlat(offset + i * stride);
            if (weight > 0 && !Double.isNaN(value)) {
                chunk.add(value, weight, outer, 0, factor, i * outer.length);
            }
        }
    }

    @Override
    public boolean omitsZeros() {
        return false;
    }

    @Override
    public long count() {
        return values.shape().cells();
    }
}
