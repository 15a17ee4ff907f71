package dev.polyad.core.internal.kernel;

/**
 * Terms that are each a value times one row from each of some tables. They come in runs that have one sum.
 *
 * @param rows for each run, the row of the result that it gives
 * @param ends for each run, the term after its last
 * @param picks by table and term, the row of that table
 */
public record SparseTerms(int[] rows, int[] ends, int[][] picks, double[] values) {}
