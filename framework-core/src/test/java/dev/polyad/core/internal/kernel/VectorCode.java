package dev.polyad.core.internal.kernel;

import org.opentest4j.TestAbortedException;

/** The vector kernel for tests, which would prove nothing about it on plain loops. */
public final class VectorCode {
    private VectorCode() {}

    /** Reports the test as skipped, with the reason, where there is none. */
    public static Kernel orSkip() {
        return Kernels.vector()
                .orElseThrow(() -> new TestAbortedException(
                        "No vector kernel: " + Kernels.obstacle().orElseThrow()));
    }
}
