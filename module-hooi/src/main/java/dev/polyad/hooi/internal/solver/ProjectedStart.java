package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rough factors from one mode product, for data whose values are elsewhere or whose products with a single factor crowd the heap.
 * One mode is projected at random on a few directions, and the others only as far as memory asks, since each such
 * projection makes a weak component harder to tell from the noise.
 */
final class ProjectedStart {
    private static final long HEAP_VALUES = Runtime.getRuntime().maxMemory() / Double.BYTES;
    private static final long MOST_CELLS = 1 << 23;
    private static final int SPARE_DIRECTIONS = 3;

    /** With so many times the directions, and the cells, a weak component is found as often as by reading the data. */
    private static final int THOROUGH_DIRECTIONS = 3;

    private static final int THOROUGH_CELLS = 8;

    /** A wider projection would cost more than the pass over the data. */
    private static final int WIDEST_PROJECTION = 256;

    private ProjectedStart() {}

    /** Whether what is left of a dense tensor that has shrunk by a ratio is too large to keep. */
    static boolean isTooLargeForHeap(Shape shape, double ratio) {
        return shape.cells() * ratio > HEAP_VALUES / 8.0;
    }

    /** Whether a context's own tensor needs this start. */
    static boolean isNeeded(FitContext context, int[] ranks) {
        Tensor tensor = context.data().tensor();
        List<Integer> modes = Ranks.truncatedModes(tensor.shape(), ranks);
        if (tensor instanceof DenseTensor) {
            return modes.size() > 1
                    && isTooLargeForHeap(
                            tensor.shape(),
                            (ranks[modes.get(0)] + 2.0 * SPARE_DIRECTIONS)
                                    / tensor.shape().size(modes.get(0)));
        }
        return !(tensor instanceof SparseTensor || tensor instanceof FilledTensor);
    }

    /**
     * The truncated modes, of which the first gets the few directions and so has the roughest factor. Backends go through a large
     * tensor in slabs of mode 0, and so that mode comes last, unless it shrinks far more than any other.
     */
    static List<Integer> modes(Shape shape, int[] ranks) {
        List<Integer> modes = Ranks.truncatedModes(shape, ranks);
        if (modes.size() > 1
                && modes.get(0) == 0
                && 2.0 * ranks[0] / shape.size(0) >= (double) ranks[modes.get(1)] / shape.size(modes.get(1))) {
            Collections.rotate(modes, -1);
        }
        return modes;
    }

    /** Unless it is thorough, it can miss a component that is little stronger than the noise. */
    static List<Matrix> factors(FitContext context, int[] ranks, boolean thorough) {
        long mostCells = Math.min(HEAP_VALUES / 12, (thorough ? THOROUGH_CELLS : 1) * MOST_CELLS);
        Shape shape = context.data().shape();
        Shape small = shape;
        @Nullable Matrix[] directions = new Matrix[shape.order()];
        List<Integer> modes = modes(shape, ranks);
        for (int mode : modes) {
            boolean first = mode == modes.get(0);
            long fitting = first ? 0 : mostCells / small.with(mode, 1).cells();
            int least = (first && thorough ? THOROUGH_DIRECTIONS : 1) * (ranks[mode] + SPARE_DIRECTIONS);
            int width = (int) Math.max(least, Math.min(Math.min(WIDEST_PROJECTION, shape.size(modes.get(0))), fitting));
            width = first ? Math.min(width, Math.max(ranks[mode], shape.size(mode) / 2)) : width;
            if (width < shape.size(mode) && fitting < shape.size(mode)) {
                directions[mode] = Factorizations.orthonormalize(
                        LeadingVectors.random(shape.size(mode), width, context.seed() - 1 - mode));
                small = small.with(mode, width);
            }
        }
        List<Matrix> within = Sweeps.roughFactors(context, context.operator().project(directions), ranks);
        return IntStream.range(0, ranks.length)
                .mapToObj(mode -> {
                    Matrix basis = directions[mode];
                    return basis == null ? within.get(mode) : Products.multiply(basis, within.get(mode));
                })
                .toList();
    }
}
