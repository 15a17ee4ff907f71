package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.Registry;
import dev.polyad.data.Axis;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Format;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.ModelFamily;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the best iterate that any start has reached on the fit's own data, and writes it as a model file at intervals,
 * at the end, and when the fit fails. The factors are saved as the solver holds them, so that it can go on exactly.
 */
final class Checkpoints {
    private static final String ITERATIONS = "checkpointIterations";
    private static final String FINGERPRINT = "checkpointSquaredNorm";
    private static final double SQUARED_NORM_TOLERANCE = 1e-9;

    private final Polyad polyad;
    private final Plan plan;
    private final OpenData open;
    private final Path path;
    private final Ledger ledger;
    private @Nullable Model model;
    private @Nullable IterationLoop owner;
    private double score = Double.POSITIVE_INFINITY;
    private int iterations;
    private double writtenAt = Double.NEGATIVE_INFINITY;
    private String lastFault = "";
    private boolean current = true;

    Checkpoints(Registry registry, Plan plan, OpenData open, Path path, Ledger ledger) {
        this.ledger = ledger;
        this.polyad = Polyad.using(registry);
        this.plan = plan;
        this.open = open;
        this.path = path;
        polyad.checkWritable(path, Format.Ability.WRITE_MODEL);
    }

    /** The model of the checkpoint to resume from, if there is one. */
    static Optional<Model> start(FitRequest<?> request, ModelFamily family) {
        if (request.resumeFrom().isEmpty()) {
            return Optional.empty();
        }
        ModelFile file = request.resumeFrom().get();
        if (!file.provenance().getOrDefault(ITERATIONS, "").matches("\\d{1,9}")
                || !file.family().equals(family.complexFormOf().orElse(family.id()))
                || file.isComplex() != family.complexFormOf().isPresent()) {
            throw new InvalidInputException("the file to resume from is no checkpoint of a " + family.id()
                    + " fit; a finished model can be given as the start instead");
        }
        return Optional.of(family.fromArrays(file.arrays()));
    }

    /** The iterations that the checkpoint has behind it, once it is known to belong to this fit and to leave some. */
    static int verify(Map<String, String> saved, Plan plan, OpenData open) {
        Map<String, String> now = plan.settings(open.backend());
        Set<String> keys = new TreeSet<>(saved.keySet());
        keys.addAll(now.keySet());
        for (String key : keys) {
            if (key.matches("family|solver|step|loss|constraints \\d+")
                    && !Objects.equals(saved.get(key), now.get(key))) {
                throw new InvalidInputException("the checkpoint was made with " + key + " "
                        + saved.getOrDefault(key, "unset") + ", not " + now.getOrDefault(key, "unset"));
            }
        }
        String fingerprint = saved.getOrDefault(FINGERPRINT, "");
        if (!fingerprint.matches("\\d+\\.\\d+(E-?\\d+)?")
                || !(Math.abs(Double.parseDouble(fingerprint) / open.operator().squaredNorm() - 1)
                        < SQUARED_NORM_TOLERANCE)) {
            throw new InvalidInputException("the checkpoint was made from other data");
        }
        int done = Integer.parseInt(saved.getOrDefault(ITERATIONS, "0"));
        if (done >= plan.maxIterations()) {
            throw new InvalidInputException(
                    "the checkpoint has " + done + " iterations behind it, which count towards the limit of "
                            + plan.maxIterations() + "; give a higher one");
        }
        return done;
    }

    /** Whether a loop's iterates are models of this fit, and not of compressed or resampled data. */
    @SuppressWarnings("ReferenceEquality")
    boolean covers(FitContext context) {
        return context.data() == open.data()
                && context.request().family().equals(plan.request().family())
                && context.request().rank().equals(plan.request().rank())
                && context.request().loss().equals(plan.request().loss())
                && context.request().constraints().equals(plan.request().constraints());
    }

    /** A start's later iterate replaces its earlier one even if its score rose. */
    synchronized void offer(IterationLoop loop, Iteration iteration, Progress progress, double newScore) {
        if (newScore <= score || loop.equals(owner)) {
            model = iteration.model();
            owner = loop;
            score = newScore;
            iterations = progress.iteration();
        }
        if (progress.seconds() - writtenAt >= plan.request().checkpointSeconds()) {
            write();
            writtenAt = progress.seconds();
        }
    }

    /** Writes the checkpoint, and returns whether that succeeded. A failure becomes a warning and does not stop the fit. */
    synchronized boolean write() {
        if (model == null) {
            return false;
        }
        ModelFamily family = plan.family().plugin();
        ModelChecks.verify(
                model,
                plan,
                open.data().shape(),
                "the solver '" + plan.solver().plugin().id() + "'");
        Map<String, String> provenance = plan.settings(open.backend());
        provenance.put(ITERATIONS, Integer.toString(iterations));
        provenance.put(FINGERPRINT, Double.toString(open.operator().squaredNorm()));
        ledger.save(provenance, owner == null ? 0 : owner.index());
        List<Axis> axes = open.data().axes();
        try {
            polyad.save(
                    family.toFile(open.toUserUnits(model))
                            // An older release would resume it by least squares.
                            .needingFormatVersion(plan.loss().isPresent() ? 2 : 1)
                            .withAxes(axes.subList(
                                    0, axes.size() - (family.complexFormOf().isPresent() ? 1 : 0)))
                            .withAdjustments(open.data().adjustments())
                            .withProvenance(provenance),
                    path);
            current = true;
        } catch (InvalidInputException e) {
            lastFault = String.valueOf(e.getMessage());
            current = false;
        }
        return current;
    }

    /** A warning if any checkpoint could not be written. */
    synchronized Optional<String> warning() {
        return Optional.of(lastFault)
                .filter(fault -> !fault.isEmpty())
                .map(fault -> "A checkpoint could not be written, and the fit went on: " + fault
                        + (current ? ". A later one was written." : "."));
    }

    /** Saves what there is after a failure, and returns the exception to throw. */
    RuntimeException afterFailure(PluginException failure) {
        try {
            return write()
                    ? new PluginException(
                            failure.getMessage() + "; iteration " + iterations + " is saved in the checkpoint " + path,
                            failure)
                    : failure;
        } catch (InvalidInputException | PluginException e) {
            failure.addSuppressed(e);
            return failure;
        }
    }
}
