package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;

/** Consecutive cells of a tensor, seen as a row-major matrix. */
record TensorWindow(Cells tensor, long base, long rows, long columns) {
    /** A tile, in place where that can be, and otherwise in the spare array. */
    Panel tile(long row, int height, long column, int width, double[] spare) {
        return spacedTile(row, height, 1, column, width, spare);
    }

    /** A tile of every {@code spacing}-th row. */
    Panel spacedTile(long row, int height, int spacing, long column, int width, double[] spare) {
        long stride = height == 1 ? width : spacing * columns;
        Panel tile = tensor.inPlace(position(row, column), height, stride, width);
        if (tile == null) {
            tile = Panel.rows(spare, Scratch.ALIGNED_OFFSET, width);
            tensor.copy(position(row, column), height, stride, width, tile);
        }
        return tile;
    }

    /** Copies a tile into a work array. */
    Panel copy(long row, int height, long column, int width, double[] target, int targetStride) {
        Panel tile = Panel.rows(target, Scratch.ALIGNED_OFFSET, targetStride);
        tensor.copy(position(row, column), height, columns, width, tile);
        return tile;
    }

    /** The row-major position of an entry in the tensor. */
    long position(long row, long column) {
        return base + row * columns + column;
    }
}
