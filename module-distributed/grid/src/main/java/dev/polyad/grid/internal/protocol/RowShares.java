package dev.polyad.grid.internal.protocol;

import dev.polyad.blocks.ProcessorGrid;
import java.util.Arrays;

/** How the processors that have the same rows of a factor share out the work on them. A share may be empty. */
public final class RowShares {
    private final int[] members;
    private final int own;
    private final int rows;

    /** As one processor sees it. */
    public RowShares(ProcessorGrid grid, int mode, int processor) {
        members = grid.group(mode, processor);
        own = Arrays.binarySearch(members, processor);
        rows = grid.block(processor).shape().size(mode);
    }

    /** The number of processors. */
    public int count() {
        return members.length;
    }

    /** The processor that has a share. */
    public int processor(int share) {
        return members[share];
    }

    /** The share of the processor whose view this is. */
    public int own() {
        return own;
    }

    /** A share's first row, counted from the block's first; it ends where the next begins. */
    public int start(int share) {
        return ProcessorGrid.start(rows, members.length, share);
    }

    /** The number of rows in the share of the processor whose view this is. */
    public int ownRows() {
        return start(own + 1) - start(own);
    }
}
