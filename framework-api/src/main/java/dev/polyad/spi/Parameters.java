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

/** Checked values for a plugin's parameters, with the defaults filled in. Immutable. */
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
     * @throws InvalidInputException for an unknown name or a value out of range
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

    /** Whether the user set it, even if to the default. */
    public boolean isGiven(String name) {
        return given.contains(name);
    }

    /**
     * A value as text.
     *
     * @throws InvalidInputException if it was not given and has no default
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

    /** A number. */
    public double real(String name) {
        return Double.parseDouble(text(name));
    }

    /** A list of numbers. */
    public double[] reals(String name) {
        return Arrays.stream(text(name).split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** A whole number. */
    public int integer(String name) {
        return Integer.parseInt(text(name));
    }

    /** A switch. */
    public boolean flag(String name) {
        return Boolean.parseBoolean(text(name));
    }

    /** A path. */
    public Path path(String name) {
        return Path.of(text(name));
    }

    /** Every value, given or default, in the order declared. */
    public Map<String, String> values() {
        return values;
    }
}
