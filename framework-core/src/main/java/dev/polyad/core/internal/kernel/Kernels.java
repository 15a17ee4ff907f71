package dev.polyad.core.internal.kernel;

import java.util.Optional;

/** Chooses the kernel, once. */
public final class Kernels {
    private static final Kernel BEST = vector().<Kernel>map(WarmingKernel::new).orElseGet(Kernels::scalar);

    private Kernels() {}

    /** The fastest kernel that this JVM can run. */
    public static Kernel best() {
        return BEST;
    }

    /** Plain loops, for any JVM. */
    public static Kernel scalar() {
        return ScalarKernel.portable();
    }

    /** The Vector API kernel, if its module is present and the processor has wide vectors with fused multiply-add. */
    public static Optional<Kernel> vector() {
        if (!hasVectorModule()) {
            return Optional.empty();
        }
        Kernels.class.getModule().addReads(vectorModule().orElseThrow());
        try {
            return VectorKernel.isWorthwhile() ? Optional.of(new VectorKernel()) : Optional.empty();
        } catch (LinkageError e) {
            // An OSGi container that does not pass the package on.
            return Optional.empty();
        }
    }

    /** Whether the JVM was started with the Vector API. */
    public static boolean hasVectorModule() {
        return vectorModule().isPresent();
    }

    private static Optional<Module> vectorModule() {
        try {
            // Not by the boot layer: a host may load the module after start-up.
            return Optional.of(
                    Class.forName("jdk.incubator.vector.DoubleVector", false, ClassLoader.getPlatformClassLoader())
                            .getModule());
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }
}
