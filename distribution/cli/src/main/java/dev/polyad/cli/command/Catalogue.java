package dev.polyad.cli.command;

import dev.polyad.Registry;
import dev.polyad.cli.console.TextView;
import dev.polyad.options.Usage;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Describes installed plugins from their own declarations. */
final class Catalogue {
    private Catalogue() {}

    /** Lists one kind with its parameters, leaving out what serves only families other than the one named. */
    static void print(TextView view, Registry registry, Class<? extends Plugin> kind, String family) {
        String heading = "";
        for (Plugin plugin : serving(registry, kind, family)) {
            String title = plural(kind) + (plugin.family().isEmpty() ? "" : " for " + plugin.family());
            if (!title.equals(heading)) {
                view.heading(title);
                heading = title;
            }
            view.define(plugin.id(), plugin.description());
            plugin.parameters().forEach(parameter -> view.define("    " + parameter.name(), Usage.explain(parameter)));
        }
    }

    /** Describes the family named, or all that a user can name. */
    static void printFamilies(TextView view, Registry registry, String family) {
        view.heading("Model families");
        serving(registry, ModelFamily.class, family).stream()
                .filter(each -> each.complexFormOf().isEmpty())
                .forEach(each -> view.define(each.id(), each.description()));
        registry.find(ModelFamily.class, "", family)
                .map(ModelFamily::parameters)
                .filter(parameters -> !parameters.isEmpty())
                .ifPresent(parameters -> {
                    view.heading("Its parameters, for --set key=value");
                    parameters.forEach(parameter -> view.define(parameter.name(), Usage.explain(parameter)));
                });
    }

    /** Gives the names of each kind on a line. Those that serve one family need it to be named. */
    static void printNames(TextView view, Registry registry, List<Class<? extends Plugin>> kinds, String family) {
        view.heading("Choices");
        for (Class<? extends Plugin> kind : kinds) {
            List<String> ids = registry.all(kind).stream()
                    .filter(plugin ->
                            plugin.family().isEmpty() || plugin.family().equals(family))
                    .map(Plugin::id)
                    .toList();
            if (kind != ModelFamily.class && !ids.isEmpty()) {
                view.define(plural(kind), String.join(", ", ids));
            }
        }
    }

    /** The families with the most solvers, which are the ones most used, come first. */
    private static <P extends Plugin> List<P> serving(Registry registry, Class<P> kind, String family) {
        boolean narrowed = registry.find(ModelFamily.class, "", family).isPresent();
        Function<Plugin, String> served = plugin -> plugin instanceof ModelFamily ? plugin.id() : plugin.family();
        Map<String, Long> solvers = registry.all(Solver.class).stream()
                .collect(Collectors.groupingBy(Plugin::family, Collectors.counting()));
        return registry.all(kind).stream()
                .filter(plugin -> !narrowed
                        || served.apply(plugin).isEmpty()
                        || served.apply(plugin).equals(family))
                .sorted(Comparator.comparingLong(plugin -> -solvers.getOrDefault(served.apply(plugin), 0L)))
                .toList();
    }

    private static String plural(Class<? extends Plugin> kind) {
        String label = Registry.label(kind);
        label = Character.toUpperCase(label.charAt(0)) + label.substring(1);
        return label.endsWith("y")
                ? label.substring(0, label.length() - 1) + "ies"
                : label + (label.endsWith("s") ? "es" : "s");
    }
}
