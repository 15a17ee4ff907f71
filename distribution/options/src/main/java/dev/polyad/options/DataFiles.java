package dev.polyad.options;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Outputs;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import dev.polyad.storage.InputFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files of one command. Name them all, then call {@link #check}, then read and write: so every option finds a file
 * that can use it, and no work is done for an output that cannot be written.
 */
public final class DataFiles implements Closeable {
    private static final String EXAMPLE = "example:";
    /** The options that Polyad applies itself where a format does not declare them. */
    private static final List<String> FOR_ANY_FORMAT = List.of("missing", "absent");

    private final Arguments call;
    private final Polyad polyad;
    private final Map<String, String> options = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();
    private final Set<String> formats = new LinkedHashSet<>();
    private final Map<String, Supplier<Dataset>> examples;
    private final Map<Path, ModelFile> models = new LinkedHashMap<>();
    private final Outputs outputs;
    private final Map<Path, InputFile> opened = new LinkedHashMap<>();
    /** Those of {@link #FOR_ANY_FORMAT} that an input was given without declaring them. An output may take them too. */
    private final Set<String> usedByAnyFormat = new HashSet<>();

    /** The family that the inputs are for, if they are for one. */
    private Optional<ModelFamily> family = Optional.empty();

    /** A file with the format and the options that it is read or written with; or the name of an example, which is no file. */
    public record Located(Path path, Choice format, String example) {
        Located(Path path, Choice format) {
            this(path, format, "");
        }
    }

    /** For a host that has no examples. */
    public DataFiles(Arguments call) {
        this(call, Map.of());
    }

    /** For a host that has built-in data, which are named as in {@code example:NAME}. */
    public DataFiles(Arguments call, Map<String, Supplier<Dataset>> examples) {
        this.examples = examples;
        outputs = new Outputs(call.polyad());
        this.call = call;
        this.polyad = call.polyad();
        call.usage()
                .formatOptions()
                .forEach(option -> call.valueOf(option).ifPresent(value -> options.put(option.name(), value)));
    }

    /** Declares {@code --format}. */
    public static void declareInputFormat(Usage usage) {
        usage.option(
                "format",
                "ID[:key=value,...]",
                usage.ids(Format.class),
                "The input's format, where it is not recognised.");
    }

    /** Declares {@code --out-format}. */
    public static void declareOutputFormat(Usage usage) {
        usage.option(
                "out-format",
                "ID[:key=value,...]",
                usage.ids(Format.class),
                "The output's format, where its extension does not say, and options meant for the output alone.");
    }

    /** The main input of a family, which then reads it and its companions. */
    Located input(String name, String familyId) {
        family = Optional.of(polyad.family(familyId));
        return input(name);
    }

    /** Whether the family reads in a way of its own, so that an input need not be one array in one format. */
    boolean familyReadsItself() {
        return family.filter(ModelFamily::readsSamplesApart).isPresent();
    }

    /** The main input. */
    public Located input(String name) {
        Choice choice = call.text("format").map(Choice::parse).orElseGet(Choice::auto);
        if (name.startsWith(EXAMPLE) && examples.containsKey(name.substring(EXAMPLE.length()))) {
            if (call.has("format")) {
                throw new InvalidInputException("--format cannot be used with " + name + ", which is no file");
            }
            return new Located(Path.of(""), choice, name.substring(EXAMPLE.length()));
        }
        if (name.startsWith(EXAMPLE) || name.isEmpty()) {
            throw new InvalidInputException("'" + name + "' names no input"
                    + examples.keySet().stream()
                            .map(known -> "; the built-in one is " + EXAMPLE + known)
                            .collect(Collectors.joining()));
        }
        Located file = input(Path.of(name), choice, option -> true);
        Choice all = file.format();
        for (String option : FOR_ANY_FORMAT) {
            if (options.containsKey(option) && !all.values().containsKey(option)) {
                all = all.with(option, options.get(option));
                usedByAnyFormat.add(option);
            }
        }
        for (Domain domain : polyad.registry().all(Domain.class)) {
            all = withOptions(all, domain, option -> true);
        }
        return new Located(file.path(), all);
    }

    /** The mask, weights or uncertainties that an option names: saved in the input's way, under a name of their own. With only that name, they are in the usual file. */
    Optional<Located> companion(String option, Optional<Path> usual) {
        Optional<String> array = call.text(option + "-var");
        if (array.isPresent() && !call.has(option) && usual.isEmpty()) {
            throw new InvalidInputException("--" + option + "-var needs --" + option);
        }
        Optional<Located> file = call.path(option)
                .or(() -> usual.filter(any -> array.isPresent()))
                .map(path -> input(path, Choice.auto(), name -> !name.equals("var") && !name.equals("absent")));
        if (file.isEmpty() || array.isEmpty()) {
            return file;
        }
        Path path = file.get().path();
        String selector = formatOf(file.get())
                .selector()
                .orElseThrow(() -> new InvalidInputException(
                        "--" + option + "-var does not apply to " + path + ", which names no arrays"));
        return Optional.of(new Located(path, file.get().format().with(selector, array.get())));
    }

    private Located input(Path path, Choice choice, Predicate<String> offered) {
        MissingModules.requireFormats(polyad.registry());
        protect(path);
        keepOpen(path);
        if (!familyReadsItself()) {
            return new Located(path, withOptions(choice, formatOf(new Located(path, choice)), offered));
        }
        List<Path> parts = Files.isDirectory(path) ? filesIn(path) : List.of(path);
        if (Files.isDirectory(path)) {
            outputs.protectSamplesIn(path);
        }
        Choice all = choice;
        for (Path part : choice.isAuto() ? parts : List.of(path)) {
            // What no format recognises is for the family to read, pass over or refuse.
            Optional<Format> format = choice.isAuto()
                    ? unlessRefused(() -> polyad.formatOf(part))
                    : Optional.of(formatOf(new Located(path, choice)));
            all = format.isPresent() ? withOptions(all, format.get(), offered) : all;
        }
        return new Located(path, all);
    }

    private static List<Path> filesIn(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidInputException(folder + ": this folder cannot be listed", e);
        }
    }

    private static <T> Optional<T> unlessRefused(Supplier<T> action) {
        try {
            return Optional.of(action.get());
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    /** A command looks at a file several times, which a pipe allows only through one copy. */
    private void keepOpen(Path path) {
        if (!opened.containsKey(path) && Files.isReadable(path) && !Files.isDirectory(path)) {
            opened.put(path, naming(path, () -> {
                try {
                    return InputFile.open(path, polyad.registry());
                } catch (IOException e) {
                    throw new InvalidInputException(String.valueOf(e.getMessage()), e);
                }
            }));
        }
    }

    /** The arrays of an input, as its format lists them. */
    public Map<String, String> contents(Located file) throws IOException {
        InputFile input = opened.get(file.path());
        return formatOf(file).contents(input == null ? file.path() : input.file());
    }

    /** The format that reads a file. */
    public Format formatOf(Located file) {
        return file.format().isAuto()
                ? polyad.formatOf(file.path())
                : polyad.registry().require(Format.class, "", file.format().id());
    }

    /** Reads an input. */
    public Dataset read(Located file) {
        return isExample(file)
                ? Objects.requireNonNull(examples.get(file.example())).get()
                : family.map(own -> own.read(polyad, file.path(), file.format()))
                        .orElseGet(() -> polyad.read(file.path(), file.format()));
    }

    /** Reads the new samples of a model. */
    Dataset readFor(ModelFile model, Located file) {
        return isExample(file) ? read(file) : polyad.readFor(model, file.path(), file.format());
    }

    /** Whether an input is built in. */
    public static boolean isExample(Located file) {
        return !file.example().isEmpty();
    }

    /** Opens a model file whose family is installed. */
    public ModelFile model(Path path) {
        MissingModules.requireFormats(polyad.registry());
        protect(path);
        keepOpen(path);
        ModelFile file = polyad.open(path);
        Optional<String> named = call.text("family");
        if (named.isPresent() && !file.family().isEmpty() && !file.family().equals(named.get())) {
            throw new InvalidInputException(path + " holds a " + file.family() + " model, not " + named.get());
        }
        ModelFile known = file.family().isEmpty() ? file.withFamily(named.orElse(file.familyOrDefault())) : file;
        MissingModules.requireFamily(polyad.registry(), known.family());
        naming(path, () -> polyad.model(known));
        models.put(path, known);
        return known;
    }

    /** Declares {@code --family}. */
    public static void declareFamily(Usage usage) {
        usage.option("family", "ID", usage.ids(ModelFamily.class), "The family of a file of bare arrays (default CP).");
    }

    /** Puts a file's name in front of a complaint about its contents. */
    static <T> T naming(Path path, Supplier<T> action) {
        try {
            return action.get();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(path + ": " + e.getMessage(), e);
        }
    }

    /** Keeps any output from replacing this file. */
    void protect(Path path) {
        outputs.protect(path);
    }

    /** An output of data. It takes the format options that no input has taken. */
    public Located dataOutput(Path path) {
        Choice choice = call.text("out-format").map(Choice::parse).orElseGet(Choice::auto);
        Format format;
        if (choice.isAuto()) {
            output(path, Format.Ability.WRITE_DATA);
            format = polyad.writerOf(path, Format.Ability.WRITE_DATA);
        } else {
            outputs.add(path);
            format = polyad.registry().require(Format.class, "", choice.id());
        }
        return new Located(path, withOptions(choice, format, option -> !used.contains(option)));
    }

    /** An output whose extension gives its format. */
    public Path output(Path path, Format.Ability ability) {
        MissingModules.requireExtension(polyad.registry(), path);
        return outputs.add(path, ability);
    }

    private Choice withOptions(Choice given, Plugin plugin, Predicate<String> offered) {
        if (plugin instanceof Format) {
            formats.add(plugin.id());
        }
        Choice choice = given;
        for (Parameter parameter : plugin.parameters()) {
            String name = parameter.name();
            String value = options.get(name);
            if (value != null && offered.test(name) && !given.values().containsKey(name)) {
                choice = choice.with(name, value);
                used.add(name);
                if (parameter.type() == Parameter.Type.PATH) {
                    protect(Path.of(value));
                }
            }
        }
        return choice;
    }

    /** Refuses an option that no file has taken, and an output that would replace another file of this command or data. */
    public void check() {
        for (String name : options.keySet()) {
            if (!used.contains(name) && !usedByAnyFormat.contains(name)) {
                throw new InvalidInputException("--" + name + " applies to no file of this command"
                        + (formats.isEmpty() ? "" : " (format: " + String.join(", ", formats) + ")"));
            }
        }
        models.forEach(outputs::protectDataOf);
    }

    /** The outputs named so far. */
    public Outputs outputs() {
        return outputs;
    }

    /** Removes the copies of pipes and of gzipped files. */
    @Override
    public void close() throws IOException {
        for (InputFile input : opened.values()) {
            input.close();
        }
        opened.clear();
    }
}
