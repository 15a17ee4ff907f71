package dev.polyad.core.internal.kernel;

/** The two products of a pass over a tensor, in single precision. */
public interface SingleKernel {
    /** As {@link Kernel#multiplyPadded}. */
    void multiplyPadded(int m, int n, int k, FloatPanel a, FloatPanel b, FloatPanel c);

    /** As {@link Kernel#multiplyStreamed}. */
    void multiplyStreamed(int m, int n, FloatPanel a, FloatPanel b, FloatPanel c);

    /** The sizes that these loops take. */
    Blocking blocking();
}
