package dev.polyad;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plugin's id with values for its parameters, written {@code id:key=value,key=value}. Immutable. Ids and values are
 * checked against the plugins only when the choice is used.
 *
 * @since 1.0
 */
public final class Choice {
    /** The id that leaves the choice to Polyad. */
    public static final String AUTO = "auto";

    private final String id;
    private final Map<String, String> values;

    private Choice(String id, Map<String, String> values) {
        this.id = id;
        this.values = Collections.unmodifiableMap(values);
    }

    /** {@return the choice with no plugin named, and no values yet} */
    public static Choice auto() {
        return new Choice(AUTO, Map.of());
    }

    /**
     * Reads {@code id} or {@code id:key=value,...}. A value may hold commas, as in {@code decay=0.8,0.9,0.7}.
     *
     * @param text white space around the id, a key or a value is dropped; a comma ends a value only before {@code key=}
     * @return the choice
     * @throws InvalidInputException if the id is empty, what follows the colon does not begin with {@code key=}, or a
     *     key repeats
     */
    public static Choice parse(String text) {
        int colon = text.indexOf(':');
        Choice choice = new Choice((colon < 0 ? text : text.substring(0, colon)).strip(), Map.of());
        if (choice.id.isEmpty()) {
            throw new InvalidInputException("'" + text + "' names no plugin; write ID or ID:key=value");
        }
        if (colon < 0) {
            return choice;
        }
        for (String pair : text.substring(colon + 1).split(",(?=\\s*[A-Za-z][\\w-]*\\s*=)", -1)) {
            int equals = pair.indexOf('=');
            if (equals < 1) {
                throw new InvalidInputException("'" + pair + "' in '" + text + "' is not of the form key=value");
            }
            String key = pair.substring(0, equals).strip();
            if (choice.values.containsKey(key)) {
                throw new InvalidInputException("'" + text + "' sets " + key + " twice");
            }
            choice = choice.with(key, pair.substring(equals + 1).strip());
        }
        return choice;
    }

    /**
     * Sets one parameter to a value's text; an array or a collection becomes its items' texts, joined by commas.
     *
     * @param key the parameter's name; any earlier value of it is replaced
     * @param value turned into text at once, by {@code toString}
     * @return a new choice
     */
    public Choice with(String key, Object value) {
        Map<String, String> extended = new LinkedHashMap<>(values);
        extended.put(key, text(value));
        return new Choice(id, extended);
    }

    static String text(Object value) {
        if (value instanceof Collection<?> items) {
            return items.stream().map(Object::toString).collect(Collectors.joining(","));
        }
        return value.getClass().isArray()
                ? text(IntStream.range(0, Array.getLength(value))
                        .mapToObj(i -> Array.get(value, i))
                        .toList())
                : value.toString();
    }

    /** {@return the plugin's id, or {@link #AUTO}} */
    public String id() {
        return id;
    }

    /** {@return whether the id is {@link #AUTO}} */
    public boolean isAuto() {
        return id.equals(AUTO);
    }

    /** {@return the values set, as an unmodifiable map in the order first set} Defaults are not among them. */
    public Map<String, String> values() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Choice choice && id.equals(choice.id) && values.equals(choice.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(id, values);
    }

    /** The text that {@link #parse} reads. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", id + ":", "").setEmptyValue(id);
        values.forEach((key, value) -> text.add(key + "=" + value));
        return text.toString();
    }
}
