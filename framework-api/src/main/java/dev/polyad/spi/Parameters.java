package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Checked values for a plugin's parameters, with the defaults filled in. Immutable.
 *
 * <p>Read each value with the method for its declared type. All of them throw as {@link #text} does, so ask
 * {@link #isGiven} before reading a parameter that has no default.
 *
 * @since 1.0
 */
public final class Parameters {
    private final Map<String, String> values;
    private final Set<String> given;
    private final Plugin plugin;

    private Parameters(Map<String, String> values, Set<String> given, Plugin plugin) {
        this.plugin = plugin;
        this.values = Collections.unmodifiableMap(values);
        this.given = given;
    }

    /**
     * Checks typed values against a plugin's declaration.
     *
     * @param plugin declares the names, ranges and defaults
     * @param typed values by name, as a user types them; copied
     * @return these values, and the defaults of the rest
     * @throws InvalidInputException for an unknown name, or a value or default of the wrong type or out of range
     */
    public static Parameters of(Plugin plugin, Map<String, String> typed) {
        List<Parameter> declared = plugin.parameters();
        Map<String, String> values = new LinkedHashMap<>();
        for (Parameter parameter : declared) {
            String value = typed.getOrDefault(
                    parameter.name(), parameter.defaultValue().orElse(null));
            if (value != null) {
                if (!parameter.accepts(value)) {
                    throw new InvalidInputException("'" + parameter.name() + "' of " + plugin.id() + " must be "
                            + parameter.allowed() + ", not '" + value + "'");
                }
                values.put(parameter.name(), value);
            }
        }
        for (String name : typed.keySet()) {
            if (!values.containsKey(name)) {
                String known = declared.stream().map(Parameter::name).collect(Collectors.joining(", "));
                throw new InvalidInputException(plugin.id() + " has no parameter '" + name + "'; it takes "
                        + (known.isEmpty() ? "none" : known));
            }
        }
        return new Parameters(values, Set.copyOf(typed.keySet()), plugin);
    }

    /**
     * Tells whether the user set a parameter, even if to the default.
     *
     * @param name any name
     * @return false too for one that is not declared
     */
    public boolean isGiven(String name) {
        return given.contains(name);
    }

    /**
     * Reads a value as text.
     *
     * @param name a parameter of any type
     * @return the value as it was typed, or the default
     * @throws InvalidInputException if it was not given and has no default
     * @throws PluginException if the plugin does not declare it
     */
    public String text(String name) {
        String value = values.get(name);
        if (value == null) {
            if (!plugin.declares(name)) {
                throw new PluginException("the plugin '" + plugin.id() + "' reads the parameter '" + name
                        + "', which it does not declare");
            }
            throw new InvalidInputException("a value for '" + name + "' is needed");
        }
        return value;
    }

    /**
     * Reads a number.
     *
     * @param name a parameter of type {@code REAL} or {@code INTEGER}
     * @return a finite value in its range
     * @throws NumberFormatException if it is of another type and holds no number
     */
    public double real(String name) {
        return Double.parseDouble(text(name));
    }

    /**
     * Reads a list of numbers.
     *
     * @param name a parameter of type {@code REALS}
     * @return a new array of one or more finite values, each in its range
     * @throws NumberFormatException if it is of another type and holds no such list
     */
    public double[] reals(String name) {
        return Arrays.stream(text(name).split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /**
     * Reads a whole number.
     *
     * @param name a parameter of type {@code INTEGER}
     * @return a value in its range
     * @throws NumberFormatException if it is of another type and holds no whole number
     */
    public int integer(String name) {
        return Integer.parseInt(text(name));
    }

    /**
     * Reads a switch.
     *
     * @param name a parameter of type {@code FLAG}
     * @return whether it is on
     */
    public boolean flag(String name) {
        return Boolean.parseBoolean(text(name));
    }

    /**
     * Reads a path.
     *
     * @param name a parameter of type {@code PATH}
     * @return the path as typed, which may be relative and need not exist
     * @throws java.nio.file.InvalidPathException if the file system allows no such path
     */
    public Path path(String name) {
        return Path.of(text(name));
    }

    /**
     * {@return every value, given or default, in the order declared} The map is unmodifiable, and lacks a parameter
     * that has neither.
     */
    public Map<String, String> values() {
        return values;
    }
}
