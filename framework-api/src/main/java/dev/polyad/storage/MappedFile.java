package dev.polyad.storage;

import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A file whose bytes are in use as they lie on disk, and its state when they were mapped. */
record MappedFile(Path path, BasicFileAttributes before) {
    static MappedFile of(Path path) throws IOException {
        return new MappedFile(path, Files.readAttributes(path, BasicFileAttributes.class));
    }

    /** A file that was deleted, or replaced by another, still has the bytes that were mapped. */
    void requireUnchanged() {
        BasicFileAttributes now;
        try {
            now = of(path).before;
        } catch (IOException gone) {
            return;
        }
        if (Objects.equals(now.fileKey(), before.fileKey())
                && (now.size() != before.size() || !now.lastModifiedTime().equals(before.lastModifiedTime()))) {
            throw new InvalidInputException(
                    path
                            + ": the file was changed while its values, which are too many for the heap, were being read from it");
        }
    }
}
