package dev.polyad.parafac2.internal;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Outputs;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder with a matrix in each file. */
final class SampleFolder {
    /** What systems and spreadsheet programs leave behind. */
    private static final Pattern HIDDEN = Pattern.compile("(?is)(\\.|~\\$).*|thumbs\\.db|desktop\\.ini|__MACOSX");

    private static final Pattern PROSE = Pattern.compile("(?is)(read[ _-]?me.*|licen[cs]e|notes?)");

    /** Polyad takes codes for gaps in any format. */
    private static final String MISSING = "missing";

    private final Polyad reader;
    private final Path folder;
    private final Choice choice;

    SampleFolder(Polyad reader, Path folder, Choice choice) {
        this.reader = reader;
        this.folder = folder;
        this.choice = choice;
    }

    Dataset read() {
        List<Path> files = new ArrayList<>();
        List<String> passedOver = new ArrayList<>();
        for (Path entry : entries()) {
            if (isSample(entry)) {
                files.add(entry);
            } else {
                passedOver.add(name(entry));
            }
        }
        if (isReadWhole(files)) {
            return reader.read(folder, choice);
        } else if (files.isEmpty()) {
            throw new InvalidInputException(folder + ": no file in this folder holds a matrix in a known format"
                    + (passedOver.isEmpty() ? "" : "; it has " + Layout.listed(passedOver)));
        }
        SampleStack stack = new SampleStack(folder, "move files that are no samples out of the folder");
        Set<String> taken = new HashSet<>();
        for (Path file : files) {
            Choice own = optionsFor(file);
            taken.addAll(own.values().keySet());
            try {
                stack.add(stem(file), name(file), reader.read(file, own));
            } catch (InvalidInputException e) {
                if (!isStrayText(file, files)) {
                    throw e;
                }
                stack.warn(name(file) + " was left out, as it holds no sample: " + e.getMessage() + ".");
            }
        }
        for (String option : choice.values().keySet()) {
            if (!taken.contains(option)) {
                throw new InvalidInputException("--" + option + " applies to no sample in " + folder);
            }
        }
        return stack.toDataset(choice, passedOver);
    }

    private List<Path> entries() {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !HIDDEN.matcher(name(entry)).matches())
                    .sorted(Comparator.comparing(SampleFolder::stem, SampleReader.NATURAL_ORDER)
                            .thenComparing(SampleFolder::name))
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidInputException(folder + ": this folder cannot be listed", e);
        }
    }

    /** Under a named format any extension will do. Results that were saved beside the data are no samples. */
    private boolean isSample(Path file) {
        boolean known = !choice.isAuto()
                || reader.registry().all(Format.class).stream()
                        .filter(format -> format.abilities().contains(Format.Ability.READ_DATA))
                        .anyMatch(format -> format.extensions().contains(extension(file)));
        return known
                && !Files.isDirectory(file)
                && !PROSE.matcher(stem(file)).matches()
                && !isReport(file)
                && !new Outputs(reader).isExport(file)
                && !SampleReader.isModel(reader, file);
    }

    private boolean isReport(Path file) {
        return reader.registry().all(Format.class).stream()
                .anyMatch(format -> format.extensions().contains(extension(file))
                        && format.abilities().equals(Set.of(Format.Ability.WRITE_FINDINGS)));
    }

    /** A format of folders, such as an instrument's, knows its files better; and a domain corrects all of them together. */
    private boolean isReadWhole(List<Path> files) {
        boolean corrected = reader.registry().all(Domain.class).stream()
                .anyMatch(domain -> choice.values().keySet().stream().anyMatch(domain::declares));
        if (corrected || !choice.isAuto()) {
            return corrected || readsFolders(SampleReader.formatOf(reader, folder, choice));
        }
        return !files.isEmpty() && files.stream().allMatch(file -> readsFolders(reader.formatOf(file)));
    }

    private boolean readsFolders(Format format) {
        return format.recognise(folder, new byte[0]) != Format.Match.NONE;
    }

    /** The files may be of several formats, each with options of its own. */
    private Choice optionsFor(Path file) {
        Choice own = Choice.parse(choice.id());
        for (Map.Entry<String, String> option : choice.values().entrySet()) {
            if (option.getKey().equals(MISSING)
                    || SampleReader.formatOf(reader, file, choice).declares(option.getKey())) {
                own = own.with(option.getKey(), option.getValue());
            }
        }
        return own;
    }

    /** The only text file among samples of another kind is more likely a remark than a damaged sample. */
    private static boolean isStrayText(Path file, List<Path> files) {
        return files.size() > 1
                && files.stream()
                        .filter(other -> extension(other).equals("txt"))
                        .toList()
                        .equals(List.of(file));
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static String unpacked(Path file) {
        return name(file).replaceFirst("(?i)\\.gz$", "");
    }

    private static String stem(Path file) {
        return unpacked(file).replaceFirst("\\.\\p{L}\\w*$", "");
    }

    private static String extension(Path file) {
        return unpacked(file).substring(stem(file).length()).replace(".", "").toLowerCase(Locale.ROOT);
    }
}
