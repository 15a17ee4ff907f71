package dev.polyad.cli;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.cli.command.Commands;
import dev.polyad.cli.console.Interruption;
import dev.polyad.cli.console.Terminal;
import dev.polyad.cli.install.PluginFolders;
import dev.polyad.storage.FullDiskException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads the plugins, runs the command, and turns each failure into one message and an exit status. */
final class Dispatcher {
    private static final int FAILURE = 1;
    private static final int BAD_INPUT = 2;
    private static final String PLUGINS = "--plugins";

    private final Terminal terminal;
    private final Interruption interruption;

    private final Runnable withoutDroppedInPlugins;

    /** The last argument runs before the command, unless any jar was dropped in. */
    Dispatcher(Terminal terminal, Interruption interruption, Runnable withoutDroppedInPlugins) {
        this.withoutDroppedInPlugins = withoutDroppedInPlugins;
        this.terminal = terminal;
        this.interruption = interruption;
    }

    int run(String... args) {
        try (Polyad polyad = Polyad.load();
                PluginFolders folders = new PluginFolders(polyad.registry())) {
            Path standard = Path.of(System.getProperty("polyad.plugins", ""));
            if (!standard.toString().isEmpty() && Files.isDirectory(standard)) {
                folders.load(standard);
            }
            List<String> words = loadNamedFolders(args, folders);
            if (folders.isEmpty()) {
                withoutDroppedInPlugins.run();
            }
            Commands commands = new Commands(polyad, terminal, interruption);
            polyad.registry().failures().forEach(terminal::warn);
            commands.run(words);
            return terminal.flush() ? 0 : fail(FAILURE, "the result could not be written to standard output");
        } catch (IOException | RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
            boolean debug = List.of(args).contains("--" + Commands.DEBUG);
            boolean badInput = e instanceof InvalidInputException || e instanceof InvalidPathException;
            int status = fail(
                    badInput ? BAD_INPUT : FAILURE,
                    badInput ? e.getMessage() : explain(e, debug ? "" : "; --debug prints the trace"));
            if (debug) {
                terminal.trace(e);
            }
            return status;
        }
    }

    private static String explain(Throwable failure, String advice) {
        if (failure instanceof OutOfMemoryError) {
            return "out of memory: the Java heap is limited to "
                    + Runtime.getRuntime().maxMemory() / 1_000_000
                    + " MB; lower the rank, or raise the limit as in POLYAD_JAVA_OPTS=-Xmx32g";
        } else if (failure instanceof PluginException) {
            return failure.getMessage() + (failure.getCause() == null ? "" : advice);
        } else if (failure instanceof FullDiskException) {
            return String.valueOf(failure.getMessage());
        } else if (failure instanceof UncheckedIOException) {
            return String.valueOf(failure.getCause());
        }
        return failure instanceof IOException
                ? failure.toString()
                : "unexpected failure in Polyad or a plugin: " + failure + advice;
    }

    /** Returns the other words. Plugins add commands and options, so they are loaded before anything is parsed. */
    private List<String> loadNamedFolders(String[] args, PluginFolders folders) throws IOException {
        List<String> words = new ArrayList<>();
        Iterator<String> rest = List.of(args).iterator();
        while (rest.hasNext()) {
            String word = rest.next();
            if (word.equals("--")) {
                words.add(word);
                rest.forEachRemaining(words::add);
            } else if (word.startsWith(PLUGINS + "=")) {
                loadNamed(Path.of(word.substring(PLUGINS.length() + 1)), folders);
            } else if (!word.equals(PLUGINS)) {
                words.add(word);
            } else if (rest.hasNext()) {
                loadNamed(Path.of(rest.next()), folders);
            } else {
                throw new InvalidInputException(PLUGINS + " needs a folder");
            }
        }
        return words;
    }

    private void loadNamed(Path folder, PluginFolders folders) throws IOException {
        if (!folders.load(folder)) {
            terminal.warn(folder + " holds no jar, so no plugin was loaded from it.");
        }
    }

    private int fail(int status, @Nullable String message) {
        terminal.error(interruption.aborted() ? "interrupted" : String.valueOf(message));
        return status;
    }
}
