package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.DenseTensor;

/** Consecutive cells of a tensor, seen as a row-major matrix. */
record TensorWindow(DenseTensor tensor, long base, long rows, long columns) {
    /** A tile, in place unless it straddles storage blocks. */
    Panel tile(long row, int height, long column, int width, double[] spare) {
        return spacedTile(row, height, 1, column, width, spare);
    }

    /** A tile of every {@code spacing}-th row. */
    Panel spacedTile(long row, int height, int spacing, long column, int width, double[] spare) {
        long first = base + row * columns + column;
        long stride = height == 1 ? width : spacing * columns;
        if (tensor.blockAt(first) == tensor.blockAt(first + (height - 1) * stride + width - 1)) {
            return Panel.rows(tensor.blockAt(first), tensor.indexInBlock(first), (int) stride);
        }
        return gather(first, height, stride, width, spare, width);
    }

    /** Copies a tile into a work array. */
    Panel copy(long row, int height, long column, int width, double[] target, int targetStride) {
        return gather(base + row * columns + column, height, columns, width, target, targetStride);
    }

    private Panel gather(long first, int height, long stride, int width, double[] target, int targetStride) {
        for (int i = 0; i < height; i++) {
            tensor.read(first + i * stride, target, Scratch.START + i * targetStride, width);
        }
        return Panel.rows(target, Scratch.START, targetStride);
    }
}
