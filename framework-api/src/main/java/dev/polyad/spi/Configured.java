package dev.polyad.spi;

import dev.polyad.Choice;
import java.util.Map;

/**
 * A plugin with values for its parameters.
 *
 * @param <T> the kind of plugin
 */
public final class Configured<T extends Plugin> {
    private final T plugin;
    private final Parameters parameters;

    private Configured(T plugin, Parameters parameters) {
        this.plugin = plugin;
        this.parameters = parameters;
    }

    /** Checks typed values against the plugin's declaration. */
    public static <T extends Plugin> Configured<T> of(T plugin, Map<String, String> typed) {
        return new Configured<>(plugin, Parameters.of(plugin, typed));
    }

    /** The plugin. */
    public T plugin() {
        return plugin;
    }

    /** Its values. */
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
