package dev.polyad.storage;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A file that is being read or written, so that a host can show how far that has come. */
public final class Transfer {
    private static final Queue<Transfer> RUNNING = new ConcurrentLinkedQueue<>();
    private static final ThreadLocal<Transfer> CURRENT = new ThreadLocal<>();
    private static final long MEGABYTE = 1_000_000;

    private final String action;
    private final @Nullable Path growing;
    private final long size;
    private final long began = System.nanoTime();
    private final AtomicLong bytesRead = new AtomicLong();

    /** The reading or writing itself. */
    public interface Work<T> {
        /** Does it. */
        T run() throws IOException;
    }

    private Transfer(String action, @Nullable Path growing, long size) {
        this.action = action;
        this.growing = growing;
        this.size = size;
    }

    /** The reading of a file of so many bytes, or of 0 if that is not known. */
    public static Transfer reading(Path named, long size) {
        return new Transfer("reading " + named.getFileName(), null, size);
    }

    static Transfer writing(Path named, Path growing) {
        return new Transfer("writing " + named.getFileName(), growing, 0);
    }

    /** Counts as running while this thread does the work. */
    public <T> T during(Work<T> work) throws IOException {
        Transfer outer = CURRENT.get();
        CURRENT.set(this);
        RUNNING.add(this);
        try {
            return work.run();
        } finally {
            RUNNING.remove(this);
            CURRENT.set(outer);
        }
    }

    /** Takes counts of bytes, from any thread, for the file that this thread is reading. */
    public static LongConsumer counter() {
        Transfer current = CURRENT.get();
        return current == null ? bytes -> {} : current.bytesRead::addAndGet;
    }

    /** A stream whose bytes count towards the file that this thread is reading. */
    public static InputStream counted(InputStream stream) {
        LongConsumer counter = counter();
        return new FilterInputStream(stream) {
            @Override
            public int read(byte[] bytes, int at, int wanted) throws IOException {
                int count = super.read(bytes, at, wanted);
                counter.accept(Math.max(0, count));
                return count;
            }
        };
    }

    /** A line on the oldest transfer of this process, if it has taken this long. */
    public static Optional<String> status(Duration least) {
        return Optional.ofNullable(RUNNING.peek())
                .filter(transfer -> System.nanoTime() - transfer.began >= least.toNanos())
                .map(Transfer::status);
    }

    /** Text files are read more than once, so the count may exceed the file's size. */
    private String status() {
        long done = growing == null ? bytesRead.get() : sizeOrZero(growing);
        String amount = size == 0
                ? done / MEGABYTE + " MB"
                : (done >= size ? "pass " + (done / size + 1) + ", " : "") + 100 * (done % size) / size + "% of "
                        + size / MEGABYTE + " MB";
        return action + ": " + amount + ", "
                + Duration.ofNanos(System.nanoTime() - began).toSeconds() + " s";
    }

    private static long sizeOrZero(Path file) {
        try {
            return Files.size(file);
        } catch (IOException notYetOrNoLonger) {
            return 0;
        }
    }
}
