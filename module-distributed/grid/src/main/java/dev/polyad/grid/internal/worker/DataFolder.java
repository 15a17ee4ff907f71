package dev.polyad.grid.internal.worker;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.NpyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** The one folder from which a worker may read. */
final class DataFolder {
    private final Path root;

    DataFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InvalidInputException(folder + ": no such folder");
        }
        root = folder.toRealPath();
    }

    /**
     * The file of that name, if there is one and it is a copy of the driver's.
     *
     * @throws InvalidInputException if the name or a symbolic link leads out of the folder
     */
    Optional<Path> find(String name, String fingerprint) throws IOException {
        Path file;
        try {
            file = root.resolve(name).normalize();
        } catch (InvalidPathException e) {
            throw new InvalidInputException("'" + name + "' is not the name of a file", e);
        }
        // The name is judged first, so that the answer says nothing of what exists outside.
        if (!file.startsWith(root) || (Files.exists(file) && !file.toRealPath().startsWith(root))) {
            throw new InvalidInputException("'" + name + "' leads outside the data folder");
        }
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return Optional.empty();
        }
        Path real = file.toRealPath();
        try (NpyFile npy = NpyFile.open(real)) {
            return npy.fingerprint().equals(fingerprint) ? Optional.of(real) : Optional.empty();
        } catch (InvalidInputException noWholeNpy) {
            return Optional.empty();
        }
    }
}
