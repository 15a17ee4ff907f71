package dev.polyad.parafac2.internal;

import dev.polyad.AmbiguousFileException;
import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one padded array, the matrices of a file, or a {@link SampleFolder}. */
final class SampleReader {
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** How formats describe an array with two or more rows and columns. */
    private static final Pattern MATRIX = Pattern.compile("(?!1x)\\d+x(?!1\\b)\\d+( .*)?");

    /** The start of a name, up to the last cell index, group or field. */
    private static final Pattern CONTAINER = Pattern.compile("^(.*)([{/]|\\.(?=\\p{L}))");

    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+([eE][-+]?\\d+)?");
    private static final String SHEET = "sheet";

    /** Ignores case, and puts s2 before s10. */
    static final Comparator<String> NATURAL_ORDER =
            Comparator.comparing(SampleReader::sortKey).thenComparing(Comparator.naturalOrder());

    private SampleReader() {}

    /** A number sorts by its count of digits first. */
    private static String sortKey(String name) {
        return DIGITS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll(digits -> {
            String number = digits.group().replaceFirst("^0+", "");
            return String.format(Locale.ROOT, "%05d%s", number.length(), number);
        });
    }

    static Dataset read(Polyad reader, Path path, Choice choice) {
        if (Files.isDirectory(path)) {
            return new SampleFolder(reader, path, choice).read();
        }
        try {
            return reader.read(path, choice);
        } catch (AmbiguousFileException several) {
            return readMatrices(reader, path, choice, several);
        }
    }

    private static Dataset readMatrices(Polyad reader, Path path, Choice choice, AmbiguousFileException several) {
        if (!Files.isRegularFile(path)
                || path.toString().toLowerCase(Locale.ROOT).endsWith(".gz")) {
            throw new InvalidInputException(
                    several.getMessage() + "; to take each as a sample, unpack the file or save the pipe first",
                    several);
        }
        Format format = formatOf(reader, path, choice);
        String selector = format.selector().orElseThrow(() -> several);
        Map<String, String> contents;
        try {
            contents = format.contents(path);
        } catch (IOException e) {
            throw new InvalidInputException(path + ": " + e.getMessage(), e);
        }
        List<String> offered =
                within(contents.keySet().stream().toList(), choice.values().get(selector));
        Predicate<String> isMatrix = name -> SHEET.equals(contents.get(name))
                ? hasRowOfNumbers(reader.readCells(path, choice.with(selector, name)))
                : MATRIX.matcher(contents.getOrDefault(name, "")).matches();
        List<String> names = offered.stream().filter(isMatrix).toList();
        boolean holdsTensor = offered.stream()
                .anyMatch(name -> contents.getOrDefault(name, "").matches("\\d+x\\d+x.*"));
        if (names.size() < 2 || holdsTensor || isModel(reader, path)) {
            throw several;
        } else if (areOfSeveralKinds(names)) {
            throw new AmbiguousFileException(
                    path + ": several cell arrays or groups could hold the samples",
                    selector,
                    Layout.listed(names.stream()
                            .map(SampleReader::container)
                            .distinct()
                            .toList()));
        }
        SampleStack stack = new SampleStack(path, "choose the samples with --" + selector + ", or save them alone");
        // Sheets are in the order that their author gave them.
        for (String name : contents.containsValue(SHEET)
                ? names
                : names.stream().sorted(NATURAL_ORDER).toList()) {
            Dataset sample;
            try {
                sample = reader.read(path, choice.with(selector, name));
            } catch (InvalidInputException e) {
                throw new InvalidInputException("the sample '" + name + "' of " + e.getMessage(), e);
            }
            stack.add(name, "'" + name + "'", sample);
        }
        return stack.toDataset(
                choice, offered.stream().filter(name -> !names.contains(name)).toList());
    }

    static Format formatOf(Polyad reader, Path path, Choice choice) {
        return choice.isAuto() ? reader.formatOf(path) : reader.registry().require(Format.class, "", choice.id());
    }

    /** The arrays inside the cell array or group that was named, or else those that end in its name. */
    private static List<String> within(List<String> names, @Nullable String wanted) {
        if (wanted == null) {
            return names;
        }
        String part = dotted(wanted);
        List<String> inside = names.stream()
                .filter(name ->
                        dotted(name).startsWith(part + ".") || dotted(name).startsWith(part + "{"))
                .toList();
        return inside.isEmpty()
                ? names.stream()
                        .filter(name -> dotted(name).endsWith("." + part))
                        .toList()
                : inside;
    }

    private static String dotted(String name) {
        return name.replaceFirst("^/", "").replace('/', '.');
    }

    /** Samples lie in one container, or each in its own. Two cell arrays are more likely data and uncertainties. */
    private static boolean areOfSeveralKinds(List<String> names) {
        long containers = names.stream()
                .map(name -> container(name).equals(name) ? "" : container(name))
                .distinct()
                .count();
        return containers > 1 && containers < names.size();
    }

    /** The cell array or group that an array is in, or else its own name. */
    private static String container(String name) {
        Matcher start = CONTAINER.matcher(name);
        return start.find() ? start.group(1) : name;
    }

    /** A sheet of remarks has none. */
    private static boolean hasRowOfNumbers(List<List<String>> rows) {
        return rows.stream()
                .anyMatch(row -> row.stream().filter(NUMBER.asMatchPredicate()).count() > 1);
    }

    /** Whether a file holds a saved model, or the bare factors of one. */
    static boolean isModel(Polyad reader, Path path) {
        try {
            if (!reader.formatOf(path).abilities().contains(Format.Ability.READ_MODEL)) {
                return false;
            }
            ModelFile file = reader.open(path);
            return !file.family().isEmpty() || file.arrays().containsKey("factor_0");
        } catch (InvalidInputException e) {
            return false;
        }
    }
}
