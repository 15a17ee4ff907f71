package dev.polyad.storage;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A private, hidden folder for files that are not finished. Its process holds a lock in it, so that any later one can
 * tell an abandoned folder from a busy one, also from another container or machine.
 */
public final class ScratchFolder implements Closeable {
    private static final String PREFIX = ".polyad-";
    private static final String OWN = PREFIX + ProcessHandle.current().pid() + "-";
    /** A folder with no lock is abandoned once nothing in it has changed for this long. */
    private static final Duration IDLE = Duration.ofDays(1);

    private static final Set<ScratchFolder> OPEN = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private @Nullable FileChannel lock;

    private ScratchFolder(Path folder) {
        this.folder = folder;
    }

    /** Makes one, and removes those that dead processes have left beside it. */
    public static ScratchFolder in(Path parent) throws IOException {
        removeAbandoned(parent);
        ScratchFolder scratch = new ScratchFolder(Files.createTempDirectory(parent, OWN));
        OPEN.add(scratch);
        scratch.lock();
        return scratch;
    }

    private void lock() {
        try {
            lock = FileChannel.open(lockFile(folder), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            if (lock.tryLock() != null) {
                // Written after the lock is taken, so that an empty lock file means that it is not locked yet.
                lock.write(ByteBuffer.allocate(1));
            }
        } catch (IOException | UnsupportedOperationException e) {
            // On a file system without locks, an abandoned folder is known by its age.
        }
    }

    private static Path lockFile(Path folder) {
        return folder.resolve(String.valueOf(folder.getFileName()));
    }

    /** A place in the folder. */
    public Path resolve(String name) {
        return folder.resolve(name);
    }

    /** Removes every folder of this process. It is for a host that is about to exit in the middle of a write. */
    public static void removeAll() {
        for (ScratchFolder scratch : OPEN) {
            try {
                scratch.close();
            } catch (IOException e) {
                // The next write beside it removes it.
            }
        }
    }

    private static void removeAbandoned(Path parent) {
        try (DirectoryStream<Path> found = Files.newDirectoryStream(parent, PREFIX + "[0-9]*")) {
            found.forEach(ScratchFolder::removeIfAbandoned);
        } catch (IOException | DirectoryIteratorException e) {
            // A folder may take files and yet not be listed.
        }
    }

    private static void removeIfAbandoned(Path folder) {
        String name = String.valueOf(folder.getFileName());
        try {
            if (name.matches("\\.polyad-\\d+(-\\d+)?")
                    && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                    && OPEN.stream().noneMatch(own -> name.equals(String.valueOf(own.folder.getFileName())))
                    && isAbandoned(folder)) {
                delete(folder);
            }
        } catch (IOException | UncheckedIOException | OverlappingFileLockException e) {
            // It is another user's, or is in use, or someone else is removing it.
        }
    }

    private static boolean isAbandoned(Path folder) throws IOException {
        if (Files.isRegularFile(lockFile(folder), LinkOption.NOFOLLOW_LINKS) && Files.size(lockFile(folder)) > 0) {
            try (FileChannel file = FileChannel.open(lockFile(folder), StandardOpenOption.WRITE)) {
                return file.tryLock() != null;
            }
        }
        for (Path entry : entries(folder)) {
            if (Files.getLastModifiedTime(entry)
                    .toInstant()
                    .isAfter(Instant.now().minus(IDLE))) {
                return false;
            }
        }
        return true;
    }

    /** What is in a folder, before the folder itself. Links are not followed. */
    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.walk(folder)) {
            return entries.sorted(Comparator.reverseOrder()).toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static void delete(Path folder) throws IOException {
        for (Path entry : entries(folder)) {
            Files.deleteIfExists(entry);
        }
    }

    @Override
    public void close() throws IOException {
        if (OPEN.remove(this)) {
            if (lock != null) {
                lock.close();
            }
            try {
                delete(folder);
            } catch (IOException e) {
                // Once it is unlocked, another process may remove it at the same time.
                if (Files.exists(lockFile(folder))) {
                    throw e;
                }
            }
        }
    }
}
