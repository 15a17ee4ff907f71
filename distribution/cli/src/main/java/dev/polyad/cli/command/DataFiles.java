package dev.polyad.cli.command;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.cli.generate.FluorescenceGenerator;
import dev.polyad.cli.install.Modules;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The files of one command. Name them all, then call {@link #check}, then read and write: so every option finds a file
 * that can use it, and no work is done for an output that cannot be written.
 */
final class DataFiles {
    static final String EXAMPLE = "example:fluorescence";

    private final Call call;
    private final Polyad polyad;
    private final Map<String, String> options = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();
    private final Set<String> formats = new LinkedHashSet<>();
    private final List<Path> inputs = new ArrayList<>();
    private final Map<Path, ModelFile> models = new LinkedHashMap<>();
    private final List<Path> outputs = new ArrayList<>();

    /** A file with the format and the options that it is read or written with. */
    record Located(Path path, Choice format) {}

    DataFiles(Call call) {
        this.call = call;
        this.polyad = call.polyad();
        call.usage().formatOptions().forEach(name -> call.text(name).ifPresent(value -> options.put(name, value)));
    }

    static void declareInputFormat(Usage usage) {
        usage.option(
                "format",
                "ID[:key=value,...]",
                Catalogue.ids(usage.registry(), Format.class),
                "The input's format, where it is not recognised.");
    }

    static void declareOutputFormat(Usage usage) {
        usage.option(
                "out-format",
                "ID[:key=value,...]",
                Catalogue.ids(usage.registry(), Format.class),
                "The output's format, where its extension does not say, and options meant for the output alone.");
    }

    /** The main input. */
    Located input(String name) {
        Choice choice = call.text("format").map(Choice::parse).orElseGet(Choice::auto);
        if (name.equals(EXAMPLE)) {
            if (call.has("format")) {
                throw new InvalidInputException("--format cannot be used with " + EXAMPLE + ", which is no file");
            }
            return new Located(Path.of(""), choice);
        }
        if (name.startsWith("example:") || name.isEmpty()) {
            throw new InvalidInputException("'" + name + "' names no input; the built-in one is " + EXAMPLE);
        }
        return input(Path.of(name), choice, option -> true);
    }

    /** The mask, weights or uncertainties that an option names: saved in the input's way, under a name of their own. */
    Optional<Located> companion(String option) {
        Optional<String> array = call.text(option + "-var");
        if (array.isPresent() && !call.has(option)) {
            throw new InvalidInputException("--" + option + "-var needs --" + option);
        }
        Optional<Located> file = call.path(option).map(path -> input(path, Choice.auto(), name -> !name.equals("var")));
        if (file.isEmpty() || array.isEmpty()) {
            return file;
        }
        Path path = file.get().path();
        if (!FitOptions.declares(formatOf(file.get()), "var")) {
            throw new InvalidInputException(
                    "--" + option + "-var does not apply to " + path + ", which names no arrays");
        }
        return Optional.of(new Located(path, file.get().format().with("var", array.get())));
    }

    private Located input(Path path, Choice choice, Predicate<String> offered) {
        Modules.requireFormats(polyad.registry());
        protect(path);
        return new Located(path, withOptions(choice, formatOf(new Located(path, choice)), offered));
    }

    Format formatOf(Located file) {
        return file.format().isAuto()
                ? polyad.formatOf(file.path())
                : polyad.registry().require(Format.class, "", file.format().id());
    }

    Dataset read(Located file) {
        return isExample(file) ? FluorescenceGenerator.example() : polyad.read(file.path(), file.format());
    }

    static boolean isExample(Located file) {
        return file.path().toString().isEmpty();
    }

    /** Opens a model file whose family is installed. */
    ModelFile model(Path path) {
        Modules.requireFormats(polyad.registry());
        protect(path);
        ModelFile file = polyad.open(path);
        Optional<String> named = call.text("family");
        if (named.isPresent() && !file.family().isEmpty() && !file.family().equals(named.get())) {
            throw new InvalidInputException(path + " holds a " + file.family() + " model, not " + named.get());
        }
        ModelFile known = file.family().isEmpty() ? file.withFamily(named.orElse("cp")) : file;
        Modules.requireFamily(polyad.registry(), known.family());
        naming(path, () -> polyad.model(known));
        models.put(path, known);
        return known;
    }

    static void declareFamily(Usage usage) {
        usage.option(
                "family",
                "ID",
                Catalogue.ids(usage.registry(), ModelFamily.class),
                "The family of a file of bare arrays (default cp).");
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
        inputs.add(path);
    }

    /** An output of data. It takes the format options that no input has taken. */
    Located dataOutput(Path path) {
        Choice choice = call.text("out-format").map(Choice::parse).orElseGet(Choice::auto);
        Format format;
        if (choice.isAuto()) {
            output(path, Format.Ability.WRITE_DATA);
            format = polyad.registry().all(Format.class).stream()
                    .filter(candidate -> candidate.abilities().contains(Format.Ability.WRITE_DATA))
                    .filter(candidate -> candidate.extensions().stream().anyMatch(e -> hasExtension(path, e)))
                    .findFirst()
                    .orElseThrow();
        } else {
            outputs.add(path);
            format = polyad.registry().require(Format.class, "", choice.id());
        }
        return new Located(path, withOptions(choice, format, option -> !used.contains(option)));
    }

    Path output(Path path, Format.Ability ability) {
        if (hasExtension(path, "html")) {
            Modules.requireReport(polyad.registry());
        } else {
            Modules.requireFormats(polyad.registry());
        }
        polyad.checkWritable(path, ability);
        outputs.add(path);
        return path;
    }

    static boolean hasExtension(Path path, String extension) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
    }

    private Choice withOptions(Choice given, Format format, Predicate<String> offered) {
        formats.add(format.id());
        Choice choice = given;
        for (Parameter parameter : format.parameters()) {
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
    void check() throws IOException {
        for (String name : options.keySet()) {
            if (!used.contains(name)) {
                throw new InvalidInputException("--" + name + " applies to no file of this command"
                        + (formats.isEmpty() ? "" : " (format: " + String.join(", ", formats) + ")"));
            }
        }
        for (int i = 0; i < outputs.size(); i++) {
            Path output = outputs.get(i);
            for (Path input : inputs) {
                if (same(input, output)) {
                    throw new InvalidInputException(
                            output + " is an input of this command and will not be overwritten");
                }
                if (Files.isDirectory(input)) {
                    RawData.refuseSample(input, output);
                }
            }
            for (Map.Entry<Path, ModelFile> model : models.entrySet()) {
                RawData.refuseInputOf(model.getKey(), model.getValue().provenance(), output);
            }
            for (Path earlier : outputs.subList(0, i)) {
                if (same(earlier, output)) {
                    throw new InvalidInputException(output + " is named for two outputs");
                }
            }
        }
    }

    /** Starts to watch the outputs named so far. */
    WrittenFiles watch() throws IOException {
        return new WrittenFiles(List.copyOf(outputs), List.of());
    }

    static boolean same(Path first, Path second) throws IOException {
        return (Files.exists(first) && Files.exists(second))
                ? Files.isSameFile(first, second)
                : first.toAbsolutePath()
                        .normalize()
                        .equals(second.toAbsolutePath().normalize());
    }
}
