package dev.polyad.cli;

import dev.polyad.cli.console.Interruption;
import dev.polyad.cli.console.Terminal;
import dev.polyad.cli.console.TransferLine;
import dev.polyad.cli.install.BoundsChecks;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.List;

/** The entry point of the command line. */
public final class Main {
    private Main() {}

    /** Runs one command and ends the process. */
    public static void main(String[] args) {

        Terminal terminal = new Terminal(
                new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), System.err, isWatched());
        if (!List.of(args).contains("--help")) {
            VectorModule.load();
        }
        TransferLine.watch(terminal);
        Interruption interruption = new Interruption();
        interruption.exitAfter(
                () -> new Dispatcher(terminal, interruption, BoundsChecks::dropIfAllCodeIsOwn).run(args));
    }

    /** Whether standard error is a terminal. Java cannot tell that by itself, so the Unix launcher sets a property. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isWatched() {
        String told = System.getProperty("polyad.terminal");
        return told == null ? System.console() != null : Boolean.parseBoolean(told);
    }

    /** Runs one command within this process, and returns its exit status. */
    public static int run(OutputStream out, OutputStream err, String... args) {
        return new Dispatcher(new Terminal(out, err, false), new Interruption(), () -> {}).run(args);
    }
}
