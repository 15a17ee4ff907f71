package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.model.Model;
import dev.polyad.spi.Command;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs a {@link Command} plugin, with an option for each of its parameters. */
final class PluginCommand extends Subcommand {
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
            if (usage.spec().findOption("--" + parameter.name()) == null) {
                usage.parameter(parameter, Catalogue.explain(parameter));
            }
        }
    }

    @Override
    void run(Call call) throws IOException {
        Map<String, String> typed = new LinkedHashMap<>();
        for (Parameter parameter : plugin.parameters()) {
            call.text(parameter.name()).ifPresent(value -> typed.put(parameter.name(), value));
        }
        call.print(plugin.run(new Invocation(call, Parameters.of(plugin, typed))));
    }

    private record Invocation(Call call, Parameters parameters) implements Command.Invocation {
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
                // Standard output holds the one object.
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
        public boolean cancelled() {
            call.interruption().waitForCommand();
            return call.interruption().requested();
        }
    }
}
