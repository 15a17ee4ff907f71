package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Products along several modes. A large tensor is taken a slab at a time, so that what lies between them stays small. */
record ModeProjection(Kernel kernel, Parallel parallel) {
    /** As {@link dev.polyad.spi.TensorOperator#project}. */
    DenseTensor of(Cells tensor, @Nullable Matrix[] factors) {
        Shape shape = tensor.shape();
        List<Integer> modes = modes(factors);
        int cut = IntStream.range(0, shape.order())
                .filter(mode -> shape.size(mode) > 1)
                .findFirst()
                .orElse(0);
        if (modes.size() < 2 || !isFasterInSlabs(shape, factors, modes, cut)) {
            return inOnePiece(tensor, factors);
        }
        DenseTensor result = DenseTensor.zeros(result(shape, factors));
        double perSlice = shape.cells(cut + 1, shape.order()) * growth(factors, modes.get(modes.get(0) == cut ? 1 : 0));
        int size = (int) Math.max(1, Math.min(shape.size(cut) / 2.0, WorkSpace.SLAB_VALUES / perSlice));
        int length = shape.size(cut);
        Split slabs = Split.bySize(length, size, 1);
        for (int slab = 0; slab < slabs.parts(); slab++) {
            int from = (int) slabs.start(slab);
            int to = (int) slabs.end(slab);
            Matrix factor = factors[cut];
            @Nullable Matrix[] own = factors.clone();
            own[cut] = factor == null ? null : factor.rowRange(from, to);
            add(
                    of(tensor.slab(from * shape.cells(cut + 1, shape.order()), shape.with(cut, to - from)), own),
                    result,
                    cut,
                    factor == null ? from : 0);
        }
        return result;
    }

    /** Whether to work in slabs. That forces another mode to be multiplied first, which may have many more columns. */
    private static boolean isFasterInSlabs(Shape shape, @Nullable Matrix[] factors, List<Integer> modes, int cut) {
        double between = shape.cells() * growth(factors, modes.get(0));
        Shape result = result(shape, factors);
        boolean dearer = modes.get(0) == cut && result.size(modes.get(1)) > 2 * result.size(cut);
        return between > Math.max((double) WorkSpace.SLAB_VALUES, 2.0 * result.cells())
                && !(dearer && WorkSpace.holds(between));
    }

    /** The modes that have a factor, the one that shrinks the tensor most in front. */
    static List<Integer> modes(@Nullable Matrix[] factors) {
        return IntStream.range(0, factors.length)
                .filter(mode -> factors[mode] != null)
                .boxed()
                .sorted(Comparator.comparingDouble(mode -> growth(factors, mode)))
                .toList();
    }

    private static double growth(@Nullable Matrix[] factors, int mode) {
        Matrix factor = factors[mode];
        return factor == null ? 1 : (double) factor.columns() / factor.rows();
    }

    private static Shape result(Shape shape, @Nullable Matrix[] factors) {
        int[] sizes = shape.sizes();
        modes(factors)
                .forEach(mode ->
                        sizes[mode] = Objects.requireNonNull(factors[mode]).columns());
        return Shape.of(sizes);
    }

    private DenseTensor inOnePiece(Cells tensor, @Nullable Matrix[] factors) {
        DenseTensor result = null;
        for (int mode : modes(factors)) {
            result = ModeProducts.project(
                    result == null ? tensor : Cells.of(result),
                    mode,
                    Objects.requireNonNull(factors[mode]),
                    kernel,
                    parallel);
        }
        return result == null ? tensor.toDense() : result;
    }

    /** Adds a tensor to the slices of another, from one index of a mode on. */
    private static void add(DenseTensor part, DenseTensor whole, int mode, int first) {
        int order = part.shape().order();
        long run = part.shape().cells(mode, order);
        for (long outer = 0, count = part.shape().cells(0, mode); outer < count; outer++) {
            long target = outer * whole.shape().cells(mode, order)
                    + first * whole.shape().cells(mode + 1, order);
            for (long i = 0; i < run; i++) {
                whole.setFlat(target + i, whole.getFlat(target + i) + part.getFlat(outer * run + i));
            }
        }
    }
}
