package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.TextView;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Model;
import dev.polyad.options.DataFiles;
import dev.polyad.options.FitInput;
import dev.polyad.options.FitJob;
import dev.polyad.options.Usage;
import dev.polyad.spi.ModelFamily;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code polyad fit}. */
final class FitCommand extends Subcommand {

    FitCommand() {
        super("fit", "Fit a model to a file or a folder of data.");
    }

    @Override
    void declare(Usage usage) {
        usage.examples(
                "polyad fit cp example:fluorescence --rank 3 --nonneg",
                "polyad fit cp data.mat --var X --rank 3 --out model.npz --report report.html",
                "polyad fit cp data.npy --rank 4 --solver als --constraint 1=unimodal --starts 10 --json",
                "polyad fit tucker data.npy --rank 5,3,4",
                "polyad fit tucker --help    (adds that family's rank, options and solvers)");
        FitJob.declare(usage);
    }

    @Override
    boolean fits() {
        return true;
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        FitJob job = new FitJob(call, files);
        WrittenFiles written = new WrittenFiles(files.outputs().list(), List.of());
        FitJob.Outcome outcome = job.run(call::monitored, call.interruption()::requested);
        call.print(
                call.flag("json") ? fields(outcome.result(), written.list()) : Map.of(),
                call.flag("json") ? Map.of() : facts(call, outcome.result()),
                outcome.findings());
    }

    private static Map<String, String> facts(Call call, FitResult<Model> result) {
        FitRequest<Model> request = result.request();
        ModelFamily family = call.polyad().family(request.family());
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put(
                "model",
                (result.model() instanceof ComplexModel
                                        && family.complexFormOf().isEmpty()
                                ? "complex "
                                : "")
                        + family.title()
                        + (request.rank().isSpecified() ? " of rank " + request.rank() : ""));
        facts.put("shape", result.data().shape().toString());
        // Where the family fills the gaps, it reports their number itself.
        if (FitJob.isInMemory(result.data()) && !result.findings().metrics().containsKey(ModelFamily.MISSING_CELLS)) {
            facts.put(
                    "missing cells",
                    Long.toString(FitInput.missingCells(result.data().tensor())));
        }
        facts.put("solver", request.solver().toString());
        facts.put("relative error", TextView.number(result.relativeError()));
        facts.put(
                "converged",
                (result.converged() ? "yes (" : "no (") + result.stopReason().id() + ")");
        facts.put("iterations", Integer.toString(result.iterations()));
        facts.put("starts", Integer.toString(result.starts().size()));
        facts.put("seconds", TextView.number(Math.rint(result.seconds() * 1000) / 1000));
        if (!FitJob.asksForDiagnosis(call)) {
            facts.put("diagnostics", "not run (see --diagnose)");
        }
        call.text("out").ifPresent(path -> facts.put("model file", path));
        call.text("report").ifPresent(path -> facts.put("report", path));
        return facts;
    }

    private static Map<String, Object> fields(FitResult<Model> result, List<String> files) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("family", result.request().family());
        fields.put("rank", result.request().rank().toString());
        fields.put("solver", result.request().solver().id());
        fields.put("shape", result.data().shape().sizes());
        fields.put("iterations", result.iterations());
        fields.put("converged", result.converged());
        fields.put("stopReason", result.stopReason().id());
        fields.put("relativeError", result.relativeError());
        fields.put("seconds", result.seconds());
        fields.put("kernel", result.kernel());
        fields.put("files", files);
        fields.put("settings", result.settings());
        fields.put("starts", result.starts().stream().map(FitCommand::fields).toList());
        fields.put("history", result.history().stream().map(FitCommand::fields).toList());
        return fields;
    }

    private static Map<String, Object> fields(FitResult.Start start) {
        return JsonView.object(
                "seed", start.seed(),
                "relativeError", start.relativeError(),
                "iterations", start.iterations(),
                "stopReason", start.stopReason().id());
    }

    private static Map<String, Object> fields(Progress step) {
        return JsonView.object(
                "iteration", step.iteration(), "relativeError", step.relativeError(), "seconds", step.seconds());
    }
}
