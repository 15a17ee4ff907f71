package dev.polyad.cli.install;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import java.util.Map;
import java.util.Set;

/** Names the module to add when a distribution lacks something that the full one has. */
public final class Modules {
    private static final Map<String, String> PROVIDERS = Map.of(
            "family cp", "cp",
            "family tucker", "hooi",
            "family btd", "btd",
            "family sopd", "sopd",
            "family receptor", "receptor",
            "command separate", "audio",
            "command worker", "grid",
            "backend grid", "grid");

    private Modules() {}

    /** Refuses a family that is not installed. */
    public static void requireFamily(Registry registry, String id) {
        if (registry.find(ModelFamily.class, "", id).isEmpty()) {
            refuseIfKnown("family", id);
            registry.require(ModelFamily.class, "", id);
        }
    }

    /** Refuses to go on if no data file can be read or written. */
    public static void requireFormats(Registry registry) {
        if (registry.all(Format.class).stream()
                .allMatch(format -> format.abilities().equals(Set.of(Format.Ability.WRITE_FINDINGS)))) {
            throw lacking("reading or writing a file", "io");
        }
    }

    /** Refuses to go on if no HTML can be written. */
    public static void requireReport(Registry registry) {
        if (registry.all(Format.class).stream()
                .noneMatch(format -> format.extensions().contains("html"))) {
            throw lacking("an HTML report", "report");
        }
    }

    /** For a family, command or backend that was not found: names its module, if it is one of Polyad's own. */
    public static void refuseIfKnown(String kind, String id) {
        String module = PROVIDERS.get(kind + " " + id);
        if (module != null) {
            throw lacking("the " + kind + " '" + id + "'", module);
        }
    }

    private static InvalidInputException lacking(String what, String module) {
        return new InvalidInputException(what + " needs the module " + module + " (" + artifact(module)
                + "), which this distribution lacks; add it to the --modules of 'polyad assemble'");
    }

    static String artifact(String module) {
        return (module.equals("report") ? "polyad-" : "module-") + module;
    }
}
