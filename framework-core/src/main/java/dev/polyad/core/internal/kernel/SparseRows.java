package dev.polyad.core.internal.kernel;

/**
 * A sparse matrix by rows: row f has the entries {@code starts[f]} to {@code starts[f + 1]}.
 *
 * @param valueStep 1, or 0 where every entry has the one value given
 */
public record SparseRows(int[] starts, int[] columns, double[] values, int valueStep) {
    /** The value of an entry. */
    public double value(int entry) {
        return values[entry * valueStep];
    }
}
