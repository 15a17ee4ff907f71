package dev.polyad.cli;

import dev.polyad.cli.console.Interruption;
import dev.polyad.cli.console.Terminal;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;

/** The entry point of the command line. */
public final class Main {
    private Main() {}

    /** Runs one command and ends the process. */
    public static void main(String[] args) {
        // Every option is read as text, so picocli need not look up its converters by reflection.
        System.setProperty("picocli.converters.excludes", "java.*");
        Terminal terminal = new Terminal(
                new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)),
                System.err,
                Boolean.getBoolean("polyad.terminal"));
        Interruption interruption = new Interruption();
        interruption.exitAfter(() -> new Dispatcher(terminal, interruption).run(args));
    }

    /** Runs one command within this process, and returns its exit status. */
    public static int run(OutputStream out, OutputStream err, String... args) {
        return new Dispatcher(new Terminal(out, err, false), new Interruption()).run(args);
    }
}
