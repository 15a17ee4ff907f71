package dev.polyad.spi;

import dev.polyad.data.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A setting that a plugin declares: name, type, default, range and meaning. Immutable. Each method that sets something
 * returns a new parameter. Nothing is checked until {@link Parameters#of} applies the declaration, not even the
 * default.
 *
 * @since 1.0
 */
public final class Parameter {
    /**
     * The kinds of value.
     *
     * @since 1.0
     */
    public enum Type {
        /** A finite number. */
        REAL,
        /** One or more finite numbers, separated by commas. */
        REALS,
        /** A whole number that fits an {@code int}. */
        INTEGER,
        /** {@code true} or {@code false}. */
        FLAG,
        /** One of a list of words. */
        CHOICE,
        /** Any text. */
        TEXT,
        /** The path of a file or folder, which need not exist. */
        PATH
    }

    private final String name;
    private final Type type;
    private final String meaning;
    private final List<String> choices;
    private @Nullable String defaultValue;
    private double min = Double.NEGATIVE_INFINITY;
    private double max = Double.POSITIVE_INFINITY;
    private boolean exclusive;
    private boolean option;
    private String repeatSeparator = "";

    private Parameter(String name, Type type, String meaning, List<String> choices) {
        this.name = name;
        this.type = type;
        this.meaning = meaning;
        this.choices = choices;
    }

    /**
     * Declares a parameter with no default and no range yet.
     *
     * @param name what users type, which no other parameter of the plugin has
     * @param type for {@link Type#CHOICE} use {@link #choice}, or no value will be accepted
     * @param meaning a sentence for help text
     * @return a parameter that has a value only where the user gives one
     */
    public static Parameter of(String name, Type type, String meaning) {
        return new Parameter(name, type, meaning, List.of());
    }

    /**
     * Declares a number with a default.
     *
     * @param name what users type
     * @param defaultValue finite
     * @param meaning a sentence for help text
     * @return a {@link Type#REAL} with no range yet
     */
    public static Parameter real(String name, double defaultValue, String meaning) {
        return of(name, Type.REAL, meaning).byDefault(Double.toString(defaultValue));
    }

    /**
     * Declares a whole number with a default.
     *
     * @param name what users type
     * @param defaultValue within any range that is set later
     * @param meaning a sentence for help text
     * @return an {@link Type#INTEGER} with no range yet
     */
    public static Parameter integer(String name, int defaultValue, String meaning) {
        return of(name, Type.INTEGER, meaning).byDefault(Integer.toString(defaultValue));
    }

    /**
     * Declares a switch.
     *
     * @param name what users type
     * @param meaning a sentence for help text
     * @return a {@link Type#FLAG} that is off by default
     */
    public static Parameter flag(String name, String meaning) {
        return of(name, Type.FLAG, meaning).byDefault("false");
    }

    /**
     * Declares a choice among some words.
     *
     * @param name what users type
     * @param choices the words, whose case matters; copied
     * @param meaning a sentence for help text
     * @return a {@link Type#CHOICE} whose default is the first word
     * @throws IndexOutOfBoundsException if there are no words
     */
    public static Parameter choice(String name, List<String> choices, String meaning) {
        return new Parameter(name, Type.CHOICE, meaning, List.copyOf(choices)).byDefault(choices.get(0));
    }

    private Parameter copy(@Nullable String newDefault, double newMin, double newMax, boolean newExclusive) {
        Parameter copy = new Parameter(name, type, meaning, choices);
        copy.defaultValue = newDefault;
        copy.min = newMin;
        copy.max = newMax;
        copy.exclusive = newExclusive;
        copy.option = option;
        copy.repeatSeparator = repeatSeparator;
        return copy;
    }

    /**
     * Sets the default.
     *
     * @param value as a user would type it; it must be one that the parameter {@link #accepts}
     * @return a new parameter
     */
    public Parameter byDefault(String value) {
        return copy(value, min, max, exclusive);
    }

    /**
     * Limits numbers to a range that includes its ends, in place of any earlier range. In a list it holds for each
     * item.
     *
     * @param lowest the least value allowed, or negative infinity
     * @param highest the greatest value allowed, or infinity
     * @return a new parameter
     */
    public Parameter within(double lowest, double highest) {
        return copy(defaultValue, lowest, highest, false);
    }

    /**
     * Limits numbers to a range that excludes its ends, in place of any earlier range.
     *
     * @param lowest what values must lie above
     * @param highest what they must lie below, or infinity
     * @return a new parameter
     */
    public Parameter strictlyWithin(double lowest, double highest) {
        return copy(defaultValue, lowest, highest, true);
    }

    /**
     * Limits numbers from below, and drops any upper limit.
     *
     * @param lowest the least value allowed
     * @return a new parameter
     */
    public Parameter atLeast(double lowest) {
        return within(lowest, Double.POSITIVE_INFINITY);
    }

    /** {@return a new parameter whose numbers must lie above 0, with no upper limit} */
    public Parameter positive() {
        return strictlyWithin(0, Double.POSITIVE_INFINITY);
    }

    /**
     * Makes a parameter of a family or a backend an option {@code --name} of the commands that fit. Typing a backend's
     * option chooses that backend.
     *
     * @param separator joins the values where the option is repeated; empty if it may be given only once
     * @return a new parameter
     * @since 1.1
     */
    public Parameter asOption(String separator) {
        Parameter copy = copy(defaultValue, min, max, exclusive);
        copy.option = true;
        copy.repeatSeparator = separator;
        return copy;
    }

    /**
     * {@return the separator given to {@link #asOption}, or nothing for a parameter that is no option}
     *
     * @since 1.1
     */
    public Optional<String> optionSeparator() {
        return option ? Optional.of(repeatSeparator) : Optional.empty();
    }

    /** {@return the name that users type} */
    public String name() {
        return name;
    }

    /** {@return the kind of value} */
    public Type type() {
        return type;
    }

    /** {@return what it does, for help text} */
    public String meaning() {
        return meaning;
    }

    /** {@return the value when none is given, as a user would type it; nothing if there is no default} */
    public Optional<String> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    /** {@return the words of a {@link Type#CHOICE}, unmodifiable; empty for other types} */
    public List<String> choices() {
        return choices;
    }

    /** {@return the values allowed, in words, such as {@code a number from 0 to 1}} */
    public String allowed() {
        return switch (type) {
            case REAL -> "a number" + range();
            case REALS -> "one or more numbers" + range();
            case INTEGER -> "a whole number" + range();
            case FLAG -> "true or false";
            case CHOICE -> "one of " + String.join(", ", choices);
            case TEXT -> "text";
            case PATH -> "a path";
        };
    }

    private String range() {
        if (Double.isInfinite(min) && Double.isInfinite(max)) {
            return "";
        }
        Axis ends = Axis.of("", min, max);
        if (Double.isInfinite(max)) {
            return (exclusive ? " above " : " of at least ") + ends.label(0);
        }
        if (Double.isInfinite(min)) {
            return (exclusive ? " below " : " of at most ") + ends.label(1);
        }
        return exclusive
                ? " above " + ends.label(0) + " and below " + ends.label(1)
                : " from " + ends.label(0) + " to " + ends.label(1);
    }

    /**
     * Tells whether a value has the right type and range.
     *
     * @param value as typed; numbers are read as by {@link Double#parseDouble} or {@link Integer#parseInt}
     * @return false too for NaN, an infinity and an empty path
     */
    public boolean accepts(String value) {
        try {
            return switch (type) {
                case REAL -> inRange(Double.parseDouble(value));
                case REALS -> Arrays.stream(value.split(",", -1)).allMatch(item -> inRange(Double.parseDouble(item)));
                case INTEGER -> inRange(Integer.parseInt(value));
                case FLAG -> value.equals("true") || value.equals("false");
                case CHOICE -> choices.contains(value);
                case TEXT -> true;
                case PATH -> !value.isEmpty() && value.indexOf('\0') < 0;
            };
        } catch (NumberFormatException e) {
            return false;
        }
    }

    private boolean inRange(double value) {
        return Double.isFinite(value) && (exclusive ? value > min && value < max : value >= min && value <= max);
    }
}
