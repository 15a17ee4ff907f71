package dev.polyad.storage;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.engine.Blame;
import dev.polyad.spi.Format;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * An input as a file that formats can read in any order, and more than once. That is a temporary copy if the input is a
 * pipe or is gzipped. While one is open, opening the same path again shares its copy, since a pipe has its bytes once.
 */
public final class InputFile implements Closeable {
    private static final int HEAD_BYTES = 4096;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Pattern DESCRIPTOR = Pattern.compile("/dev/stdin|/(dev|proc/self)/fd/\\d+");
    private static final ThreadLocal<Map<Path, InputFile>> COPIED = ThreadLocal.withInitial(HashMap::new);

    private final Path named;
    private final Path file;
    private final @Nullable ScratchFolder scratch;
    private final boolean nameless;
    private int users = 1;

    private InputFile(Path named, Path file, @Nullable ScratchFolder scratch, boolean nameless) {
        this.named = named;
        this.file = file;
        this.scratch = scratch;
        this.nameless = nameless;
    }

    /** Opens an input, to be closed on the same thread. A gzipped file stays as it is if one of the formats takes it so. */
    public static InputFile open(Path path, Registry registry) throws IOException {
        InputFile shared = COPIED.get().get(path);
        if (shared != null) {
            shared.users++;
            return shared;
        }
        boolean descriptor = DESCRIPTOR.matcher(path.toString()).matches();
        if (descriptor || Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
            if (!descriptor
                    && path.toRealPath().startsWith("/dev")
                    && !path.toRealPath().startsWith("/dev/shm")) {
                throw new InvalidInputException("this is a device, not a file or a pipe");
            }
            // A descriptor that stands for a file has that file's extension.
            Path real = Files.isRegularFile(path) && Files.isSymbolicLink(path) ? realOrSame(path) : path;
            return copy(path, String.valueOf(real.getFileName()));
        }
        byte[] head = head(path);
        return isGzip(head) && !isTakenGzipped(path, head, registry)
                ? copy(path, String.valueOf(path.getFileName()))
                : new InputFile(path, path, null, false);
    }

    private static boolean isTakenGzipped(Path path, byte[] head, Registry registry) {
        Format.Match least =
                path.toString().toLowerCase(Locale.ROOT).endsWith("gz") ? Format.Match.NAME : Format.Match.CONTENT;
        return registry.all(Format.class).stream()
                .filter(format -> format.abilities().contains(Format.Ability.READ_DATA))
                .anyMatch(format -> Blame.reading(registry, format, () -> format.recognise(path, head))
                                .compareTo(least)
                        >= 0);
    }

    private static Path realOrSame(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException deleted) {
            return path;
        }
    }

    private static boolean isGzip(byte[] head) {
        return head.length > 2 && head[0] == 0x1f && head[1] == (byte) 0x8b && head[2] == Deflater.DEFLATED;
    }

    /** The first bytes of a file, which must have some; none for a folder. */
    public static byte[] head(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            return new byte[0];
        }
        try (InputStream in = Files.newInputStream(path)) {
            byte[] head = in.readNBytes(HEAD_BYTES);
            if (head.length == 0) {
                throw new InvalidInputException("the file is empty");
            }
            return head;
        }
    }

    private static InputFile copy(Path path, String name) throws IOException {
        String plain = name.replaceFirst("(?i)(?<=.)\\.gz$", "");
        boolean nameless = !plain.contains(".");
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        ScratchFolder scratch = ScratchFolder.in(temporary);
        InputFile input = new InputFile(path, scratch.resolve(nameless ? plain + ".txt" : plain), scratch, nameless);
        boolean filled = false;
        try {
            long room = Files.getFileStore(temporary).getUsableSpace() / 2;
            long size = Files.isRegularFile(path) ? Files.size(path) : 0;
            filled = Transfer.reading(path, size).during(() -> input.fill(room));
            COPIED.get().put(path, input);
            return input;
        } catch (EOFException | ZipException e) {
            throw new InvalidInputException("the gzip data are truncated or damaged (" + e.getMessage() + ")", e);
        } finally {
            if (!filled) {
                scratch.close();
            }
        }
    }

    private boolean fill(long room) throws IOException {
        try (PushbackInputStream raw =
                        new PushbackInputStream(Transfer.counted(Files.newInputStream(named)), HEAD_BYTES) {
                            /** GZIPInputStream looks for a further member only if this promises bytes, which a pipe may not have yet. */
                            @Override
                            public int available() {
                                return 1;
                            }
                        };
                OutputStream out = Files.newOutputStream(file)) {
            byte[] head = raw.readNBytes(HEAD_BYTES);
            raw.unread(head);
            try (InputStream in = isGzip(head) ? new GZIPInputStream(raw, BUFFER_BYTES) : raw) {
                byte[] buffer = new byte[BUFFER_BYTES];
                long total = 0;
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    total += count;
                    if (total > room) {
                        throw new InvalidInputException(
                                "its copy would take more than half of the room that is left in "
                                        + System.getProperty("java.io.tmpdir")
                                        + "; give a plain file, or another folder with -Djava.io.tmpdir");
                    }
                    out.write(buffer, 0, count);
                }
            }
        }
        return true;
    }

    /** What a format is to read. */
    public Path file() {
        return file;
    }

    /** Whether the input has no extension, so that its copy was given that of a table. */
    public boolean isNameless() {
        return nameless;
    }

    @Override
    public void close() throws IOException {
        if (scratch != null && --users == 0) {
            COPIED.get().remove(named);
            scratch.close();
        }
    }
}
