package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.eem.Eem;
import dev.polyad.eem.ExportFolder;
import dev.polyad.eem.Exports;
import dev.polyad.io.internal.xlsx.Workbook;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Reading;
import dev.polyad.tables.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Opens the files of one reading. Every fault names its file. */
final class EemFiles {
    interface SheetReader<T> {
        T read(Reading reading) throws IOException;
    }

    /** A matrix, and the file that it is in. */
    record Sample(Path file, Eem eem) {}

    private final Path input;
    private final Parameters parameters;
    private final Findings.Builder remarks;

    EemFiles(Path input, Parameters parameters, Findings.Builder remarks) {
        this.input = input;
        this.parameters = parameters;
        this.remarks = remarks;
    }

    /** Every sample: those in the input itself, or in its exports other than the ones that play another part. */
    List<Sample> samples(List<Path> others) throws IOException {
        if (!Files.isDirectory(input)) {
            if (parameters.isGiven("exclude")) {
                throw new InvalidInputException("--exclude applies to a folder");
            }
            return read(input);
        }
        ExportFolder folder = ExportFolder.of(input);
        folder.describe(remarks);
        Map<Path, String> names = new LinkedHashMap<>(folder.samples());
        for (String pattern :
                parameters.isGiven("exclude") ? Exports.patterns(parameters.text("exclude")) : List.<String>of()) {
            if (folder.matching(pattern).isEmpty()) {
                throw new InvalidInputException("--exclude '" + pattern + "' matches no export in the folder");
            }
            folder.matching(pattern).forEach(names::remove);
        }
        List<Sample> samples = new ArrayList<>();
        List<String> strays = new ArrayList<>();
        for (Map.Entry<Path, String> entry : names.entrySet()) {
            Path file = entry.getKey();
            boolean other = false;
            for (Path path : others) {
                other |= Files.isSameFile(file, path);
            }
            List<Eem> found =
                    other ? List.of() : folder.isStray(file) ? stray(file, strays) : inFolder(file, entry.getValue());
            found.forEach(eem -> samples.add(new Sample(file, eem)));
        }
        if (!strays.isEmpty()) {
            remarks.note("Beside the instrument's files, these hold no matrix and were left out: "
                    + Exports.some(strays) + ".");
        }
        if (samples.isEmpty()) {
            throw new InvalidInputException(
                    "the folder holds no excitation-emission matrix as .csv, .tsv, .txt, .dat, .asc or .xlsx");
        }
        return samples;
    }

    private List<Eem> inFolder(Path file, String name) throws IOException {
        return open(file, reading -> {
            EemParser parser = new EemParser(name, reading);
            if (parser.isProse()) {
                remarks.warn(
                        file.getFileName()
                                + " holds no matrix of numbers and was left out. If it is a log of the samples, give it to --sample-log.");
                return List.of();
            }
            return parser.parse();
        });
    }

    /** Reads a file that may be an instrument's log or list, and skips it if it is no export. */
    private List<Eem> stray(Path file, List<String> leftOut) throws IOException {
        try {
            new EemFiles(input, parameters, Findings.builder()).read(file);
        } catch (InvalidInputException e) {
            leftOut.add(String.valueOf(file.getFileName()));
            return List.of();
        }
        return inFolder(file, Exports.nameOf(file));
    }

    List<Sample> read(Path file) throws IOException {
        return open(file, reading -> new EemParser(Exports.nameOf(file), reading).parse()).stream()
                .map(eem -> new Sample(file, eem))
                .toList();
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
