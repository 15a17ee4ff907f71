package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.Rank;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.TextView;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Residuals;
import dev.polyad.model.Model;
import dev.polyad.spi.Format;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code polyad fit}. */
final class FitCommand extends Subcommand {
    private static final double CHECKPOINT_SECONDS = 30;
    private static final long FEW_CELLS = 2_000_000;

    FitCommand() {
        super("fit", "Fit a model to a file or a folder of data.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("FAMILY", "INPUT")
                .examples(
                        "polyad fit cp example:fluorescence --rank 3 --nonneg",
                        "polyad fit cp data.mat --var X --rank 3 --out model.npz --report report.html",
                        "polyad fit cp data.npy --rank 4 --solver als --constraint 1=unimodal --starts 10 --json",
                        "polyad fit tucker data.npy --rank 5,3,4",
                        "polyad fit tucker --help    (lists the solvers of one family only)")
                .option("rank", "R", "cp, sopd, receptor: 3; tucker: 5,3,4; btd: 2x2x1,3x3x1, one entry per term.")
                .option("out", "MODEL.npz", "Save the model. After Ctrl-C it is the best one so far.")
                .option("report", "REPORT.html", "Write a report, with the diagnostics.")
                .flag("diagnose", "Check the model, as by core consistency and split halves. This may fit again.")
                .flag("no-diagnose", "Leave the diagnostics out of the report.")
                .option("checkpoint", "FILE.npz", "Save the state of the fit at intervals.")
                .option("checkpoint-every", "SECONDS", "The least time between checkpoints (default 30).")
                .option("resume", "FILE.npz", "Go on from a checkpoint of the same data and options.");
        FitOptions.declare(usage);
        FitInput.declare(usage);
        usage.formatParameters(Format.Ability.READ_DATA).listing(FitOptions.KINDS);
    }

    @Override
    void run(Call call) throws IOException {
        if (call.flag("diagnose") && call.flag("no-diagnose")) {
            throw new InvalidInputException("--diagnose and --no-diagnose contradict each other");
        }
        if (call.has("groups") && !asksForDiagnosis(call)) {
            throw new InvalidInputException("--groups has no effect without --diagnose or --report");
        }
        Polyad polyad = call.polyad();
        DataFiles files = new DataFiles(call);
        FitRequest<Model> request = FitOptions.request(
                call, files, call.text("rank").map(Rank::parse).orElseGet(Rank::unspecified));
        FitInput input = new FitInput(call, files, call.operand(1));
        Optional<Path> out = call.path("out").map(path -> files.output(path, Format.Ability.WRITE_MODEL));
        Optional<Path> report = call.path("report").map(path -> files.output(path, Format.Ability.WRITE_FINDINGS));
        request = withCheckpoints(call, files, request);
        files.check();
        if (call.flag("diagnose") && input.staysOnDisk()) {
            throw new InvalidInputException("--diagnose needs the data in this process, but " + call.operand(1)
                    + " stays on disk for the workers; leave it out, or load the data with --format npy");
        }

        WrittenFiles written = files.watch();
        Dataset data = input.read();
        FitResult<Model> result = polyad.fit(data, call.monitored(request));
        Findings checks = diagnose(call, result);
        if (out.isPresent() || report.isPresent()) {
            ModelFile file =
                    polyad.toFile(result).withFindings(residuals(call, result)).withFindings(checks);
            out.ifPresent(path -> polyad.save(file, path));
            report.ifPresent(path -> ExportCommand.write(polyad, file, path));
        }
        if (request.checkpoint().isPresent()
                && !call.has("checkpoint")
                && !call.interruption().requested()) {
            Files.deleteIfExists(request.checkpoint().get());
        }
        call.print(
                call.flag("json") ? fields(result, written.list()) : Map.of(),
                call.flag("json") ? Map.of() : facts(call, result),
                Findings.builder().addAll(result.findings()).addAll(checks).build());
    }

    /** A fit on workers keeps a checkpoint beside its output unasked, since any one of them may fail. */
    private static FitRequest<Model> withCheckpoints(Call call, DataFiles files, FitRequest<Model> base) {
        FitRequest<Model> request = base;
        Optional<Path> checkpoint = call.path("checkpoint")
                .or(() -> call.text("out")
                        .filter(out -> call.has("workers"))
                        .map(out -> Path.of(out.replaceFirst("(?i)\\.npz$", "") + ".checkpoint.npz")));
        if (checkpoint.isPresent()) {
            request = request.checkpoint(
                    files.output(checkpoint.get(), Format.Ability.WRITE_MODEL),
                    call.real("checkpoint-every").orElse(CHECKPOINT_SECONDS));
        } else if (call.has("checkpoint-every")) {
            throw new InvalidInputException("--checkpoint-every needs --checkpoint");
        }
        Optional<ModelFile> saved = call.path("resume").map(call.polyad()::open);
        if (saved.isPresent()) {
            request = request.resumeFrom(saved.get());
            request = request.rank().isSpecified() ? request : request.rank(FitOptions.savedRank(saved.get()));
        }
        return request;
    }

    private static boolean asksForDiagnosis(Call call) {
        return call.flag("diagnose") || (call.has("report") && !call.flag("no-diagnose"));
    }

    /** The model is worth more than its diagnostics, so their failure is only a warning. */
    private static Findings diagnose(Call call, FitResult<Model> result) {
        if (!asksForDiagnosis(call)) {
            return Findings.none();
        }
        String obstacle = "the command was interrupted";
        if (!isInMemory(result.data())) {
            obstacle = "the data are not in this process";
        } else if (!call.interruption().requested()) {
            try {
                Findings findings = call.polyad().diagnose(result);
                if (!call.interruption().requested()) {
                    return !call.has("groups") || findings.metrics().containsKey("splitHalf")
                            ? findings
                            : Findings.builder()
                                    .addAll(findings)
                                    .warn("--groups had no effect, since no split-half check was made of this model.")
                                    .build();
                }
            } catch (InvalidInputException | PluginException | OutOfMemoryError e) {
                obstacle = String.valueOf(e.getMessage());
            }
        }
        return Findings.builder()
                .warn("The diagnostics are left out: " + obstacle + ".")
                .build();
    }

    /** They take a pass over the data, so a model file gets them unasked only where that is not felt. */
    private static Findings residuals(Call call, FitResult<Model> result) {
        Findings.Builder findings = Findings.builder();
        if (call.has("report") || call.flag("diagnose") || result.data().shape().cells() <= FEW_CELLS) {
            Residuals.bySlice(result).forEach(findings::table);
        }
        return findings.build();
    }

    private static boolean isInMemory(Dataset data) {
        return data.tensor() instanceof DenseTensor || data.tensor() instanceof SparseTensor;
    }

    private static Map<String, String> facts(Call call, FitResult<Model> result) {
        FitRequest<Model> request = result.request();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("model", request.family() + (request.rank().isSpecified() ? " of rank " + request.rank() : ""));
        facts.put("shape", result.data().shape().toString());
        if (isInMemory(result.data())) {
            facts.put(
                    "missing cells", Long.toString(FitInput.count(result.data().tensor(), Double::isNaN)));
        }
        facts.put("solver", request.solver().toString());
        facts.put("relative error", TextView.number(result.relativeError()));
        facts.put(
                "converged",
                (result.converged() ? "yes (" : "no (") + result.stopReason().id() + ")");
        facts.put("iterations", Integer.toString(result.iterations()));
        facts.put("starts", Integer.toString(result.starts().size()));
        facts.put("seconds", TextView.number(Math.rint(result.seconds() * 1000) / 1000));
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
