package dev.polyad.cli.command;

import dev.polyad.Registry;
import dev.polyad.cli.console.TextView;
import dev.polyad.options.Usage;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;

/** Describes installed plugins from their own declarations. */
final class Catalogue {
    private Catalogue() {}

    /** Lists one kind, leaving out what serves only families other than the one named. */
    static void print(TextView view, Registry registry, Class<? extends Plugin> kind, String family) {
        boolean narrowed = registry.find(ModelFamily.class, "", family).isPresent();
        String heading = "";
        for (Plugin plugin : registry.all(kind)) {
            String served = kind == ModelFamily.class ? plugin.id() : plugin.family();
            if (narrowed && !served.isEmpty() && !served.equals(family)) {
                continue;
            }
            String title = plural(kind) + (plugin.family().isEmpty() ? "" : " for " + plugin.family());
            if (!title.equals(heading)) {
                view.heading(title);
                heading = title;
            }
            view.define(plugin.id(), plugin.description());
            plugin.parameters().forEach(parameter -> view.define("    " + parameter.name(), Usage.explain(parameter)));
        }
    }

    private static String plural(Class<? extends Plugin> kind) {
        String label = Registry.label(kind);
        label = Character.toUpperCase(label.charAt(0)) + label.substring(1);
        return label.endsWith("y") ? label.substring(0, label.length() - 1) + "ies" : label + "s";
    }
}
