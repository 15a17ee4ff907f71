package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.Memory;

/** The limits on text that docs/formats.md states. */
public final class TextLimits {
    /** The most characters in a cell, a line of numbers or a header. */
    public static final int MAX_CHARACTERS = 1 << 20;

    private static final int DOUBLES_PER_STRING = 8;

    private TextLimits() {}

    /** Refuses text that the heap cannot hold. */
    public static void require(long strings, long bytes, String what) {
        if (strings > Integer.MAX_VALUE / 2 || bytes > Integer.MAX_VALUE / 2) {
            throw new InvalidInputException(what + " holds more than 1 GB of text, which is the limit");
        }
        Memory.require(strings * DOUBLES_PER_STRING + bytes / 2, what);
    }
}
