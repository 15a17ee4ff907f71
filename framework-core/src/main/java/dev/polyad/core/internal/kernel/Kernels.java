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
        return whyNoVectors().isPresent() ? Optional.empty() : Optional.of(new VectorKernel());
    }

    private static Optional<String> whyNoVectors() {
        if (!hasVectorModule()) {
            return Optional.of("start Java with --add-modules jdk.incubator.vector for the faster vector ones");
        }
        Kernels.class.getModule().addReads(vectorModule().orElseThrow());
        try {
            return VectorKernel.isWorthwhile()
                    ? Optional.empty()
                    : Optional.of(
                            "the vector ones need a processor with AVX2 or ARM's NEON, and a Java that is allowed to use it");
        } catch (LinkageError e) {
            return Optional.of(
                    "the container does not pass on the package jdk.incubator.vector, which the faster vector ones need");
        }
    }

    /** Why {@link #best} is not running vector code, as a clause that follows "the scalar kernels ran". */
    public static Optional<String> obstacle() {
        return whyNoVectors()
                .or(
                        () -> BEST.name().equals(Kernel.VECTOR)
                                ? Optional.empty()
                                : Optional.of(
                                        "Java's optimising compiler had not compiled the vector ones: it is busy, or turned off as by -XX:TieredStopAtLevel"));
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
