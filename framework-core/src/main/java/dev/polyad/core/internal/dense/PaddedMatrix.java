package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** A matrix whose rows are padded with zeros to whole vectors. */
public final class PaddedMatrix {
    private final int rows;
    private final int columns;
    private final int width;
    private final Panel panel;

    public PaddedMatrix(Kernel kernel, long rows, int columns) {
        this.width = kernel.padded(columns);
        this.panel = Panel.rows(Scratch.allocate(rows * width), Scratch.ALIGNED_OFFSET, width);
        this.rows = (int) rows;
        this.columns = columns;
    }

    public static PaddedMatrix of(Kernel kernel, Matrix matrix) {
        PaddedMatrix padded = new PaddedMatrix(kernel, matrix.rows(), matrix.columns());
        padded.load(matrix);
        return padded;
    }

    int rows() {
        return rows;
    }

    int columns() {
        return columns;
    }

    public int width() {
        return width;
    }

    public Panel panel() {
        return panel;
    }

    /** Takes a matrix's values, and says whether any differed. */
    boolean load(Matrix matrix) {
        requireSize(matrix);
        boolean changed = false;
        for (int i = 0; i < rows; i++) {
            int from = i * columns;
            int to = Scratch.ALIGNED_OFFSET + i * width;
            if (changed || !Arrays.equals(matrix.data(), from, from + columns, panel.data(), to, to + columns)) {
                System.arraycopy(matrix.data(), from, panel.data(), to, columns);
                changed = true;
            }
        }
        return changed;
    }

    public void store(Matrix matrix) {
        requireSize(matrix);
        for (int i = 0; i < rows; i++) {
            System.arraycopy(panel.data(), Scratch.ALIGNED_OFFSET + i * width, matrix.data(), i * columns, columns);
        }
    }

    public void clearRows(int from, int count) {
        Arrays.fill(
                panel.data(),
                Scratch.ALIGNED_OFFSET + from * width,
                Scratch.ALIGNED_OFFSET + (from + count) * width,
                0);
    }

    private void requireSize(Matrix matrix) {
        if (matrix.rows() != rows || matrix.columns() != columns) {
            throw new IllegalArgumentException("expected a " + rows + "x" + columns + " matrix, not " + matrix);
        }
    }
}
