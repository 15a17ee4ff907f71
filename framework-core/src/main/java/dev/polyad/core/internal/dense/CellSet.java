package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.Memory;
import java.util.BitSet;

/** A set of row-major positions, at one bit each. Threads may add to different pages at once. */
public final class CellSet {
    /** Positions are grouped in pages of this many, so that a stretch without members is passed over at once. */
    public static final int PAGE_SIZE = 1 << 12;

    private final long size;
    private final long[] words;
    private final boolean[] occupied;

    /** An empty set of positions below {@code size}. */
    public CellSet(long size) {
        Memory.require(size / Long.SIZE, "the list of gaps");
        this.size = size;
        words = new long[(int) (size / Long.SIZE) + 2];
        occupied = new boolean[(int) (size / PAGE_SIZE) + 2];
    }

    /** The number of positions, members or not. */
    public long size() {
        return size;
    }

    /** The number of members. */
    public long count() {
        long count = 0;
        for (long word : words) {
            count += Long.bitCount(word);
        }
        return count;
    }

    /** Whether a position is a member. */
    public boolean contains(long position) {
        return (words[(int) (position >> 6)] >>> position & 1) != 0;
    }

    /** Adds {@code first + b} for each bit b that is set. */
    public void add(long first, long bits) {
        if (bits == 0) {
            return;
        }
        int word = (int) (first >> 6);
        words[word] |= bits << first;
        occupied[(int) (first / PAGE_SIZE)] = true;
        long carried = bits >>> 1 >>> ~first;
        if (carried != 0) {
            words[word + 1] |= carried;
            occupied[(word + 1) / (PAGE_SIZE / Long.SIZE)] = true;
        }
    }

    /** Bit b says whether {@code first + b} is a member, for the first {@code length} of at most 64 bits. */
    public long bits(long first, long length) {
        int word = (int) (first >> 6);
        long bits = words[word] >>> first | words[word + 1] << 1 << ~first;
        return length >= Long.SIZE ? bits : bits & ((1L << length) - 1);
    }

    /** The first member at or after a position, or {@link #size}. */
    public long next(long from) {
        for (long at = from; at < size; ) {
            long rest = words[(int) (at >> 6)] >>> at;
            if (rest != 0) {
                return at + Long.numberOfTrailingZeros(rest);
            }
            at = (at | (occupied[(int) (at / PAGE_SIZE)] ? Long.SIZE - 1 : PAGE_SIZE - 1)) + 1;
        }
        return size;
    }

    /** Writes the members among some consecutive positions, counted from the first, and returns where they end. */
    public int list(long first, int length, int[] target, int at) {
        int end = at;
        for (int j = 0; j < length; j += Long.SIZE) {
            for (long bits = bits(first + j, length - j); bits != 0; bits &= bits - 1) {
                target[end++] = j + Long.numberOfTrailingZeros(bits);
            }
        }
        return end;
    }

    /** A copy, for a set of fewer than 2³¹ positions. */
    public BitSet toBitSet() {
        return BitSet.valueOf(words);
    }

    /** The positions that are not members. */
    public CellSet complement() {
        CellSet others = new CellSet(size);
        for (long first = 0; first < size; first += Long.SIZE) {
            others.add(first, ~bits(first, Long.SIZE) & (-1L >>> Math.max(0, first + Long.SIZE - size)));
        }
        return others;
    }

    /** False only if a tile of {@link Cells} has no member. */
    boolean mayTouch(long first, int height, long stride, int width) {
        for (int i = 0; i < height; i++) {
            long start = first + i * stride;
            for (int page = (int) (start / PAGE_SIZE), last = (int) ((start + width - 1) / PAGE_SIZE);
                    page <= last;
                    page++) {
                if (occupied[page]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Sets the members to 0 in a copy of a tile. */
    void clear(long first, int height, long stride, int width, Panel tile) {
        for (int i = 0; i < height; i++) {
            clear(first + i * stride, width, tile.data(), tile.offset() + i * tile.rowStride());
        }
    }

    private void clear(long first, int width, double[] target, int at) {
        for (int j = 0; j < width; j += Long.SIZE) {
            for (long bits = bits(first + j, width - j); bits != 0; bits &= bits - 1) {
                target[at + j + Long.numberOfTrailingZeros(bits)] = 0;
            }
        }
    }

    /** Copies the members among some consecutive positions from one array to another. */
    void copyMembers(long first, int width, double[] source, int from, double[] target, int at) {
        for (int j = 0; j < width; j += Long.SIZE) {
            for (long bits = bits(first + j, width - j); bits != 0; bits &= bits - 1) {
                int k = j + Long.numberOfTrailingZeros(bits);
                target[at + k] = source[from + k];
            }
        }
    }
}
