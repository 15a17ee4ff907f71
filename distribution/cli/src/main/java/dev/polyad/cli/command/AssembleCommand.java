package dev.polyad.cli.command;

import dev.polyad.InvalidInputException;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.install.Assembly;
import dev.polyad.data.Findings;
import dev.polyad.options.MissingModules;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** {@code polyad assemble}. */
final class AssembleCommand extends Subcommand {
    AssembleCommand() {
        super("assemble", "Write a movable distribution with only the modules that you name.");
    }

    @Override
    void declare(Usage usage) {
        usage.examples(
                        "polyad assemble --modules cp,hooi,io --out small",
                        "polyad assemble --modules cp,io,report --runtime --out lab.zip")
                .option(
                        "modules",
                        "NAME,...",
                        "Any that 'polyad plugins' lists, such as cp for module-cp. Each brings those that it needs.")
                .option("out", "DIR", "A new or empty folder, or a new .zip or .tar.gz.")
                .flag("osgi", "Add Felix and bin/polyad-osgi.")
                .flag("runtime", "Add a Java runtime for this system, made with jlink.");
    }

    @Override
    void run(Call call) throws IOException {
        List<String> modules = List.of(
                call.text("modules").orElseThrow(() -> call.missing("modules")).split(",", -1));
        Path out = call.path("out").orElseThrow(() -> call.missing("out"));
        String home = System.getProperty("polyad.home");
        if (home == null) {
            throw new InvalidInputException("assemble copies from a distribution, so it must be run by its launcher");
        }
        Assembly assembly =
                new Assembly(Path.of(home), call.polyad().registry(), modules, call.flag("osgi"), call.flag("runtime"));
        long bytes = assembly.writeTo(out);
        Findings.Builder findings = Findings.builder().metric("megabytes", Math.rint(bytes / 1e4) / 100);
        List<String> savers = call.polyad().registry().all(Format.class).stream()
                .filter(format -> format.abilities().contains(Format.Ability.WRITE_MODEL))
                .map(Format::module)
                .distinct()
                .toList();
        if (!savers.isEmpty() && savers.stream().noneMatch(assembly::holds)) {
            findings.warn("Without the module " + MissingModules.shortName(savers.get(0))
                    + ", this distribution reads and writes no data files.");
        }
        Map<String, String> versions = PluginsCommand.modules(call.polyad().registry());
        versions.keySet().removeIf(module -> !assembly.holds(module));
        call.print(
                JsonView.object("files", List.of(out.toString()), "modules", versions),
                Map.of("wrote", out + " (" + String.join(", ", assembly.modules()) + ")"),
                findings.build());
    }
}
