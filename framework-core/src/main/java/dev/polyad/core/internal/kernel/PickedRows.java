package dev.polyad.core.internal.kernel;

/** For each row f of a {@link SparseRows}, the row {@code picks[f - first]} of a panel. */
public record PickedRows(Panel panel, int[] picks, int first) {
    /** Where the row that is picked for row f starts. */
    int offset(int f) {
        return panel.offset() + picks[f - first] * panel.rowStride();
    }
}
