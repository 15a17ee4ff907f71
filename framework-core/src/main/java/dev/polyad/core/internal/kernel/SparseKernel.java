package dev.polyad.core.internal.kernel;

/** Products of sparse terms, or of rows {@code from} to {@code to} of a sparse matrix A, with {@link Kernel#padded} rows of n values. */
public interface SparseKernel {
    /** The most vectors in a row of {@link #sumProducts}. */
    int MOST_VECTORS = 4;

    /**
     * Sets a row of the result to the sum of each run of terms. The tables and the result have padded rows of n values, which
     * follow each other from the index {@code start} on.
     */
    void sumProducts(SparseTerms terms, int n, double[][] tables, int start, double[] sums);
    /** Announces {@link #sumProducts} of so many terms in all, from so many tables. */
    default void expect(long terms, int tables, int n) {}

    /** C[f] += S[f] ∘ Σₖ A(f, k) B[k], for each row f. */
    void gather(SparseRows a, int from, int to, int n, Panel b, PickedRows s, PickedRows c);

    /** C[k] += A(f, k) S[f] ∘ T[f], for each entry (f, k). */
    void scatter(SparseRows a, int from, int to, int n, PickedRows s, PickedRows t, Panel c);
}
