package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.Shape;
import org.jspecify.annotations.Nullable;

/** Consecutive cells of a tensor, as a tensor of their own. */
record Slab(Cells whole, long base, Shape shape) implements Cells {
    @Override
    public void copy(long first, int height, long stride, int width, Panel target) {
        whole.copy(base + first, height, stride, width, target);
    }

    @Override
    public @Nullable Panel inPlace(long first, int height, long stride, int width) {
        return whole.inPlace(base + first, height, stride, width);
    }

    @Override
    public boolean isConverted() {
        return whole.isConverted();
    }
}
