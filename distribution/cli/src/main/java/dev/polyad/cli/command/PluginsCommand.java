package dev.polyad.cli.command;

import dev.polyad.Registry;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.TextView;
import dev.polyad.data.Findings;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** {@code polyad plugins}. */
final class PluginsCommand extends Subcommand {
    PluginsCommand() {
        super("plugins", "List the installed plugins with their parameters, and any that could not be loaded.");
    }

    @Override
    void declare(Usage usage) {
        usage.examples("polyad plugins --plugins my-plugins/ --json");
    }

    @Override
    void run(Call call) throws IOException {
        Registry registry = call.polyad().registry();
        Map<String, String> modules = modules(registry);
        if (call.flag("json")) {
            List<Object> plugins = new ArrayList<>();
            for (Class<? extends Plugin> kind : Registry.kinds()) {
                registry.all(kind).forEach(plugin -> plugins.add(fields(kind, plugin)));
            }
            call.print(
                    JsonView.object("plugins", plugins, "modules", modules, "failures", registry.failures()),
                    Map.of(),
                    Findings.none());
            return;
        }
        TextView view = new TextView(call.terminal());
        call.terminal().print("Modules:");
        modules.forEach(view::define);
        Registry.kinds().forEach(kind -> Catalogue.print(view, registry, kind, ""));
        if (!registry.failures().isEmpty()) {
            view.heading("Not loaded");
            registry.failures().forEach(failure -> call.terminal().print("  " + failure));
        }
    }

    /** The version of each module that has a plugin, by the module's name. */
    static Map<String, String> modules(Registry registry) {
        Map<String, String> modules = new TreeMap<>();
        registry.all(Plugin.class).forEach(plugin -> modules.put(plugin.module(), plugin.version()));
        return modules;
    }

    private static Map<String, Object> fields(Class<? extends Plugin> kind, Plugin plugin) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("kind", Registry.label(kind));
        fields.put("id", plugin.id());
        fields.put("family", plugin.family());
        fields.put("description", plugin.description());
        fields.put("module", plugin.module());
        fields.put("version", plugin.version());
        fields.put(
                "parameters",
                plugin.parameters().stream().map(PluginsCommand::fields).toList());
        if (plugin instanceof Solver solver) {
            fields.put("capabilities", words(solver.capabilities()));
        }
        if (plugin instanceof Format format) {
            fields.put("extensions", format.extensions());
            fields.put("abilities", words(format.abilities()));
        }
        return fields;
    }

    private static Map<String, Object> fields(Parameter parameter) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", parameter.name());
        fields.put("type", word(parameter.type()));
        parameter.defaultValue().ifPresent(value -> fields.put("default", value));
        fields.put("allowed", parameter.allowed());
        fields.put("meaning", parameter.meaning());
        return fields;
    }

    private static List<String> words(Set<? extends Enum<?>> constants) {
        return constants.stream().map(PluginsCommand::word).sorted().toList();
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
