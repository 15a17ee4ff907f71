package dev.polyad.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes a file whole or not at all. */
public final class WholeFile {
    private static final Pattern FULL = Pattern.compile("(?i)no space left|not enough space|quota exceeded");

    /** What fills the file. */
    public interface Content {
        /** Writes to a path that has the name of the final file. */
        void writeTo(Path partial) throws IOException;
    }

    private WholeFile() {}

    /** Writes beside the target, and then replaces it. */
    public static void write(Path target, Content content) throws IOException {
        Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
        try (ScratchFolder scratch = ScratchFolder.in(folder)) {
            Path partial = scratch.resolve(String.valueOf(target.getFileName()));
            Transfer.writing(target, partial).during(() -> {
                content.writeTo(partial);
                return Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            });
        } catch (IOException | UncheckedIOException e) {
            if (isFullDisk(e)) {
                throw new FullDiskException(target, e);
            }
            throw e;
        }
    }

    /** Whether a failure, or any of its causes, is the lack of room. Java has only the system's words for that. */
    public static boolean isFullDisk(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause ->
                        FULL.matcher(String.valueOf(cause.getMessage())).find());
    }
}
