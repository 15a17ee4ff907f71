package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Blocking;
import dev.polyad.core.internal.kernel.FloatPanel;
import dev.polyad.core.internal.kernel.Panel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** X K in single precision, for one block of K and a few rows of X at a time. For one thread. */
final class SingleTiles {
    private final SingleCells x;
    private final int depth;
    private final int rank;
    private final double[] units;
    private final FloatPanel k;
    private final FloatPanel product;
    private @Nullable FloatPanel spare;

    SingleTiles(SingleCells x, Panel block, int depth, int rank) {
        this.x = x;
        this.depth = depth;
        this.rank = rank;
        double[] scales = SingleCells.scales(block, depth, rank);
        units = Arrays.stream(scales).map(scale -> 1 / scale).toArray();
        int width = x.kernel().blocking().padded(rank);
        k = SingleCells.allocate(depth, width);
        product = SingleCells.allocate(x.kernel().blocking().commonHeight(), width);
        for (int i = 0; i < depth; i++) {
            for (int r = 0, from = block.offset() + i * block.rowStride(), to = k.offset() + i * width; r < rank; r++) {
                k.data()[to + r] = (float) (block.data()[from + r] * scales[r]);
            }
        }
    }

    Blocking blocking() {
        return x.kernel().blocking();
    }

    /** Adds the product of a tile of X, no taller than {@link Blocking#commonHeight}, to some sums. */
    void addProduct(long first, int height, long stride, Panel sums) {
        FloatPanel tile = x.floatsInPlace(first, height, stride, depth, 0);
        if (tile == null) {
            spare = spare == null ? SingleCells.allocate(blocking().commonHeight(), depth) : spare;
            tile = x.copyFloats(first, height, stride, depth, spare);
        }
        float[] from = product.data();
        double[] to = sums.data();
        Arrays.fill(from, product.offset(), product.offset() + height * product.rowStride(), 0);
        x.kernel().multiplyPadded(height, rank, depth, tile, k, product);
        for (int i = 0; i < height; i++) {
            for (int r = 0,
                            source = product.offset() + i * product.rowStride(),
                            target = sums.offset() + i * sums.rowStride();
                    r < rank;
                    r++) {
                to[target + r] += from[source + r] * units[r];
            }
        }
    }
}
