package dev.polyad.cli.command;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.options.DataFiles;
import dev.polyad.options.ModelExport;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** {@code polyad report} and {@code polyad export}: a saved model's tables, in the format of the output's extension. */
final class ExportCommand extends Subcommand {
    private final String defaultExtension;

    private ExportCommand(String name, String summary, String defaultExtension) {
        super(name, summary);
        this.defaultExtension = defaultExtension;
    }

    static ExportCommand report() {
        return new ExportCommand("report", "Write a saved model's report as one HTML page.", ".html");
    }

    static ExportCommand export() {
        return new ExportCommand("export", "Write a saved model with its labels as CSV, xlsx or MAT.", ".xlsx");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("MODEL.npz", "[OUT]")
                .examples("polyad " + name() + " model.npz results" + defaultExtension)
                .option("out", "FILE", "The same as OUT (default: the model's name with " + defaultExtension + ").");
        DataFiles.declareFamily(usage);
    }

    @Override
    void run(Call call) throws IOException {
        boolean named = call.operands().size() > 1;
        if (named && call.has("out")) {
            throw new InvalidInputException("the output is named twice, as an argument and with --out");
        }
        Path out = Path.of(
                named
                        ? call.operand(1)
                        : call.text("out").orElse(call.operand(0).replaceFirst("\\.\\w+$", "") + defaultExtension));
        DataFiles files = call.files();
        ModelFile model = files.model(Path.of(call.operand(0)));
        files.output(out, Format.Ability.WRITE_FINDINGS);
        files.check();
        boolean defaulted = !named && !call.has("out");
        if (defaulted
                && Files.exists(out)
                && call.polyad()
                        .writerOf(out, Format.Ability.WRITE_FINDINGS)
                        .abilities()
                        .contains(Format.Ability.READ_DATA)
                && !files.outputs().isExport(out)) {
            throw new InvalidInputException(out + " exists and is not an export as Polyad wrote it; name the output,"
                    + " as in 'polyad " + name() + " " + call.operand(0) + " results.xlsx'");
        }
        ModelExport.write(call.polyad(), model, out);
        call.print(Map.of("files", List.of(out.toString())), Map.of("wrote", out.toString()), Findings.none());
    }
}
