package dev.polyad.spi;

import dev.polyad.Choice;
import java.util.Map;

/**
 * A plugin with values for its parameters. Immutable.
 *
 * @param <T> the kind of plugin
 * @since 1.0
 */
public final class Configured<T extends Plugin> {
    private final T plugin;
    private final Parameters parameters;

    private Configured(T plugin, Parameters parameters) {
        this.plugin = plugin;
        this.parameters = parameters;
    }

    /**
     * Checks typed values against the plugin's declaration.
     *
     * @param <T> the kind of plugin
     * @param plugin declares the names, ranges and defaults
     * @param typed values by name, as a user types them; copied
     * @return the plugin with these values and its defaults for the rest
     * @throws dev.polyad.InvalidInputException for an unknown name, or a value of the wrong type or out of range
     */
    public static <T extends Plugin> Configured<T> of(T plugin, Map<String, String> typed) {
        return new Configured<>(plugin, Parameters.of(plugin, typed));
    }

    /** {@return the plugin itself, which other fits share} */
    public T plugin() {
        return plugin;
    }

    /** {@return its values, with the defaults filled in} */
    public Parameters parameters() {
        return parameters;
    }

    /** The id with every value, defaults included, as {@code id:key=value,...}. */
    @Override
    public String toString() {
        Choice choice = Choice.parse(plugin.id());
        for (Map.Entry<String, String> value : parameters.values().entrySet()) {
            choice = choice.with(value.getKey(), value.getValue());
        }
        return choice.toString();
    }
}
