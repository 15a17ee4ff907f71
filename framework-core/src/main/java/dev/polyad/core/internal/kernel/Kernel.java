package dev.polyad.core.internal.kernel;

/** The two loops that take nearly all the time. Callers size the operands for the cache and spread them over threads. */
public interface Kernel {
    /** C += A B, for an m by k A with any strides. The rows of B and C are contiguous. */
    void multiply(int m, int n, int k, Panel a, Panel b, Panel c);

    /** As {@link #multiply}, where B and C are {@link #padded} and their padding may be computed too. */
    void multiplyPadded(int m, int n, int k, Panel a, Panel b, Panel c);

    /** C += A ∘ B, row by row, on {@link #padded} rows. A row stride of 0 repeats a row of B, or sums into one of C. */
    void hadamardPadded(int m, int n, Panel a, Panel b, Panel c);

    /** Begins, in the background, whatever makes later calls fast. */
    default void warmUp() {}

    /** Announces a pass over a tensor with this many multiply-adds. */
    default void expect(double multiplyAdds) {}

    /** The row length to allocate for n columns. */
    int padded(int n);

    /** {@code vector} or {@code scalar}. */
    String name();
}
