package dev.polyad.osgi.internal.shell;

import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.options.Arguments;
import dev.polyad.options.DataFiles;
import dev.polyad.options.FitJob;
import dev.polyad.options.Usage;
import dev.polyad.spi.Plugin;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** The commands {@code polyad:list} and {@code polyad:fit}. Gogo finds them by name; the launcher calls the function. */
public final class Commands implements ToIntFunction<String[]> {
    private final Polyad polyad;
    private final Function<Plugin, Optional<String>> origin;

    /** Commands on one Polyad; {@code origin} names a plugin's bundle. */
    public Commands(Polyad polyad, Function<Plugin, Optional<String>> origin) {
        this.polyad = polyad;
        this.origin = origin;
    }

    /** Prints the plugins in use with their bundles, then what could not be loaded. */
    public void list() {
        for (Class<? extends Plugin> kind : Registry.kinds()) {
            for (Plugin plugin : polyad.registry().all(kind)) {
                String name = (plugin.family() + " " + plugin.id()).strip();
                String bundle = origin.apply(plugin).orElseGet(() -> plugin.module() + " " + plugin.version());
                System.out.printf("%-13s %-26s %s%n", Registry.label(kind), name, bundle);
            }
        }
        polyad.registry().failures().forEach(failure -> System.out.println("failed: " + failure));
    }

    /** Fits a model to a file, prints how it went, and saves what was asked for. */
    public void fit(String... words) throws IOException {
        Usage usage = new Usage("polyad:fit", polyad);
        FitJob.declare(usage);
        Arguments call = usage.flag("debug", "Print the stack trace of a failure.")
                .parse(words.length == 0 ? List.of("--help") : List.of(words));
        if (call.asksForHelp()) {
            System.out.println(usage.plainHelp());
            return;
        }
        FitJob.Outcome outcome;
        try (DataFiles files = new DataFiles(call)) {
            outcome = new FitJob(call, files).run(request -> request, Thread.currentThread()::isInterrupted);
        }
        FitResult<Model> result = outcome.result();
        Findings findings = outcome.findings();
        System.out.printf(
                Locale.ROOT,
                "relative error %.6g after %d iterations (%s), %.2f s, %s kernel%n",
                result.relativeError(),
                result.iterations(),
                result.stopReason().id(),
                result.seconds(),
                result.kernel());
        findings.metricsByImportance()
                .forEach(metric -> System.out.printf(Locale.ROOT, "%s %.6g%n", metric, findings.metric(metric.name())));
        findings.notes().forEach(System.out::println);
        findings.warnings().forEach(warning -> System.err.println("warning: " + warning));
    }

    /** Runs one command without a shell, and returns the exit code. */
    @Override
    public int applyAsInt(String[] words) {
        try {
            if (words[0].equals("fit")) {
                fit(Arrays.copyOfRange(words, 1, words.length));
            } else if (words[0].equals("list") && words.length == 1) {
                list();
            } else {
                throw new InvalidInputException(
                        "unknown command '" + String.join(" ", words) + "'; available: list, fit");
            }
            return 0;
        } catch (InvalidInputException | InvalidPathException | PluginException | IOException e) {
            System.err.println("polyad-osgi: " + e.getMessage());
            if (Arrays.asList(words).contains("--debug")) {
                e.printStackTrace(System.err);
            }
            return e instanceof PluginException || e instanceof IOException ? 1 : 2;
        }
    }
}
