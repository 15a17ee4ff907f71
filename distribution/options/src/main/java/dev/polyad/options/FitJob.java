package dev.polyad.options;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Residuals;
import dev.polyad.model.Model;
import dev.polyad.spi.Format;
import dev.polyad.storage.StoredValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** The command {@code fit}, but for its printing: reads the data, fits, diagnoses and saves. */
public final class FitJob {
    private static final long MOST_CELLS_FOR_RESIDUALS = 2_000_000;

    private final Arguments call;
    private final FitRequest<Model> request;
    private final FitInput input;
    private final Optional<Path> out;
    private final Optional<Path> report;

    /** A finished fit, and its findings with those of any diagnosis. */
    public record Outcome(FitResult<Model> result, Findings findings) {}

    /** Declares the operands and the options. */
    public static void declare(Usage usage) {
        RequestOptions.declareSingleFit(usage.operands("FAMILY", "INPUT"));
        usage.option("out", "MODEL.npz", "Save the model. After Ctrl-C it is the best one so far.")
                .option("report", "REPORT.html", "Write a report, with the diagnostics.")
                .flag("diagnose", "Check the model, as by core consistency and split halves. This may fit again.")
                .flag("no-diagnose", "Leave the diagnostics out of the report.")
                .rare("no-diagnose");
        RequestOptions.declare(usage);
        FitInput.declare(usage);
        usage.formatParameters(Format.Ability.READ_DATA).listing(RequestOptions.KINDS);
    }

    /** Checks the options and the files, before any is read. */
    public FitJob(Arguments call, DataFiles files) {
        this.call = call;
        if (call.flag("diagnose") && call.flag("no-diagnose")) {
            throw new InvalidInputException("--diagnose and --no-diagnose contradict each other");
        }
        if (call.has("groups") && !asksForDiagnosis(call)) {
            throw new InvalidInputException("--groups has no effect without --diagnose or --report");
        }
        out = call.path("out").map(path -> files.output(path, Format.Ability.WRITE_MODEL));
        report = call.path("report").map(path -> files.output(path, Format.Ability.WRITE_FINDINGS));
        // A fit on other processes keeps a checkpoint beside its output unasked, since any one of them may fail.
        Optional<Path> unasked = call.text("out")
                .filter(name -> RequestOptions.backendByOption(call)
                        .filter(backend -> !backend.isLocal())
                        .isPresent())
                .map(name -> Path.of(name.replaceFirst("(?i)\\.npz$", "") + ".checkpoint.npz"));
        request = RequestOptions.singleFit(call, files, call.operand(0), unasked);
        input = new FitInput(call, files, call.operand(1), request.family());
        files.check();
        if (call.flag("diagnose") && input.staysOnDisk()) {
            throw new InvalidInputException("--diagnose needs the data in this process, but " + call.operand(1)
                    + " stays on disk for the workers; leave it out, or load the data with --format npy");
        }
    }

    /**
     * Does the work.
     *
     * @param monitor connects the fit to the host's progress display and to its signal to stop
     * @param interrupted whether that signal has come
     */
    public Outcome run(UnaryOperator<FitRequest<Model>> monitor, BooleanSupplier interrupted) throws IOException {
        Polyad polyad = call.polyad();
        Dataset data = input.read();
        FitResult<Model> result = polyad.fit(data, monitor.apply(request));
        Optional<ModelFile> plain =
                out.isPresent() || report.isPresent() ? Optional.of(polyad.toFile(result)) : Optional.empty();
        // Saved now, since the diagnostics can take more memory than the fit did and get the process killed.
        boolean savedFirst = out.isPresent() && (report.isPresent() || call.flag("diagnose"));
        if (savedFirst) {
            polyad.save(plain.orElseThrow(), out.get());
        }
        Findings checks = diagnose(result, interrupted);
        if (plain.isPresent()) {
            Findings residuals = residuals(result);
            ModelFile file = plain.get().withFindings(residuals).withFindings(checks);
            checks = Findings.builder()
                    .addAll(checks)
                    .addAll(residuals.withTables(List.of()))
                    .build();
            out.ifPresent(path -> write(path, savedFirst, () -> polyad.save(file, path)));
            report.ifPresent(path -> write(path, savedFirst, () -> ModelExport.write(polyad, file, path)));
        }

        if (request.checkpoint().isPresent() && !call.has("checkpoint") && !interrupted.getAsBoolean()) {
            Files.deleteIfExists(request.checkpoint().get());
        }
        return new Outcome(
                result,
                Findings.builder().addAll(result.findings()).addAll(checks).build());
    }

    /** Writes a file. A failure says that the model is safe, if it is. */
    private void write(Path path, boolean saved, Runnable write) {
        String safe = saved ? "; the model itself is saved in " + out.orElseThrow() : "";
        try {
            write.run();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(e.getMessage() + safe, e);
        } catch (OutOfMemoryError e) {
            throw new PluginException(path + ": out of memory in writing the findings" + safe);
        }
    }

    /** Whether the options ask for the family's checks. */
    public static boolean asksForDiagnosis(Arguments call) {
        return call.flag("diagnose") || (call.has("report") && !call.flag("no-diagnose"));
    }

    /** Runs the diagnostics. A failure becomes a warning, so that the model is not lost. */
    private Findings diagnose(FitResult<Model> result, BooleanSupplier interrupted) {
        if (!asksForDiagnosis(call)) {
            return Findings.none();
        }
        String obstacle = "the command was interrupted";
        if (!isInMemory(result.data())) {
            obstacle = "the data are not in this process";
        } else if (!interrupted.getAsBoolean()) {
            try {
                Findings findings = call.polyad().diagnose(result);
                if (!interrupted.getAsBoolean()) {
                    return findings;
                }
            } catch (InvalidInputException | PluginException e) {
                obstacle = String.valueOf(e.getMessage());
            } catch (OutOfMemoryError e) {
                obstacle = "they ran out of memory";
            }
        }
        return Findings.builder()
                .warn("The diagnostics are left out: " + obstacle + ".")
                .build();
    }

    /** The residuals by slice. They take a pass over the data, so large fits get them only on request. */
    private Findings residuals(FitResult<Model> result) {
        Findings.Builder findings = Findings.builder();
        if (call.has("report") || call.flag("diagnose") || result.data().shape().cells() <= MOST_CELLS_FOR_RESIDUALS) {
            try {
                Residuals.bySlice(result).forEach(findings::table);
            } catch (InvalidInputException | OutOfMemoryError e) {
                findings.warn("The residuals are left out: "
                        + (e instanceof OutOfMemoryError ? "they ran out of memory" : e.getMessage()) + ".");
            }
        }
        return findings.build();
    }

    /** Whether this process holds the values. */
    public static boolean isInMemory(Dataset data) {
        return StoredValues.areHere(data.tensor());
    }
}
