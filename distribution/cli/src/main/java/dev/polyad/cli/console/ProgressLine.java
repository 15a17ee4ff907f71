package dev.polyad.cli.console;

import dev.polyad.Progress;
import java.util.function.Consumer;

/** Shows a fit's progress on one line of the terminal, a few times a second. */
public final class ProgressLine implements Consumer<Progress> {
    private static final long INTERVAL_NANOS = 200_000_000;

    private final Terminal terminal;
    private long shownAt = System.nanoTime();

    /** Shows nothing unless the terminal is interactive. */
    public ProgressLine(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(Progress progress) {
        if (terminal.interactive() && System.nanoTime() - shownAt >= INTERVAL_NANOS) {
            shownAt = System.nanoTime();
            terminal.status(describe(progress));
        }
    }

    static String describe(Progress progress) {
        String line = progress.stage() + ": iteration " + progress.iteration();
        if (!Double.isNaN(progress.relativeError())) {
            line += ", error " + TextView.number(progress.relativeError());
        }
        double left = progress.secondsLeft();
        return Double.isFinite(left) ? line + ", about " + duration(left) + " left" : line;
    }

    private static String duration(double seconds) {
        if (seconds < 90) {
            return Math.max(1, Math.round(seconds)) + " s";
        }
        return seconds < 90 * 60 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
    }
}
