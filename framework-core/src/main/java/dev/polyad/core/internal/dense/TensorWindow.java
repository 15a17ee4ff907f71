package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.DenseTensor;

/** Consecutive cells of a tensor, seen as a row-major matrix. */
record TensorWindow(DenseTensor tensor, long base, long rows, long columns) {
    /** Whether a tile lies in one storage block, so that {@link #tile} need not copy it. */
    boolean isDirect(long row, int height, long column, int width) {
        long first = base + row * columns + column;
        return tensor.blockAt(first) == tensor.blockAt(first + (height - 1) * columns + width - 1);
    }

    /** A tile, in place unless it straddles storage blocks. */
    Panel tile(long row, int height, long column, int width, double[] spare) {
        if (isDirect(row, height, column, width)) {
            long first = base + row * columns + column;
            return Panel.rows(tensor.blockAt(first), tensor.indexInBlock(first), height == 1 ? width : (int) columns);
        }
        return copy(row, height, column, width, spare, width);
    }

    /** Copies a tile into a work array. */
    Panel copy(long row, int height, long column, int width, double[] target, int stride) {
        for (int i = 0; i < height; i++) {
            tensor.read(base + (row + i) * columns + column, target, Scratch.START + i * stride, width);
        }
        return Panel.rows(target, Scratch.START, stride);
    }
}
