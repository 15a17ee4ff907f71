package dev.polyad.core.internal.kernel;

/**
 * The sizes that suit a kernel's registers.
 *
 * @param lanes the values in a vector
 * @param streams the rows of B in {@link Kernel#multiplyStreamed}
 * @param widest the most vectors in a row of a register block
 * @param grain {@link Kernel#multiplyStreamed} takes a multiple of this many columns
 */
public record Blocking(int lanes, int streams, int widest, int grain) {

    /** The row length of A in {@link Kernel#multiplyStreamed}. */
    public int leftStride() {
        return Math.max(grain, streams);
    }

    /** The row length to allocate for n columns. */
    public int padded(int n) {
        return (n + lanes - 1) / lanes * lanes;
    }

    /** The rows of the register block that is so many vectors wide. */
    int height(int vectors) {
        return vectors < widest || vectors < 3 ? 6 : vectors + 1;
    }

    /** The fewest rows of a product of n columns that leave none of its register blocks partly filled. */
    public int evenHeight(int n) {
        int vectors = padded(n) / lanes;
        int groups = (vectors + widest - 1) / widest;
        int narrow = height(vectors / groups);
        return narrow == height((vectors + groups - 1) / groups) ? narrow : commonHeight();
    }

    /** A multiple of every register block's height. */
    public int commonHeight() {
        return widest == 3 ? 12 : 30;
    }
}
