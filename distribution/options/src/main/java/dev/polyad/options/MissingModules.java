package dev.polyad.options;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Command;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Names the module to add when a distribution lacks something that the one it was assembled from had. It knows that
 * from a file that {@code assemble} writes from the plugins' own declarations.
 */
public final class MissingModules {
    private static final String FILE = "lib/missing-modules.txt";
    private static final String FILES = "ability files";

    /** A module's artefact, by a kind and a name such as "family tucker". */
    private final Map<String, String> providers = new TreeMap<>();

    private MissingModules() {}

    /** Those of the distribution that the property {@code polyad.home} names; none for a full one. */
    public static MissingModules ofThisDistribution() {
        MissingModules missing = new MissingModules();
        String home = System.getProperty("polyad.home");
        if (home != null && Files.isReadable(Path.of(home, FILE))) {
            try {
                Files.readAllLines(Path.of(home, FILE)).stream()
                        .map(line -> line.split("=", 2))
                        .filter(pair -> pair.length == 2)
                        .forEach(pair -> missing.providers.put(pair[0], pair[1]));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return missing;
    }

    /** Notes what a plugin offers, since its module is being left out. */
    public void add(Plugin plugin) {
        List<String> offers = new ArrayList<>();
        if (plugin instanceof Format format) {
            format.extensions().forEach(extension -> offers.add("extension ." + extension));

            if (format.abilities().contains(Format.Ability.WRITE_MODEL)) {
                offers.add(FILES);
            }
        }
        (plugin instanceof Format || plugin instanceof Domain
                        ? plugin.parameters().stream()
                        : RequestOptions.optionsOf(plugin))
                .forEach(parameter -> offers.add("option --" + parameter.name()));
        if (plugin instanceof ModelFamily || plugin instanceof Command || plugin instanceof Backend) {
            offers.add((plugin instanceof ModelFamily ? "family " : plugin instanceof Command ? "command " : "backend ")
                    + plugin.id());
        }
        offers.forEach(offer -> providers.putIfAbsent(offer, plugin.module()));
    }

    /** Writes the file into a new distribution. */
    public void writeTo(Path home) throws IOException {
        Files.write(
                home.resolve(FILE),
                providers.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .toList());
    }

    /** Refuses a family that is not installed. A description gives the other names of its family in brackets. */
    static void requireFamily(Registry registry, String id) {
        if (registry.find(ModelFamily.class, "", id).isEmpty()) {
            ofThisDistribution().refuseIfKnown("family", id);
            Pattern word = Pattern.compile("(?i)\\(.*\\b" + Pattern.quote(id) + "\\b.*\\)");
            for (ModelFamily family : registry.all(ModelFamily.class)) {
                if (!id.isEmpty() && word.matcher(family.description()).find()) {
                    throw new InvalidInputException(
                            "unknown model family '" + id + "'; here it is called '" + family.id() + "'");
                }
            }
            registry.require(ModelFamily.class, "", id);
        }
    }

    /** Refuses to go on if no data file can be read or written. */
    public static void requireFormats(Registry registry) {
        if (registry.all(Format.class).stream()
                .allMatch(format -> format.abilities().equals(Set.of(Format.Ability.WRITE_FINDINGS)))) {
            ofThisDistribution().refuse(FILES, "reading or writing a file");
        }
    }

    /** Refuses a file whose extension only a missing module knows. */
    static void requireExtension(Registry registry, Path path) {
        String extension =
                String.valueOf(path.getFileName()).replaceFirst("(?s).*\\.", "").toLowerCase(Locale.ROOT);
        if (registry.all(Format.class).stream()
                .noneMatch(format -> format.extensions().contains(extension))) {
            ofThisDistribution().refuseIfKnown("extension", "." + extension);
        }
    }

    /** For a family, command, backend, option or extension that was not found: names its module, if that is known. */
    public void refuseIfKnown(String kind, String name) {
        refuse(kind + " " + name, "the " + kind + " '" + name + "'");
    }

    private void refuse(String offer, String what) {
        String artifact = providers.get(offer);
        if (artifact != null) {
            throw new InvalidInputException(what + " needs the module " + shortName(artifact) + " (" + artifact
                    + "), which this distribution lacks; add it to the --modules of 'polyad assemble'");
        }
    }

    /** A module's name as {@code assemble} takes it. */
    public static String shortName(String artifact) {
        return artifact.strip().replaceFirst("^(module|polyad)-", "");
    }
}
