package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.table.Reading;
import dev.polyad.io.internal.text.TextFile;
import dev.polyad.io.internal.xlsx.Workbook;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds and opens the files of one reading. Every fault names its file. */
final class EemFiles {
    private static final Pattern EXPORT = Pattern.compile("(?is).*\\.(csv|tsv|txt|dat|asc|tab|xlsx)");
    private static final Pattern DIGITS = Pattern.compile("\\d{1,20}");

    interface SheetReader<T> {
        T read(Reading reading) throws IOException;
    }

    private final Path input;
    private final Parameters parameters;
    private final Findings.Builder remarks;

    EemFiles(Path input, Parameters parameters, Findings.Builder remarks) {
        this.input = input;
        this.parameters = parameters;
        this.remarks = remarks;
    }

    /** The exports in a folder, in name order, with s2 before s10. Hidden files and Excel's locks are passed over. */
    static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(file -> !String.valueOf(file.getFileName()).matches("(?s)(\\.|~\\$).*"))
                    .filter(file -> EXPORT.matcher(file.toString()).matches() && !Files.isDirectory(file))
                    .sorted(Comparator.comparing(EemFiles::sortKey).thenComparing(Path::toString))
                    .toList();
        }
    }

    private static String sortKey(Path file) {
        return DIGITS.matcher(Eem.nameOf(file).toLowerCase(Locale.ROOT))
                .replaceAll(digits -> "0".repeat(20 - digits.group().length()) + digits.group());
    }

    /** The file that an option names: by its path, or by its name among the exports, with or without the extension. */
    Optional<Path> locate(String option) throws IOException {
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
                    .filter(file -> Eem.nameOf(file).equals(typed.toString()))
                    .toList();
        }
        if (found.size() != 1) {
            throw new InvalidInputException("--" + option + " " + typed + " names "
                    + (found.isEmpty() ? "no file" : "several files") + ", as a path or within the folder");
        }
        return Optional.of(found.get(0));
    }

    /** Every sample: the input itself, or the exports in it other than those that play another part. */
    List<Eem> samples(List<Path> others) throws IOException {
        if (!Files.isDirectory(input)) {
            if (parameters.isGiven("exclude")) {
                throw new InvalidInputException("--exclude applies to a folder");
            }
            return List.of(read(input));
        }
        List<Eem> samples = new ArrayList<>();
        for (Path file : withoutExcluded(list(input))) {
            boolean other = false;
            for (Path path : others) {
                other |= Files.isSameFile(file, path);
            }
            if (!other) {
                sample(file).ifPresent(samples::add);
            }
        }
        if (samples.isEmpty()) {
            throw new InvalidInputException(
                    "the folder holds no excitation-emission matrix as .csv, .tsv, .txt, .dat, .asc or .xlsx");
        }
        return samples;
    }

    private Optional<Eem> sample(Path file) throws IOException {
        return open(file, reading -> {
            EemParser parser = new EemParser(file, reading);
            if (parser.isProse()) {
                remarks.warn(file.getFileName() + " holds no table of numbers and was left out.");
                return Optional.empty();
            }
            return Optional.of(parser.parse());
        });
    }

    private List<Path> withoutExcluded(List<Path> files) {
        List<Path> kept = new ArrayList<>(files);
        for (String pattern :
                parameters.isGiven("exclude") ? parameters.text("exclude").split(",", -1) : new String[0]) {
            Predicate<String> matches = Pattern.compile(
                            Arrays.stream(pattern.strip().split("\\*+", -1))
                                    .map(Pattern::quote)
                                    .collect(Collectors.joining(".*")))
                    .asMatchPredicate();
            Predicate<Path> excluded =
                    file -> matches.test(String.valueOf(file.getFileName())) || matches.test(Eem.nameOf(file));
            if (files.stream().noneMatch(excluded)) {
                throw new InvalidInputException("--exclude '" + pattern + "' matches no export in the folder");
            }
            kept.removeIf(excluded);
        }
        return kept;
    }

    Eem read(Path file) throws IOException {
        return open(file, reading -> new EemParser(file, reading).parse());
    }

    <T> T open(Path file, SheetReader<T> reader) throws IOException {
        try {
            if (!Files.isRegularFile(file)) {
                throw new InvalidInputException("this is no ordinary file");
            }
            if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx")) {
                return reader.read(Reading.of(TextFile.of(file, parameters, remarks), parameters, remarks));
            }
            try (Workbook workbook = Workbook.open(file)) {
                return reader.read(Reading.of(workbook.choose(parameters), parameters, remarks));
            }
        } catch (InvalidInputException e) {
            throw file.equals(input) ? e : new InvalidInputException(file.getFileName() + ": " + e.getMessage(), e);
        }
    }
}
