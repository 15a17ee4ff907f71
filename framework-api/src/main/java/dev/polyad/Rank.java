package dev.polyad;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The size of a model as the user wrote it. Each family reads it in its own way. Immutable.
 *
 * @since 1.0
 */
public final class Rank {
    private final String text;

    private Rank(String text) {
        this.text = text;
    }

    /**
     * {@return a rank of one number, or one per mode}
     *
     * @param numbers they are checked only when a family reads them; none gives {@link #unspecified()}
     */
    public static Rank of(int... numbers) {
        return new Rank(Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(",")));
    }

    /**
     * {@return the rank that a text gives} It is checked only when a family reads it.
     *
     * @param text such as {@code 3}, {@code 5,3,4} or {@code 2x2x1,3x3x1}; blank text gives {@link #unspecified()}
     */
    public static Rank parse(String text) {
        return new Rank(text.strip());
    }

    /** {@return no rank, for a family that can choose one} */
    public static Rank unspecified() {
        return new Rank("");
    }

    /** {@return whether a rank was given, valid or not} */
    public boolean isSpecified() {
        return !text.isEmpty();
    }

    /**
     * Reads one positive number.
     *
     * @return the number, 1 or more
     * @throws InvalidInputException if the rank is unspecified, or is anything else
     */
    public int single() {
        return number(text, "a whole number, such as 3");
    }

    /**
     * Reads positive numbers separated by commas.
     *
     * @return a new array of one or more; the caller checks that there is one for each mode
     * @throws InvalidInputException if the rank is unspecified, or an item is no whole number of 1 or more
     */
    public int[] perMode() {
        return numbers(text, ",", "one whole number per mode, such as 5,3,4");
    }

    /**
     * Reads terms separated by commas, each of positive numbers joined by {@code x} or {@code X}.
     *
     * @return a new array with a row for each term; the rows may differ in length
     * @throws InvalidInputException if the rank is unspecified, or an item is no whole number of 1 or more
     */
    public int[][] terms() {
        return Arrays.stream(text.split(",", -1))
                .map(term -> numbers(term, "[xX]", "one entry per term, such as 2x2x1,3x3x1"))
                .toArray(int[][]::new);
    }

    private int[] numbers(String part, String separator, String expected) {
        return Arrays.stream(part.split(separator, -1))
                .mapToInt(item -> number(item, expected))
                .toArray();
    }

    private int number(String item, String expected) {
        if (!isSpecified()) {
            throw new InvalidInputException("a rank is needed: " + expected);
        }
        int value;
        try {
            value = Integer.parseInt(item.strip());
        } catch (NumberFormatException e) {
            throw new InvalidInputException("rank '" + text + "' is not " + expected, e);
        }
        if (value < 1) {
            throw new InvalidInputException("rank " + text + " is not allowed: a rank is 1 or more");
        }
        return value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rank rank && text.equals(rank.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
