package dev.polyad.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds exports by name. */
public final class Exports {
    private static final Pattern EXPORT = Pattern.compile("(?is).*\\.(csv|tsv|txt|dat|asc|tab|xlsx)");
    private static final Pattern DIGITS = Pattern.compile("\\d{1,20}");
    private static final int NAMES_IN_MESSAGE = 5;

    private Exports() {}

    /** A file's name without its extension. */
    public static String nameOf(Path file) {
        return withoutExtension(String.valueOf(file.getFileName()));
    }

    private static String withoutExtension(String name) {
        return name.replaceFirst("\\.[A-Za-z]\\w{0,3}$", "");
    }

    /** Whether a file has the extension of an export. */
    public static boolean isExport(Path file) {
        return isExport(file.toString()) && !Files.isDirectory(file);
    }

    /** Whether a name ends as an export's does. */
    public static boolean isExport(String name) {
        return EXPORT.matcher(name).matches();
    }

    /** The exports in a folder, in name order, with s2 before s10. Hidden files and Excel's locks are passed over. */
    public static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(file -> !String.valueOf(file.getFileName()).matches("(?s)(\\.|~\\$).*"))
                    .filter(Exports::isExport)
                    .sorted(Comparator.comparing(Exports::sortKey).thenComparing(Path::toString))
                    .toList();
        }
    }

    private static String sortKey(Path file) {
        return DIGITS.matcher(nameOf(file).toLowerCase(Locale.ROOT))
                .replaceAll(digits -> "0".repeat(20 - digits.group().length()) + digits.group());
    }

    /** The file that an option names: by its path, or by its name among the input's exports, with or without the extension. */
    public static Optional<Path> locate(Path input, Parameters parameters, String option) throws IOException {
        if (!parameters.isGiven(option)) {
            return Optional.empty();
        }
        Path typed = parameters.path(option);
        Path folder = Files.isDirectory(input) ? input : input.toAbsolutePath().resolveSibling("");
        List<Path> found = Stream.of(typed, folder.resolve(typed))
                .filter(Files::exists)
                .limit(1)
                .toList();
        if (found.isEmpty()) {
            found = list(folder).stream()
                    .filter(file -> nameOf(file).equals(typed.toString()))
                    .toList();
        }
        if (found.size() != 1) {
            throw new InvalidInputException("--" + option + " " + typed + " names "
                    + (found.isEmpty() ? "no file" : "several files") + ", as a path or within the folder");
        }
        return Optional.of(found.get(0));
    }

    /** The patterns in a list between commas. A backslash makes a comma or a star stand for itself. */
    public static List<String> patterns(String list) {
        return Arrays.stream(list.split("(?<!\\\\),", -1)).map(String::strip).toList();
    }

    /** The pattern that matches just one name. */
    public static String literal(String name) {
        return name.replaceAll("[,*]", "\\\\$0");
    }

    /** The test of a pattern, in which a star matches anything. */
    public static Predicate<String> matcher(String pattern) {
        return Pattern.compile(Arrays.stream(pattern.split("(?<!\\\\)\\*+", -1))
                        .map(part -> Pattern.quote(part.replaceAll("\\\\([,*])", "$1")))
                        .collect(Collectors.joining(".*")))
                .asMatchPredicate();
    }

    /** What goes with a sample: under its name, or else that name but for an extension or an instrument's ending. */
    public static <T> Optional<T> find(String sample, Map<String, T> byName) {
        if (byName.containsKey(sample)) {
            return Optional.of(byName.get(sample));
        }
        String own = ExportFolder.sampleOf(sample);
        List<String> found = byName.keySet().stream()
                .filter(name -> Stream.of(name, withoutExtension(name))
                        .map(ExportFolder::sampleOf)
                        .anyMatch(own::equals))
                .toList();
        List<T> matches = found.stream().map(byName::get).distinct().toList();
        return matches.size() == 1 ? Optional.of(matches.get(0)) : Optional.empty();
    }

    /** As {@link #find}, with a refusal that begins with the words given. */
    public static <T> T pair(String sample, Map<String, T> byName, String lack) {
        return find(sample, byName)
                .orElseThrow(() -> new InvalidInputException(lack + " for the sample '" + sample + "'"
                        + (byName.isEmpty() ? "" : "; it has " + some(byName.keySet()))
                        + ". --exclude leaves a sample out"));
    }

    /** The first few of some names, for a message. */
    public static String some(Collection<String> names) {
        return names.stream().limit(NAMES_IN_MESSAGE).collect(Collectors.joining(", "))
                + (names.size() > NAMES_IN_MESSAGE ? " and " + (names.size() - NAMES_IN_MESSAGE) + " more" : "");
    }
}
