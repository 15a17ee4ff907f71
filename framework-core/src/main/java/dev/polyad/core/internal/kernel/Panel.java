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

    /** The window on every n-th row of this one. */
    public Panel everyNthRow(int n) {
        return new Panel(data, offset, n * rowStride, columnStride);
    }

    /** Copies the transpose of this window's first rows and columns into a row-major one. */
    public void transposeInto(int rows, int columns, Panel target) {
        for (int j = 0; j < columns; j++) {
            int from = offset + j * columnStride;
            int to = target.offset + j * target.rowStride;
            for (int i = 0; i < rows; i++) {
                target.data[to + i] = data[from + i * rowStride];
            }
        }
    }

    /** The transposed view. */
    public Panel transposed() {
        return new Panel(data, offset, columnStride, rowStride);
    }
}
