package dev.polyad.cli.console;

import dev.polyad.storage.Transfer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Shows on the terminal how far a long read or write has come. */
public final class TransferLine {
    private static final Duration LONG = Duration.ofMillis(500);
    private static final long INTERVAL_NANOS = 200_000_000;

    private TransferLine() {}

    /** Watches for the rest of the process, if the terminal is interactive. */
    public static void watch(Terminal terminal) {
        if (terminal.interactive()) {
            Thread thread = new Thread(() -> show(terminal), "polyad-transfers");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static void show(Terminal terminal) {
        boolean shown = false;
        while (true) {
            LockSupport.parkNanos(INTERVAL_NANOS);
            // Under the lock, so that no stale line follows the start of the result.
            synchronized (terminal) {
                Optional<String> line = Transfer.status(LONG);
                if (shown || line.isPresent()) {
                    terminal.status(line.orElse(""));
                }
                shown = line.isPresent();
            }
        }
    }
}
