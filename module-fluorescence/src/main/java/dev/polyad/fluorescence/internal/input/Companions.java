package dev.polyad.fluorescence.internal.input;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.eem.Eem;
import dev.polyad.eem.EemOptions;
import dev.polyad.eem.ExportFolder;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Spectrum;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.InputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files that go with the samples: their log, blanks and absorbances, and the instrument's correction factors. */
final class Companions {
    static final String EXPORTS = "eem";
    private static final String SPECTRA = "spectra";

    private final Path input;
    private final Polyad reader;
    private final Settings settings;
    private final Parameters options;
    private final Optional<Path> blank;
    private final Optional<Path> absorbance;
    private final Optional<SampleLog> log;
    private final Map<Path, Map<String, Path>> listings = new HashMap<>();

    Companions(Path input, Polyad reader, Settings settings) throws IOException {
        this.input = input;
        this.reader = reader;
        this.settings = settings;
        options = settings.options;
        blank = locate("blank");
        absorbance = locate("absorbance");
        log = locate("sample-log").map(file -> new SampleLog(file, reader.readCells(file, Choice.auto())));
        refuseTwoSources("blank", blank, SampleLog.Column.BLANK);
        refuseTwoSources("absorbance", absorbance, SampleLog.Column.ABSORBANCE);
        EemOptions.check(options, hasBlanks(), hasAbsorbances());
        if (options.flag("raman-baseline") && (!options.flag("raman-normalize") || options.isGiven("raman-area"))) {
            throw new InvalidInputException(
                    "--raman-baseline applies only with --raman-normalize, and not with --raman-area");
        } else if (options.isGiven("dilution") && logs(SampleLog.Column.DILUTION)) {
            throw new InvalidInputException("--dilution cannot be combined with a log that has dilutions");
        }
    }

    private Optional<Path> locate(String option) throws IOException {
        return Exports.locate(input, options, option);
    }

    /** Beside a log, the option may name the folder that the log's files are in. */
    private void refuseTwoSources(String option, Optional<Path> named, SampleLog.Column column) {
        boolean own = options.flag("own-" + option);
        if ((own && (named.isPresent() || logs(column)))
                || (logs(column)
                        && named.filter(Files::isRegularFile)
                                .filter(file -> column == SampleLog.Column.BLANK)
                                .isPresent())) {
            throw new InvalidInputException("the " + option + " is given twice: keep one of --" + option + ", --own-"
                    + option + " and the log's column");
        } else if (own && !Files.isDirectory(input)) {
            throw new InvalidInputException("--own-" + option + " applies to a folder; --" + option
                    + " names a file or a folder for any input");
        }
    }

    Optional<SampleLog> log() {
        return log;
    }

    boolean logs(SampleLog.Column column) {
        return log.filter(table -> table.has(column)).isPresent();
    }

    boolean hasBlanks() {
        return blank.isPresent() || options.flag("own-blank") || logs(SampleLog.Column.BLANK);
    }

    boolean hasAbsorbances() {
        return absorbance.isPresent() || options.flag("own-absorbance") || logs(SampleLog.Column.ABSORBANCE);
    }

    /** The files that play another part than a sample's, as far as they can be found. */
    List<Path> files() throws IOException {
        List<Path> files = new ArrayList<>();
        for (Parameter parameter : Settings.PARAMETERS) {
            if (parameter.type() == Parameter.Type.PATH) {
                locate(parameter.name()).ifPresent(files::add);
            }
        }
        for (SampleLog.Column column : List.of(SampleLog.Column.BLANK, SampleLog.Column.ABSORBANCE)) {
            for (String name : log.map(table -> table.entries(column)).orElse(List.of())) {
                logged(name, column == SampleLog.Column.BLANK ? blank : absorbance)
                        .ifPresent(files::add);
            }
        }
        return files;
    }

    /** Each sample's blank, on the blank's own wavelengths. */
    List<Eem> blanks(List<String> samples) throws IOException {
        if (blank.filter(Files::isRegularFile).isPresent()) {
            Map<String, Eem> inFile = matrices(blank.get());
            return samples.stream()
                    .map(sample -> inFile.size() == 1
                            ? inFile.values().iterator().next()
                            : Exports.pair(sample, inFile, blank.get().getFileName() + " has no blank"))
                    .toList();
        }
        Path folder = blank.orElse(input);
        Map<String, Path> beside = logs(SampleLog.Column.BLANK)
                ? Map.of()
                : ExportFolder.of(folder).blanks();
        Map<Path, Eem> read = new HashMap<>();
        List<Eem> blanks = new ArrayList<>();
        for (String sample : samples) {
            Path file = logs(SampleLog.Column.BLANK)
                    ? requireLogged(sample, SampleLog.Column.BLANK, blank)
                    : Exports.pair(
                            sample,
                            beside.isEmpty() && blank.isPresent() ? listing(folder) : beside,
                            "the folder has no blank");
            if (!read.containsKey(file)) {
                Map<String, Eem> inFile = matrices(file);
                if (inFile.size() > 1) {
                    throw new InvalidInputException(
                            file + " holds " + inFile.size() + " matrices, and should hold one blank");
                }
                read.put(file, inFile.values().iterator().next());
            }
            blanks.add(read.get(file));
        }
        return blanks;
    }

    private Map<String, Eem> matrices(Path file) {
        Dataset data = reader.read(file, Exports.isExport(file) ? choice(EXPORTS) : Choice.auto());
        Modes modes = Modes.of(data.axes())
                .orElseThrow(() ->
                        new InvalidInputException(file + ": the blank has no axes named emission and excitation"));
        Stack stack = new Stack(data, modes, Exports.nameOf(file));
        Map<String, Eem> matrices = new LinkedHashMap<>();
        IntStream.range(0, stack.names.size()).mapToObj(stack::slice).forEach(eem -> matrices.put(eem.name(), eem));
        return matrices;
    }

    /** Each sample's absorbance, under the sample's name. */
    List<Spectrum> absorbances(List<String> samples) throws IOException {
        Spectrum.Reader tables = file -> reader.read(file, choice(SPECTRA));
        if (!logs(SampleLog.Column.ABSORBANCE)) {
            if (absorbance.isEmpty() && ExportFolder.of(input).absorbances().isEmpty()) {
                throw new InvalidInputException(
                        "--own-absorbance finds no file named as an Aqualog names absorbances; --absorbance names others");
            }
            return Spectrum.absorbances(absorbance.orElse(input), samples, tables);
        }
        if (absorbance.filter(Files::isRegularFile).isPresent()) {
            List<Spectrum> columns = Spectrum.absorbances(
                    absorbance.get(),
                    samples.stream()
                            .map(sample -> log.orElseThrow().entry(sample, SampleLog.Column.ABSORBANCE))
                            .toList(),
                    tables);
            return IntStream.range(0, samples.size())
                    .mapToObj(i -> columns.get(i).named(samples.get(i)))
                    .toList();
        }
        List<Spectrum> spectra = new ArrayList<>();
        for (String sample : samples) {
            spectra.addAll(Spectrum.absorbances(
                    requireLogged(sample, SampleLog.Column.ABSORBANCE, absorbance), List.of(sample), tables));
        }
        return spectra;
    }

    /** The correction factors of one kind of wavelength. A workbook may hold both, on sheets named as drEEM's are. */
    Optional<Spectrum> factors(String mode) throws IOException {
        Path file = locate(mode + "-factors").orElse(null);
        if (file == null) {
            return Optional.empty();
        }
        try (InputFile input = InputFile.open(file, reader.registry())) {
            return Optional.of(factors(
                    mode, file, reader.formatOf(file).contents(input.file()).keySet()));
        }
    }

    private Spectrum factors(String mode, Path file, Set<String> contents) {
        List<String> sheets = contents.stream()
                .filter(sheet -> sheet.matches(mode.equals("emission") ? "(?i)(em|mcor).*" : "(?i)(ex|xcor).*"))
                .toList();
        List<Spectrum> columns = Spectrum.columns(
                reader.read(file, sheets.size() == 1 ? choice(SPECTRA).with("sheet", sheets.get(0)) : choice(SPECTRA)));
        if (columns.size() > 1 || Arrays.stream(columns.get(0).values()).anyMatch(factor -> factor <= 0)) {
            throw new InvalidInputException(
                    file + ": --" + mode + "-factors takes one column of factors above 0, after the wavelengths");
        }
        return columns.get(0).named(String.valueOf(file.getFileName()));
    }

    private Path requireLogged(String sample, SampleLog.Column column, Optional<Path> folder) throws IOException {
        String name = log.orElseThrow().entry(sample, column);
        return logged(name, folder)
                .orElseThrow(() -> new InvalidInputException("the log names '" + name + "' for the sample '" + sample
                        + "', which is not in the samples' folder, beside the log or in one folder below that"));
    }

    /** A file that the log names, by its path from the log or by its name in the folders near by. */
    private Optional<Path> logged(String name, Optional<Path> named) throws IOException {
        Path home = log.orElseThrow().file().toAbsolutePath().resolveSibling("");
        String path = name.replace('\\', '/');
        for (Path folder : Stream.concat(named.stream(), Stream.of(input, home))
                .filter(Files::isDirectory)
                .toList()) {
            Path file =
                    path.contains("/") ? folder.resolve(path) : listing(folder).get(name);
            if (file != null && Files.isRegularFile(file)) {
                return Optional.of(file);
            }
        }
        List<Path> found = new ArrayList<>();
        try (Stream<Path> entries = Files.list(home)) {
            for (Path folder : entries.filter(Files::isDirectory)
                    .filter(Files::isReadable)
                    .sorted()
                    .toList()) {
                Optional.ofNullable(listing(folder).get(name)).ifPresent(found::add);
            }
        }
        if (found.size() > 1) {
            throw new InvalidInputException("the log's '" + name + "' could be " + found.get(0) + " or " + found.get(1)
                    + "; name its folder with --blank or --absorbance");
        }
        return found.stream().findFirst();
    }

    /** A folder's exports by their names, with and without the extension. */
    private Map<String, Path> listing(Path folder) throws IOException {
        if (!listings.containsKey(folder)) {
            Map<String, Path> byName = new LinkedHashMap<>();
            Exports.list(folder).forEach(file -> byName.putIfAbsent(Exports.nameOf(file), file));
            Exports.list(folder).forEach(file -> byName.put(String.valueOf(file.getFileName()), file));
            listings.put(folder, byName);
        }
        return listings.get(folder);
    }

    /** A format of module-io, with those of the options on the layout of files that it takes. */
    Choice choice(String id) {
        Format format = reader.registry().require(Format.class, "", id);
        Map<String, String> layout = new LinkedHashMap<>(Settings.given(options));
        layout.keySet().removeIf(name -> !Settings.isLayout(name));
        layout.putAll(settings.format.values());
        Choice choice = Choice.parse(id);
        for (Map.Entry<String, String> option : layout.entrySet()) {
            choice = format.declares(option.getKey()) ? choice.with(option.getKey(), option.getValue()) : choice;
        }
        return choice;
    }
}
