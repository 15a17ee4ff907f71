package dev.polyad.core.internal.dense;

/** How much memory a product may keep between its steps. It depends on the heap's limit, not on free memory, so that fits are repeatable. */
public final class WorkSpace {
    private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory() / Double.BYTES;

    /** The values that a step on one slab of a tensor should take. */
    static final long SLAB_VALUES = Math.min(1 << 21, HEAP_BYTES / 32);

    private WorkSpace() {}

    /** Whether so many values may be kept while others like them are made. */
    public static boolean holds(double values) {
        return values <= HEAP_BYTES / 6.0;
    }
}
