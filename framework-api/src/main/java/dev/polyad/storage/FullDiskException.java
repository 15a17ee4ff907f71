package dev.polyad.storage;

import java.io.IOException;
import java.nio.file.Path;

/** A file could not be written for lack of room. The message names it. */
public final class FullDiskException extends IOException {
    private static final long serialVersionUID = 1L;

    /** For the path that the user gave. */
    public FullDiskException(Path target, Throwable cause) {
        super(
                target + ": the disk is full, so this was not written; any earlier file of that name is unchanged",
                cause);
    }
}
