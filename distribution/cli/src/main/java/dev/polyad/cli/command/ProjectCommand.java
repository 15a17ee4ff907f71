package dev.polyad.cli.command;

import dev.polyad.ProjectionRequest;
import dev.polyad.cli.console.JsonView;
import dev.polyad.data.ModelFile;
import dev.polyad.options.DataFiles;
import dev.polyad.options.FitInput;
import dev.polyad.options.ModelExport;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** {@code polyad project}. */
final class ProjectCommand extends Subcommand {
    ProjectCommand() {
        super("project", "Score new samples on a fitted model.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("MODEL.npz", "NEW")
                .examples("polyad project model.npz new.npy --out scores.npz")
                .option("out", "FILE.npz", "Save the new samples' model, which export and report take.")
                .option("report", "REPORT.html", "Write its report.")
                .option("mode", "N", "The mode of the samples, counted from 0 (default: the family's usual one).")
                .flag("interpolate", "Interpolate along a numeric axis that differs from the model's.");
        DataFiles.declareFamily(usage);
        FitInput.declareCells(usage);
        usage.formatParameters(Format.Ability.READ_DATA);
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        ModelFile model = files.model(Path.of(call.operand(0)));
        FitInput input = new FitInput(call, files, call.operand(1), model.family());
        Optional<Path> out = call.path("out").map(path -> files.output(path, Format.Ability.WRITE_MODEL));
        Optional<Path> report = call.path("report").map(path -> files.output(path, Format.Ability.WRITE_FINDINGS));
        files.check();
        ProjectionRequest request =
                call.integer("mode").map(ProjectionRequest.defaults()::mode).orElseGet(ProjectionRequest::defaults);

        ModelFile scored = call.polyad()
                .project(model, input.readFor(model), call.flag("interpolate") ? request.interpolated() : request);
        out.ifPresent(path -> call.polyad().save(scored, path));
        report.ifPresent(path -> ModelExport.write(call.polyad(), scored, path));
        Shape shape = call.polyad().model(scored).shape();
        Map<String, String> facts = new LinkedHashMap<>(Map.of("shape", shape.toString()));
        out.ifPresent(path -> facts.put("model file", path.toString()));
        report.ifPresent(path -> facts.put("report", path.toString()));
        call.print(
                JsonView.object(
                        "family",
                        scored.family(),
                        "shape",
                        shape.sizes(),
                        "files",
                        files.outputs().list().stream().map(Path::toString).toList()),
                facts,
                scored.findings());
    }
}
