package dev.polyad.core.internal.kernel;

/** Products of rows {@code from} to {@code to} of a sparse matrix A with {@link Kernel#padded} rows of n values. */
public interface SparseKernel {
    /** C[f] += S[f] ∘ Σₖ A(f, k) B[k], for each row f. */
    void gather(SparseRows a, int from, int to, int n, Panel b, PickedRows s, PickedRows c);

    /** C[k] += A(f, k) S[f] ∘ T[f], for each entry (f, k). */
    void scatter(SparseRows a, int from, int to, int n, PickedRows s, PickedRows t, Panel c);
}
