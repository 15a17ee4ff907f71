package dev.polyad.core.internal.kernel;

import java.util.Optional;

/** The loops that take nearly all the time. Callers size the operands for the cache and spread them over threads. */
public interface Kernel {
    /** The name of a kernel that runs on the Vector API. */
    String VECTOR = "vector";
    /** C += A B, for an m by k A with any strides. The rows of B and C are contiguous. */
    void multiply(int m, int n, int k, Panel a, Panel b, Panel c);

    /** As {@link #multiply}, where B and C are {@link #padded} and their padding may be computed too. */
    void multiplyPadded(int m, int n, int k, Panel a, Panel b, Panel c);

    /**
     * As {@link #multiply}, for a few long rows of B, sized by {@link #blocking}. A's row stride is {@link Blocking#leftStride}. C holds all its
     * rows of one {@link Blocking#grain} of columns, then those of the next, and its row stride is not used.
     */
    void multiplyStreamed(int m, int n, Panel a, Panel b, Panel c);

    /** C += A ∘ B, row by row, on {@link #padded} rows. A row stride of 0 repeats a row of B, or sums into one of C. */
    void hadamardPadded(int m, int n, Panel a, Panel b, Panel c);

    /** The loops for a sparse left operand. */
    SparseKernel sparse();

    /** The loops in single precision, where they are faster. */
    default Optional<SingleKernel> single() {
        return Optional.empty();
    }

    /** Begins, in the background, whatever makes later calls fast. */
    default void warmUp() {}

    /** Announces a pass over a tensor with this many multiply-adds. */
    default void expect(double multiplyAdds) {}

    /** The sizes that the streamed loop takes. */
    Blocking blocking();

    /** The row length to allocate for n columns. */
    default int padded(int n) {
        return blocking().padded(n);
    }

    /** {@code vector} or {@code scalar}. */
    String name();
}
