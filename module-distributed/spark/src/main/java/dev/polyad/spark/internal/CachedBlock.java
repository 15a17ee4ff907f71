package dev.polyad.spark.internal;

import dev.polyad.Registry;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.Contraction;
import dev.polyad.blocks.OpenBlock;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A block in an executor's cache, with the partial products that it keeps from one call to the next. Its values are
 * plain arrays, since Spark sends the block to any other executor on which it runs a task.
 */
final class CachedBlock implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] from;
    private final int[] sizes;
    private final double[][] values;

    /** Empty without cell weights. */
    private final double[][] weights;

    /** Empty for a dense block. */
    private final int[][] indices;

    /** Differs each time that the block is built, which is how the driver learns of a loss. */
    private final double serial = ThreadLocalRandom.current().nextDouble();

    private transient @Nullable OpenBlock open;

    private CachedBlock(Box box, double[][] values, double[][] weights, int[][] indices) {
        sizes = box.shape().sizes();
        from = IntStream.range(0, sizes.length).map(box::from).toArray();
        this.values = values;
        this.weights = weights;
        this.indices = indices;
    }

    /** From the arrays that {@link DenseTensor#wrap} takes. */
    static CachedBlock dense(Box box, double[][] values, double[]... weights) {
        return new CachedBlock(box, values, weights, new int[0][]).opened();
    }

    /** From entries whose indices count from the block's first cell. */
    static CachedBlock sparse(Box box, int[][] indices, double[] values) {
        return new CachedBlock(box, new double[][] {values}, new double[0][], indices).opened();
    }

    /** Spark measures a block once, as it caches it, so its lists of gaps and its sorted entries must be there by then. */
    private CachedBlock opened() {
        open();
        return this;
    }

    private synchronized OpenBlock open() {
        if (open == null) {
            Shape shape = Shape.of(sizes);
            Dataset data = Dataset.of(
                    indices.length == 0
                            ? DenseTensor.wrapBlocks(shape, List.of(values))
                            : SparseTensor.of(shape, indices, values[0]));
            open = new OpenBlock(
                    Registry.empty().discover(CachedBlock.class.getClassLoader()),
                    weights.length == 0 ? data : data.withWeights(DenseTensor.wrapBlocks(shape, List.of(weights))),
                    Parallel.sequential());
        }
        return open;
    }

    /** Whether it is weighted, and whether it is vectorised. */
    boolean[] traits() {
        return new boolean[] {open().isWeighted(), open().isVectorised()};
    }

    /**
     * Its term of a contraction of whole factors, and then its serial: plain arrays, which every serializer of Spark's
     * takes. It locks, since Spark may run a task twice at once.
     */
    synchronized double[][] apply(Contraction contraction, @Nullable Matrix[] factors) {
        Box box = new Box(from, Shape.of(sizes));
        @Nullable Matrix[] rows = new Matrix[factors.length];
        for (int mode = 0; mode < rows.length; mode++) {
            Matrix factor = factors[mode];
            rows[mode] = factor == null ? null : box.rowsOf(mode, factor);
        }
        return new double[][] {contraction.apply(open(), rows), {serial}};
    }
}
