package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.cli.console.ProgressLine;
import dev.polyad.data.Findings;
import dev.polyad.engine.Blame;
import dev.polyad.model.Model;
import dev.polyad.options.Usage;
import dev.polyad.spi.Command;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs a {@link Command} plugin, with an option for each of its parameters. */
final class PluginCommand extends Subcommand {
    /** The options that may name a folder to write into. */
    private static final Set<String> OUTPUTS = Set.of("out", "truth");

    private final Command plugin;

    PluginCommand(Command plugin) {
        super(plugin.id(), plugin.description());
        this.plugin = plugin;
    }

    @Override
    void declare(Usage usage) {
        usage.operands(plugin.operands().toArray(String[]::new))
                .examples(plugin.examples().toArray(String[]::new));
        for (Parameter parameter : plugin.parameters()) {
            usage.parameter(parameter, "");
        }
    }

    @Override
    void run(Call call) throws IOException {
        Map<String, String> typed = new LinkedHashMap<>();
        for (Parameter parameter : plugin.parameters()) {
            call.valueOf(parameter).ifPresent(value -> typed.put(parameter.name(), value));
        }
        Invocation invocation = new Invocation(call, Parameters.of(plugin, typed), new ProgressLine(call.terminal()));
        WrittenFiles written = watch(invocation);
        Findings findings = Blame.work(call.polyad().registry(), plugin, () -> {
            try {
                return plugin.run(invocation);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        call.print(Map.of("files", written.list()), Map.of(), findings);
    }

    /** A plugin does not say what it writes, so every path that it is given is watched. */
    private WrittenFiles watch(Invocation invocation) throws IOException {
        List<Path> files = new ArrayList<>();
        List<Path> folders = new ArrayList<>();
        invocation.operands().forEach(operand -> asPath(operand).ifPresent(files::add));
        for (Parameter parameter : plugin.parameters()) {
            if (parameter.type() == Parameter.Type.PATH
                    && invocation.parameters().isGiven(parameter.name())) {
                Path path = invocation.parameters().path(parameter.name());
                files.add(path);
                if (OUTPUTS.contains(parameter.name())) {
                    folders.add(path);
                }
            }
        }
        return new WrittenFiles(files, folders);
    }

    private static Optional<Path> asPath(String operand) {
        try {
            return Optional.of(Path.of(operand));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private record Invocation(Call call, Parameters parameters, ProgressLine line) implements Command.Invocation {
        @Override
        public Polyad polyad() {
            return call.polyad();
        }

        @Override
        public List<String> operands() {
            return call.operands();
        }

        @Override
        public void print(String line) {
            if (call.flag("json")) {
                // With --json, standard output must hold nothing but the JSON object.
                call.terminal().remark(line);
            } else {
                call.terminal().print(line);
                call.terminal().flush();
            }
        }

        @Override
        public <M extends Model> FitRequest<M> monitored(FitRequest<M> request) {
            return call.monitored(request);
        }

        @Override
        public void progress(String stage, double share) {
            line.accept(stage, share);
        }

        @Override
        public boolean cancelled() {
            call.interruption().waitForCommand();
            return call.interruption().requested();
        }
    }
}
