package dev.polyad;

import dev.polyad.data.ModelFile;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.storage.Digests;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The files that one command reads and writes. Naming them all before any work keeps an output from replacing an input
 * or another output, by whichever path or link. Not thread-safe.
 *
 * @since 1.1
 */
public final class Outputs {
    private final Polyad polyad;
    private final List<Path> inputs = new ArrayList<>();
    private final List<Path> sampleFolders = new ArrayList<>();
    private final List<Path> outputs = new ArrayList<>();

    /**
     * Begins with no files.
     *
     * @param polyad has the formats
     */
    public Outputs(Polyad polyad) {
        this.polyad = polyad;
    }

    /**
     * Names an input.
     *
     * @param input a file, which need not exist, or a folder, whose data files are then protected too
     * @throws InvalidInputException if an output that was already named would replace it
     */
    public void protect(Path input) {
        inputs.add(input);
        outputs.forEach(output -> refuseReplacing(input, output));
    }

    /**
     * Names a folder in which each file of data is a sample, as for a family that {@linkplain dev.polyad.spi.ModelFamily#readsSamplesApart()
     * reads them apart}. Models and exports in it may still be replaced.
     *
     * @param folder an input
     * @throws InvalidInputException if an output that was already named would replace a sample
     */
    public void protectSamplesIn(Path folder) {
        sampleFolders.add(folder);
        outputs.forEach(output -> refuseReplacingSample(folder, output));
    }

    /**
     * Names an output whose extension gives its format.
     *
     * @param output the file
     * @param ability what is to be written to it
     * @return the same path
     * @throws InvalidInputException if it cannot be written, or would replace an input or an earlier output
     */
    public Path add(Path output, Format.Ability ability) {
        polyad.checkWritable(output, ability);
        return add(output);
    }

    /**
     * Names an output of any format.
     *
     * @param output the file
     * @return the same path
     * @throws InvalidInputException if it would replace an input or an earlier output
     */
    public Path add(Path output) {
        inputs.forEach(input -> refuseReplacing(input, output));
        sampleFolders.forEach(folder -> refuseReplacingSample(folder, output));
        if (outputs.stream().anyMatch(earlier -> FileAccess.isSame(earlier, output))) {
            throw new InvalidInputException(output + " is named for two outputs");
        }
        outputs.add(output);
        return output;
    }

    /** {@return the outputs, in the order named} */
    public List<Path> list() {
        return List.copyOf(outputs);
    }

    /**
     * Refuses the outputs so far that hold the data of a model. Their checksum shows that; or, after an edit, their name and place.
     *
     * @param path where the model is saved
     * @param model its contents
     * @throws InvalidInputException for such an output
     */
    public void protectDataOf(Path path, ModelFile model) {
        String input = model.provenance().getOrDefault(Provenance.INPUT, "");
        String checksum = model.provenance().get(Provenance.INPUT_CHECKSUM);
        for (Path output : outputs.stream().filter(Files::isRegularFile).toList()) {
            String refusal =
                    " the data that " + path + " was fitted to and will not be overwritten; name another output";
            Path folder = output.toAbsolutePath().normalize().getParent();
            if (checksum == null) {
                // Only a folder has a name but no checksum.
                if (folder != null && String.valueOf(folder.getFileName()).equals(input)) {
                    refuseReplacing(folder, output);
                    if (polyad.registry()
                            .find(ModelFamily.class, "", model.family())
                            .filter(ModelFamily::readsSamplesApart)
                            .isPresent()) {
                        refuseReplacingSample(folder, output);
                    }
                }
            } else if (Files.isReadable(output)
                    && checksum.equals(FileAccess.naming(output, () -> Digests.sha256(output)))) {
                throw new InvalidInputException(output + " holds" + refusal);
            } else if (String.valueOf(output.getFileName()).equals(input)
                    && FileAccess.isSame(path.resolveSibling(input), output)
                    && !isExport(output)) {
                throw new InvalidInputException(output + " has the name of" + refusal);
            }
        }
    }

    /**
     * Tells whether a file holds tables as Polyad exported them, so that nothing is lost if it is replaced.
     *
     * @param file an existing file
     * @return false if it cannot be read, or no format vouches for it
     */
    public boolean isExport(Path file) {
        return Files.isReadable(file)
                && polyad.registry().all(Format.class).stream()
                        .anyMatch(format -> FileAccess.hasExtensionOf(format, file)
                                && FileAccess.naming(file, () -> format.isOwnExport(file)));
    }

    private void refuseReplacing(Path input, Path output) {
        if (FileAccess.isSame(input, output)) {
            throw new InvalidInputException(output + " is an input of this command and will not be overwritten");
        }
        if (Files.isDirectory(input)
                && Files.isReadable(input)
                && Files.isRegularFile(output)
                && polyad.registry().all(Format.class).stream()
                        .flatMap(format -> FileAccess.naming(input, () -> format.dataFilesIn(input)).stream())
                        .anyMatch(file -> FileAccess.isSame(file, output))
                && !isExport(output)) {
            throw amongData(input, output);
        }
    }

    private void refuseReplacingSample(Path folder, Path output) {
        boolean inFolder = Files.isRegularFile(output)
                && FileAccess.naming(folder, () -> {
                    try (Stream<Path> files = Files.list(folder)) {
                        return files.anyMatch(file -> FileAccess.isSame(file, output));
                    }
                });
        if (inFolder
                && succeeds(() -> polyad.formatOf(output).abilities().contains(Format.Ability.READ_DATA))
                && !isExport(output)
                && !succeeds(() -> !polyad.open(output).family().isEmpty())) {
            throw amongData(folder, output);
        }
    }

    private static boolean succeeds(BooleanSupplier test) {
        try {
            return test.getAsBoolean();
        } catch (InvalidInputException e) {
            return false;
        }
    }

    private static InvalidInputException amongData(Path folder, Path output) {
        return new InvalidInputException(
                output + " is among the data in the folder " + folder + " and will not be overwritten");
    }
}
