package dev.polyad.spi;

import dev.polyad.data.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A setting that a plugin declares: name, type, default, range and meaning. Immutable. */
public final class Parameter {
    /** The kinds of value. */
    public enum Type {
        /** A finite number. */
        REAL,
        /** One or more finite numbers, separated by commas. */
        REALS,
        /** A whole number. */
        INTEGER,
        /** {@code true} or {@code false}. */
        FLAG,
        /** One of a list of words. */
        CHOICE,
        /** Any text. */
        TEXT,
        /** The path of a file or folder. */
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

    /** A parameter with no default and no range yet. */
    public static Parameter of(String name, Type type, String meaning) {
        return new Parameter(name, type, meaning, List.of());
    }

    /** A number with a default. */
    public static Parameter real(String name, double defaultValue, String meaning) {
        return of(name, Type.REAL, meaning).byDefault(Double.toString(defaultValue));
    }

    /** A whole number with a default. */
    public static Parameter integer(String name, int defaultValue, String meaning) {
        return of(name, Type.INTEGER, meaning).byDefault(Integer.toString(defaultValue));
    }

    /** A switch that is off by default. */
    public static Parameter flag(String name, String meaning) {
        return of(name, Type.FLAG, meaning).byDefault("false");
    }

    /** One of some words; the first is the default. */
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

    /** Sets the default, as a user would type it. */
    public Parameter byDefault(String value) {
        return copy(value, min, max, exclusive);
    }

    /** Limits numbers to a range that includes its ends. */
    public Parameter within(double lowest, double highest) {
        return copy(defaultValue, lowest, highest, false);
    }

    /** Limits numbers to a range that excludes its ends. */
    public Parameter strictlyWithin(double lowest, double highest) {
        return copy(defaultValue, lowest, highest, true);
    }

    /** Limits numbers from below. */
    public Parameter atLeast(double lowest) {
        return within(lowest, Double.POSITIVE_INFINITY);
    }

    /** Limits numbers to those above 0. */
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

    /** The name that users type. */
    public String name() {
        return name;
    }

    /** The kind of value. */
    public Type type() {
        return type;
    }

    /** What it does, for help text. */
    public String meaning() {
        return meaning;
    }

    /** The value when none is given. */
    public Optional<String> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    /** The words of a {@link Type#CHOICE}. */
    public List<String> choices() {
        return choices;
    }

    /** The values allowed, in words, such as {@code a number from 0 to 1}. */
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
        return exclusive
                ? " above " + ends.label(0) + " and below " + ends.label(1)
                : " from " + ends.label(0) + " to " + ends.label(1);
    }

    /** Whether a typed value has the right type and range. */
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
