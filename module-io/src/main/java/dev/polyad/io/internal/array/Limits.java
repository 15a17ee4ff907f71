package dev.polyad.io.internal.array;

import dev.polyad.InvalidInputException;
import java.util.Arrays;

/** The limits that docs/formats.md states. Each is checked before the memory is taken. */
public final class Limits {
    /** The most that compressed data may expand, which is also the most that Deflate can. */
    public static final int MAX_EXPANSION = 1032;

    /** How deep structs, cells and groups may nest. */
    public static final int MAX_DEPTH = 32;

    /** The most arrays in one file, counting fields and cells. */
    public static final int MAX_ARRAYS = 1_000_000;

    private Limits() {}

    /** Refuses a header that claims more values than there are bytes for. */
    public static void requireStored(long count, int bytesEach, long availableBytes, String what) {
        if (count > availableBytes / bytesEach) {
            throw new InvalidInputException("the header of " + what + " claims " + count + " values of " + bytesEach
                    + " bytes, but only " + availableBytes + " bytes follow; the file is truncated or damaged");
        }
    }

    /** Refuses compressed data that claim to expand past {@link #MAX_EXPANSION}. */
    public static void requireExpansion(long compressed, long expanded, String what) {
        if (expanded < 0 || expanded / MAX_EXPANSION > compressed) {
            throw new InvalidInputException(what + " claims to expand from " + compressed + " to " + expanded
                    + " bytes; the limit is " + MAX_EXPANSION + " times");
        }
    }

    /** The length of one mode. */
    public static int size(long claimed) {
        if (claimed < 0 || claimed > Integer.MAX_VALUE) {
            throw new InvalidInputException(
                    "a mode of size " + claimed + " is outside the limits of 1 to " + Integer.MAX_VALUE);
        }
        return (int) claimed;
    }

    /** The product of sizes that may be 0, saturating. */
    public static long cells(int... sizes) {
        return (long) Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    }
}
