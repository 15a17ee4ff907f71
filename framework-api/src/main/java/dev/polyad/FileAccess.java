package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.engine.Blame;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.FullDiskException;
import dev.polyad.storage.InputFile;
import dev.polyad.storage.Transfer;
import dev.polyad.storage.WholeFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Picks the format for a path, and makes every write atomic and every failure name its file. */
final class FileAccess {

    private final Registry registry;

    FileAccess(Registry registry) {
        this.registry = registry;
    }

    /** A fault that names its file, so that a domain which passes it on does not name the file again. */
    private static final class FileFault extends InvalidInputException {
        private static final long serialVersionUID = 1L;

        FileFault(Path path, Exception cause) {
            this(
                    path + ": "
                            + Objects.toString(
                                    cause.getMessage(), cause.getClass().getSimpleName()),
                    cause);
        }

        FileFault(String message, Exception cause) {
            super(message, cause);
        }
    }

    interface Writer {
        void write(Format format, Path target, Parameters parameters) throws IOException;
    }

    interface Action<T> {
        T run() throws IOException;
    }

    private interface Reader<T> {
        T read(Format format, InputFile input) throws IOException;
    }

    Dataset read(Path path, Choice choice) {
        return read(path, choice, Format.Ability.READ_DATA, (format, input) -> {
                    Map<String, String> options = new LinkedHashMap<>(choice.values());
                    String missing = format.declares(MissingCodes.OPTION) ? null : options.remove(MissingCodes.OPTION);
                    Optional<AbsentCells> absent = Optional.ofNullable(
                                    format.declares(AbsentCells.OPTION)
                                            ? options.get(AbsentCells.OPTION)
                                            : options.remove(AbsentCells.OPTION))
                            .filter(typed -> !typed.equals(Choice.AUTO))
                            .map(AbsentCells::new);
                    Dataset data = format.read(input.file(), Parameters.of(format, options));
                    data = absent.isPresent() ? absent.get().applyTo(data) : data;
                    if (input.isNameless() && choice.isAuto() && hasExtensionOf(format, input.file())) {
                        data = data.withFindings(Findings.builder()
                                .note(path + " has no extension and was read as " + format.id()
                                        + "; --format names another format.")
                                .build());
                    }
                    return missing == null ? data : new MissingCodes(missing).applyTo(data);
                })
                .withSource(path);
    }

    List<List<String>> readCells(Path path, Choice choice) {
        return read(
                path,
                choice,
                Format.Ability.READ_DATA,
                (format, input) -> format.readCells(input.file(), Parameters.of(format, choice.values())));
    }

    ModelFile readModel(Path path) {
        return read(path, Choice.auto(), Format.Ability.READ_MODEL, (format, input) -> format.readModel(input.file()));
    }

    Format recognise(Path path, Choice choice) {
        return read(path, choice, Format.Ability.READ_DATA, (format, input) -> format);
    }

    private <T> T read(Path path, Choice choice, Format.Ability wanted, Reader<T> reader) {
        return naming(path, () -> {
            try (InputFile input = InputFile.open(path, registry)) {
                Format format = recognise(input.file(), choice, wanted);
                Transfer transfer = Transfer.reading(path, Files.isDirectory(path) ? 0 : Files.size(input.file()));
                return transfer.during(() -> using(format, path, () -> reader.read(format, input)));
            }
        });
    }

    private <T> T using(Format format, Path path, Action<T> action) {
        return Blame.reading(registry, format, () -> naming(path, action));
    }

    /** Formats of data are always asked, so that a file of theirs is refused for what it is. */
    private Format recognise(Path path, Choice choice, Format.Ability wanted) throws IOException {
        byte[] head = InputFile.head(path);
        if (!choice.isAuto()) {
            return registry.require(Format.class, "", choice.id());
        }
        List<Format> readers = Stream.of(Format.Ability.READ_DATA, wanted)
                .flatMap(ability -> able(ability).stream())
                .distinct()
                .toList();
        Format best = null;
        Format.Match bestMatch = Format.Match.NONE;
        for (Format format : readers) {
            Format.Match match = Blame.reading(registry, format, () -> format.recognise(path, head));
            if (match.compareTo(bestMatch) > 0) {
                best = format;
                bestMatch = match;
            }
        }
        if (best == null) {
            throw new InvalidInputException("not in a known format; " + extensions(readers));
        }
        return best;
    }

    Format writerFor(Path path, Choice choice, Format.Ability ability) {
        return naming(path, () -> {
            Path folder = path.toAbsolutePath().getParent();
            if (folder == null || Files.isDirectory(path)) {
                throw new InvalidInputException("this is a folder, not a file");
            }
            if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
                throw new InvalidInputException("its folder does not exist or cannot be written to");
            }
            if (!choice.isAuto()) {
                return registry.require(Format.class, "", choice.id());
            }

            List<Format> writers = able(ability);
            return writers.stream()
                    .filter(format -> hasExtensionOf(format, path))
                    .findFirst()
                    .orElseThrow(() -> new InvalidInputException(
                            "the extension names no format that can hold this; " + extensions(writers)));
        });
    }

    void write(Path path, Choice choice, Format.Ability ability, Writer writer) {
        Format format = writerFor(path, choice, ability);
        using(format, path, () -> {
            Parameters parameters = Parameters.of(format, choice.values());
            WholeFile.write(path, partial -> writer.write(format, partial, parameters));
            return path;
        });
    }

    /** The format, unless it is to write complex numbers and cannot. */
    Format holding(Format format, boolean complex) {
        if (complex && !format.holdsComplexNumbers()) {
            throw new InvalidInputException("the format " + format.id() + " holds no complex numbers; "
                    + extensions(registry.all(Format.class).stream()
                            .filter(Format::holdsComplexNumbers)
                            .toList()));
        }
        return format;
    }

    static void refuseReplacing(Path input, Path output) {
        if (Files.exists(input) && isSame(input, output)) {
            throw new InvalidInputException(output + " holds the data of this fit and will not be overwritten");
        }
    }

    static boolean hasExtensionOf(Format format, Path path) {
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        return format.extensions().stream().anyMatch(extension -> name.endsWith("." + extension));
    }

    /** Whether two paths lead to one file, which need not exist yet. */
    static boolean isSame(Path first, Path second) {
        return naming(
                second,
                () -> (Files.exists(first) && Files.exists(second))
                        ? Files.isSameFile(first, second)
                        : place(first).equals(place(second)));
    }

    private static Path place(Path path) throws IOException {
        Path folder = path.toAbsolutePath().getParent();
        return folder == null || !Files.isDirectory(folder)
                ? path.toAbsolutePath().normalize()
                : folder.toRealPath().resolve(path.getFileName());
    }

    private List<Format> able(Format.Ability ability) {
        return registry.all(Format.class).stream()
                .filter(format -> format.abilities().contains(ability))
                .toList();
    }

    private static String extensions(List<Format> formats) {
        if (formats.isEmpty()) {
            return "no module with such a format is installed";
        }
        return formats.stream()
                .flatMap(format -> format.extensions().stream())
                .distinct()
                .collect(Collectors.joining(", .", "available: .", ""));
    }

    static <T> T naming(Path path, Action<T> action) {
        try {
            return action.run();
        } catch (NoSuchFileException e) {
            throw new FileFault(Objects.toString(e.getFile(), path.toString()) + ": no such file or folder", e);
        } catch (FullDiskException e) {
            throw new FileFault(String.valueOf(e.getMessage()), e);
        } catch (AccessDeniedException e) {
            throw new FileFault(path + ": permission denied", e);
        } catch (ClosedByInterruptException e) {
            throw new FileFault(path + ": the thread was interrupted", e);
        } catch (UnsupportedOperationException e) {
            throw new FileFault(path + ": this format cannot be used on its file system", e);
        } catch (NoClassDefFoundError e) {
            throw new PluginException(
                    path + ": its format needs a library that is missing (" + e.getMessage() + ")", e);
        } catch (AmbiguousFileException e) {
            throw e.in(path);
        } catch (UnmatchedOptionException e) {
            throw e.getCause() == null ? new UnmatchedOptionException(path, e) : e;
        } catch (FileFault e) {
            throw e;
        } catch (IOException | UncheckedIOException | InvalidInputException e) {
            throw new FileFault(path, e);
        }
    }
}
