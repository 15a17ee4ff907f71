package dev.polyad.core.internal.kernel;

/**
 * The sizes that suit a kernel's registers.
 *
 * @param lanes the values in a vector
 * @param streams the rows of B in {@link Kernel#multiplyStreamed}
 */
public record Blocking(int lanes, int streams) {
    /** {@link Kernel#multiplyStreamed} takes a multiple of this many columns. */
    public int grain() {
        return 2 * lanes;
    }
}
