package dev.polyad.cli.console;

import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Standard output for results and standard error for the rest, both in UTF-8 whatever the locale. */
public final class Terminal {
    private static final int STATUS_WIDTH = 79;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean interactive;
    private int statusLength;

    /** Shows a status line only if standard error is {@code interactive}. */
    public Terminal(OutputStream out, OutputStream err, boolean interactive) {
        this.out = new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        this.err = new PrintWriter(new OutputStreamWriter(err, StandardCharsets.UTF_8), true);
        this.interactive = interactive;
    }

    /** Text with each character that could steer a terminal written as an escape. */
    static String escaped(String text) {
        StringBuilder safe = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
            if (Character.isISOControl(c) || reorders) {
                safe.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    /** Prints one line of the result. */
    public void print(String line) {
        out().println(escaped(line));
    }

    /** Standard output, for text that is already safe. */
    public PrintWriter out() {
        status("");
        return out;
    }

    /** Prints a warning. */
    public void warn(String message) {
        remark("warning: " + message);
    }

    /** Prints why the command failed. */
    public void error(String message) {
        remark("polyad: " + message);
    }

    /** Prints a line to standard error, after any result so far. */
    public void remark(String line) {
        out().flush();
        err.println(escaped(line));
    }

    /** Prints what a bug report needs. */
    public void trace(Throwable failure) {

        failure.printStackTrace(err);
    }

    /** Whether someone is watching standard error. */
    boolean interactive() {
        return interactive;
    }

    /** Replaces the status line; empty text clears it. */
    synchronized void status(String text) {
        if (interactive && (statusLength > 0 || !text.isEmpty())) {
            String line = escaped(text);
            line = line.substring(0, Math.min(line.length(), STATUS_WIDTH));
            err.print("\r" + line + " ".repeat(Math.max(0, statusLength - line.length())) + "\r");
            err.flush();
            statusLength = line.length();
        }
    }

    /** Flushes standard output, and returns whether everything could be written. */
    public boolean flush() {
        return !out().checkError();
    }
}
