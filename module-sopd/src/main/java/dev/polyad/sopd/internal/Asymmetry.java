package dev.polyad.sopd.internal;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * How far a tensor is from its transpose in two modes.
 *
 * @param size the norm of their difference relative to the tensor's, over the cells observed in both
 * @param tested whether any cell could be compared with another
 */
record Asymmetry(int first, int second, double size, boolean tested) {
    /** Covers data that were computed or stored in single precision. */
    static final double TOLERANCE = 1e-6;

    private static final int TILE = 32;

    boolean isRounding() {
        return size <= TOLERANCE;
    }

    /** Every pair of modes that are equally long and, if a symmetry is claimed, in one of its groups. */
    static List<Asymmetry> measure(Dataset data, Optional<Symmetry> claimed) {
        Tensor tensor = data.tensor() instanceof SparseTensor sparse ? sparse : counted(data);
        List<double[]> blocks = tensor instanceof SparseTensor sparse
                ? List.of(sparse.values())
                : tensor.toDense().blocks();
        double unit = unit(blocks);
        List<Asymmetry> pairs = new ArrayList<>();
        for (int second = 1; second < data.shape().order(); second++) {
            for (int first = 0; first < second; first++) {
                boolean wanted = claimed.isEmpty()
                        || claimed.get().leader(first) == claimed.get().leader(second);
                if (wanted && data.shape().size(first) == data.shape().size(second)) {
                    Sums sums = new Sums(unit);
                    if (tensor instanceof SparseTensor sparse) {
                        compare(sparse, first, second, sums);
                    } else {
                        compare(tensor.toDense(), first, second, sums);
                    }
                    pairs.add(new Asymmetry(
                            first, second, sums.norm > 0 ? Math.sqrt(sums.difference / sums.norm) : 0, sums.tested));
                }
            }
        }
        return pairs;
    }

    /** The values, with those of weight 0 missing. */
    private static DenseTensor counted(Dataset data) {
        return data.weights()
                .map(weights -> data.withMask(weights.map(weight -> weight == 0 ? 1 : 0)))
                .orElse(data)
                .tensor()
                .toDense();
    }

    /** A factor that keeps the squares in range. */
    private static double unit(List<double[]> blocks) {
        double largest = Double.MIN_NORMAL;
        for (double[] block : blocks) {
            for (double value : block) {
                if (Math.abs(value) > largest && Double.isFinite(value)) {
                    largest = Math.abs(value);
                }
            }
        }
        return 1 / largest;
    }

    /** In tiles, so that the transposed reads stay in the cache. */
    private static void compare(DenseTensor tensor, int first, int second, Sums sums) {
        Shape shape = tensor.shape();
        int size = shape.size(first);
        long rowStride = shape.cells(first + 1, shape.order());
        long columnStride = shape.cells(second + 1, shape.order());
        for (long outer = 0, cells = shape.cells(); outer < cells; outer += size * rowStride) {
            for (int tile = 0; tile < size; tile += TILE) {
                for (long base = outer; base < outer + rowStride; base += size * columnStride) {
                    for (int i = tile; i < Math.min(size, tile + TILE); i++) {
                        for (int j = 0; j <= i; j++) {
                            long cell = base + i * rowStride + j * columnStride;
                            long mirror = base + j * rowStride + i * columnStride;
                            for (long k = 0; k < columnStride; k++) {
                                sums.add(tensor.getFlat(cell + k), tensor.getFlat(mirror + k), i == j);
                            }
                        }
                    }
                }
            }
        }
    }

    private static void compare(SparseTensor tensor, int first, int second, Sums sums) {
        Map<List<Integer>, double[]> pairs = new LinkedHashMap<>();
        for (int entry = 0; entry < tensor.values().length; entry++) {
            List<Integer> index =
                    new ArrayList<>(Arrays.stream(tensor.index(entry)).boxed().toList());
            boolean above = index.get(first) > index.get(second);
            if (above) {
                Collections.swap(index, first, second);
            }
            pairs.computeIfAbsent(index, unused -> new double[2])[above ? 1 : 0] += tensor.values()[entry];
        }
        pairs.forEach(
                (index, pair) -> sums.add(pair[0], pair[1], index.get(first).equals(index.get(second))));
        sums.tested |= tensor.shape().size(first) > 1;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "swapping modes %d and %d changes the tensor by %.3g of its norm", first, second, size);
    }

    private static final class Sums {
        private final double unit;
        double difference;
        double norm;
        boolean tested;

        Sums(double unit) {
            this.unit = unit;
        }

        /** Passes over a missing cell, and over an infinite one, which the backend refuses by its place. */
        void add(double value, double mirror, boolean diagonal) {
            double x = value * unit;
            double y = mirror * unit;
            if (diagonal) {
                norm += Double.isFinite(x) ? x * x : 0;
            } else if (Double.isFinite(x - y)) {
                difference += 2 * (x - y) * (x - y);
                norm += x * x + y * y;
                tested = true;
            }
        }
    }
}
