package dev.polyad.core.internal.dense;

/** How much a product may keep between its steps. It goes by the heap's limit, never by what is free, so that fits repeat. */
public final class WorkSpace {
    private static final long HEAP = Runtime.getRuntime().maxMemory() / Double.BYTES;

    /** The values that a step on one slab of a tensor should take. */
    static final long SLAB = Math.min(1 << 21, HEAP / 32);

    private WorkSpace() {}

    /** Whether so many values may be kept while others like them are made. */
    public static boolean holds(double values) {
        return values <= HEAP / 6.0;
    }
}
