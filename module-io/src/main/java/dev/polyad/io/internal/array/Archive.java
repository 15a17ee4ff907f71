package dev.polyad.io.internal.array;

import dev.polyad.InvalidInputException;
import dev.polyad.storage.Transfer;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A zip file whose entries are held to their stated sizes and checksums. */
public final class Archive implements Closeable {
    private static final LocalDateTime OWN_DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

    private final ZipFile zip;
    private final long length;

    /** Opens a file. */
    public Archive(Path path) throws IOException {
        length = Files.size(path);
        try {
            zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
        } catch (ZipException | EOFException e) {
            throw new InvalidInputException("the file is truncated or is no zip archive (" + e.getMessage() + ")", e);
        }
    }

    /** Whether a file starts as a zip archive does. */
    public static boolean isZip(byte[] head) {
        return head.length > 3 && head[0] == 'P' && head[1] == 'K' && head[2] < 8 && head[3] == head[2] + 1;
    }

    /** Starts an archive. */
    public static ZipOutputStream create(Path path) throws IOException {
        return new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(path)));
    }

    /** An entry with a fixed date, so that the same content gives the same bytes. */
    public static ZipEntry entry(String name) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(OWN_DATE);
        return entry;
    }

    /** Whether an entry has the date that {@link #entry} gives. */
    public boolean hasOwnDate(String name) {
        return OWN_DATE.equals(require(name).getTimeLocal());
    }

    /** The names of the entries. */
    public List<String> names() {
        try {
            return zip.stream().map(ZipEntry::getName).toList();
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException("the archive's list of entries is damaged", e);
        }
    }

    /** An entry's length once expanded. */
    public long size(String name) {
        return require(name).getSize();
    }

    private ZipEntry require(String name) {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw new InvalidInputException("the archive has no entry '" + name + "'");
        }
        Limits.requireExpansion(Math.min(length, entry.getCompressedSize()), entry.getSize(), "'" + name + "'");
        return entry;
    }

    /** An entry's bytes. Reading the last of them verifies the checksum. */
    public InputStream open(String name) throws IOException {
        ZipEntry entry = require(name);
        LongConsumer progress = Transfer.counter();
        double storedShare = (double) entry.getCompressedSize() / Math.max(1, entry.getSize());
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            private long left = entry.getSize();

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] bytes, int at, int wanted) throws IOException {
                int count = super.read(bytes, at, wanted);
                left -= Math.max(0, count);
                progress.accept((long) (storedShare * Math.max(0, count)));
                if (left == 0 ? getChecksum().getValue() != entry.getCrc() : left < 0 || count < 0) {
                    throw new InvalidInputException("'" + name + "' is damaged: its size or checksum is wrong");
                }
                return count;
            }
        };
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
