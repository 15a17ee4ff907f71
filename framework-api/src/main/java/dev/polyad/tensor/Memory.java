package dev.polyad.tensor;

import dev.polyad.InvalidInputException;
import java.util.Locale;

/**
 * Refuses an allocation that the heap cannot hold, before it is tried. Nothing is reserved, so another thread may still
 * take the room.
 *
 * @since 1.0
 */
public final class Memory {
    private static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 8;
    private static final long FEWEST_DOUBLES_TO_CHECK = 1 << 17;

    private Memory() {}

    /**
     * Checks that there is room for a number of doubles. If there seems to be none, it may run the garbage collector
     * before it refuses.
     *
     * @param doubles how many; fewer than 2<sup>17</sup> always pass
     * @param what names the thing in the message, as in "a dense 9x9x9 tensor"
     * @throws InvalidInputException if there is not
     */
    public static void require(long doubles, String what) {
        if (doubles < FEWEST_DOUBLES_TO_CHECK || doubles <= freeDoubles()) {
            return;
        }
        if (doubles <= Runtime.getRuntime().maxMemory() / Double.BYTES) {
            // Garbage counts as used until it is collected.
            System.gc();
            if (doubles <= freeDoubles()) {
                return;
            }
        }
        throw new InvalidInputException(String.format(
                Locale.ROOT,
                "%s needs %,.0f MB of memory, but the Java heap has %,.0f MB left (its limit is set with -Xmx)",
                what,
                doubles * 8e-6,
                freeDoubles() * 8e-6));
    }

    /**
     * Allocates one array after {@link #require}, refusing a length that Java cannot index.
     *
     * @param length 0 or more
     * @param what names the thing in the message
     * @return a new array of zeros
     * @throws InvalidInputException if there is no room, or the length is above 2<sup>31</sup> − 9
     */
    public static double[] doubles(long length, String what) {
        require(length, what);
        if (length > MAX_ARRAY_LENGTH) {
            throw new InvalidInputException(what + " has " + length + " entries; the limit is " + MAX_ARRAY_LENGTH);
        }
        return new double[(int) length];
    }

    private static long freeDoubles() {
        Runtime runtime = Runtime.getRuntime();
        return (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory()) / Double.BYTES;
    }
}
