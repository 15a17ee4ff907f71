package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import org.jspecify.annotations.Nullable;

/** A tensor's own cells. A tile is in place unless it straddles storage blocks, or the values are packed. */
record StoredCells(DenseTensor tensor, boolean isConverted) implements Cells {
    @Override
    public Shape shape() {
        return tensor.shape();
    }

    @Override
    public void copy(long first, int height, long stride, int width, Panel target) {
        for (int i = 0; i < height; i++) {
            tensor.read(first + i * stride, target.data(), target.offset() + i * target.rowStride(), width);
        }
    }

    @Override
    public @Nullable Panel inPlace(long first, int height, long stride, int width) {
        return !isConverted && tensor.blockAt(first) == tensor.blockAt(first + (height - 1) * stride + width - 1)
                ? Panel.rows(tensor.blockAt(first), tensor.indexInBlock(first), (int) stride)
                : null;
    }
}
