package dev.polyad.cli.install;

import dev.polyad.PluginException;
import java.lang.module.ModuleDescriptor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The versions of the installed jars, and the API versions that a plugin's manifest accepts. */
public final class Versions {
    private static final Pattern CLAUSE = Pattern.compile("(?:[^,\"]|\"[^\"]*\")++");
    private static final Pattern VERSION_ATTRIBUTE = Pattern.compile(";\\s*version\\s*=\\s*\"?([^\";]*)");
    private static final Pattern INTERVAL = Pattern.compile("([\\[(])([^,]+),([^,]+)([\\])])");
    private static final Pattern NUMBERS = Pattern.compile("(\\d{1,6})(?:\\.(\\d{1,6})(?:\\.(\\d{1,6}))?)?(?:[.-].*)?");

    private Versions() {}

    /** The version of the jar that a class is in, or {@code unknown}. */
    public static String of(Class<?> type) {
        return Optional.ofNullable(type.getModule().getDescriptor())
                .flatMap(ModuleDescriptor::rawVersion)
                .orElse(Objects.toString(type.getPackage().getImplementationVersion(), "unknown"));
    }

    /**
     * Checks a plugin's manifest against the installed API.
     *
     * @throws PluginException naming both versions
     */
    static void requireApi(Attributes manifest, String installed) {
        if (!NUMBERS.matcher(installed).matches()) {
            return;
        }
        for (String range : declaredRanges(manifest)) {
            if (!contains(range, installed)) {
                throw new PluginException("it needs API version " + range + ", but this Polyad has " + installed);
            }
        }
    }

    private static List<String> declaredRanges(Attributes manifest) {
        List<String> ranges = new ArrayList<>();
        String declared =
                Objects.toString(manifest.getValue("Polyad-Api-Version"), "").strip();
        if (!declared.isEmpty()) {
            // A bare version is the one compiled against, which later ones keep until the major number changes.
            ranges.add(
                    INTERVAL.matcher(declared).matches()
                            ? declared
                            : "[" + declared + "," + (numbers(declared)[0] + 1) + ")");
        }
        Matcher clauses = CLAUSE.matcher(Objects.toString(manifest.getValue("Import-Package"), ""));
        while (clauses.find()) {
            Matcher version = VERSION_ATTRIBUTE.matcher(clauses.group());
            if (SharedClasses.API.contains(clauses.group().split(";", -1)[0].strip()) && version.find()) {
                ranges.add(version.group(1).strip());
            }
        }
        return ranges;
    }

    /** An OSGi range: an interval, or a lowest version. */
    private static boolean contains(String range, String version) {
        Matcher interval = INTERVAL.matcher(range);
        if (!interval.matches()) {
            return compare(version, range) >= 0;
        }
        int above = compare(version, interval.group(2));
        int below = compare(interval.group(3), version);
        return (interval.group(1).equals("[") ? above >= 0 : above > 0)
                && (interval.group(4).equals("]") ? below >= 0 : below > 0);
    }

    private static int compare(String first, String second) {
        return Arrays.compare(numbers(first), numbers(second));
    }

    private static int[] numbers(String version) {
        Matcher parts = NUMBERS.matcher(version.strip());
        if (!parts.matches()) {
            throw new PluginException("its manifest gives the API version '" + version + "', which is no version");
        }
        return IntStream.rangeClosed(1, 3)
                .map(group -> Integer.parseInt(Objects.toString(parts.group(group), "0")))
                .toArray();
    }
}
