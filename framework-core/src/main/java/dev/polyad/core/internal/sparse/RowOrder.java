package dev.polyad.core.internal.sparse;

/**
 * Entries in the order of one index, and otherwise as they were.
 *
 * @param starts for each row and one more, the place of its first entry
 */
public record RowOrder(int[] starts, int[] entries) {
    /** Sorts entries by their rows. */
    public static RowOrder of(int[] rows, int rowCount) {
        int[] starts = new int[rowCount + 1];
        for (int row : rows) {
            starts[row]++;
        }
        for (int row = 1; row <= rowCount; row++) {
            starts[row] += starts[row - 1];
        }
        int[] entries = new int[rows.length];
        for (int e = rows.length - 1; e >= 0; e--) {
            entries[--starts[rows[e]]] = e;
        }
        return new RowOrder(starts, entries);
    }

    /** The row of the entry at a place. */
    int rowAt(int place) {
        int low = 0;
        for (int high = starts.length - 1; high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (starts[middle] <= place) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
