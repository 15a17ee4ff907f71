package dev.polyad.io.internal.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Reads parts of one file side by side. */
public final class ReadingThreads {
    /** One thread's part. */
    public interface Part {
        /** Reads it. */
        void read(int thread) throws IOException;
    }

    private ReadingThreads() {}

    /** Runs so many parts, the first in this thread, and waits for all. */
    public static void run(int threads, Part part) throws IOException {
        List<FutureTask<Integer>> helpers = new ArrayList<>();
        for (int t = 1; t < threads; t++) {
            int thread = t;
            FutureTask<Integer> helper = new FutureTask<>(() -> {
                part.read(thread);
                return thread;
            });
            helpers.add(helper);
            new Thread(helper, "polyad-read").start();
        }
        part.read(0);
        try {
            for (FutureTask<Integer> helper : helpers) {
                helper.get();
            }
        } catch (ExecutionException e) {
            throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("reading was interrupted", e);
        }
    }
}
