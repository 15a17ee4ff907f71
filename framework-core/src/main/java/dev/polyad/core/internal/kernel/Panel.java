package dev.polyad.core.internal.kernel;

import dev.polyad.tensor.Matrix;

/** A window on an array: entry (i, j) is at {@code offset + i * rowStride + j * columnStride}. */
public record Panel(double[] data, int offset, int rowStride, int columnStride) {
    /** A row-major window. */
    public static Panel rows(double[] data, int offset, int rowStride) {
        return new Panel(data, offset, rowStride, 1);
    }

    /** A whole matrix. */
    public static Panel of(Matrix matrix) {
        return rows(matrix.data(), 0, matrix.columns());
    }

    /** The window that starts at an entry of this one. */
    public Panel from(int row, int column) {
        return new Panel(data, offset + row * rowStride + column * columnStride, rowStride, columnStride);
    }

    /** The transposed view. */
    public Panel transposed() {
        return new Panel(data, offset, columnStride, rowStride);
    }
}
