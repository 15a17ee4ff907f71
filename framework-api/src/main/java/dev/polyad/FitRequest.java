package dev.polyad;

import dev.polyad.data.ModelFile;
import dev.polyad.model.Model;
import dev.polyad.spi.Constraint;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to fit, and how. A family and a rank are enough. Immutable: each method that sets something returns a new
 * request, in which it replaces any earlier setting. Only constraints add up.
 *
 * @param <M> the kind of model that comes back
 */
public final class FitRequest<M extends Model> {
    /** Stands for every mode in {@link #constrain} and {@link #constraints()}. */
    public static final int ALL_MODES = Integer.MIN_VALUE;

    /** The relative change of the error that counts as converged, unless set. */
    public static final double DEFAULT_TOLERANCE = 1e-9;

    private static final int MAX_THREADS = 1024;
    private static final int MAX_STARTS = 100_000;

    private final String family;
    private final Class<M> modelType;
    private Rank rank;
    private Choice solver = Choice.auto();
    private Map<String, String> settings = Map.of();
    private Map<Integer, List<Choice>> constraints = Map.of();
    private @Nullable Choice step;
    private Choice backend = Choice.auto();
    private @Nullable Choice initializer;
    private @Nullable Model start;
    private OptionalInt starts = OptionalInt.empty();
    private long seed;
    private OptionalInt threads = OptionalInt.empty();
    private OptionalInt maxIterations = OptionalInt.empty();
    private double tolerance = DEFAULT_TOLERANCE;
    private OptionalDouble targetError = OptionalDouble.empty();
    private @Nullable Path checkpoint;
    private double checkpointSeconds;
    private @Nullable ModelFile resumeFrom;
    private Consumer<Progress> listener = progress -> {};
    private BooleanSupplier cancellation = () -> false;

    private FitRequest(String family, Rank rank, Class<M> modelType) {
        this.family = family;
        this.rank = rank;
        this.modelType = modelType;
    }

    /** Asks for a model of any family; pass {@code Model.class} where the type is not known. */
    public static <M extends Model> FitRequest<M> of(String family, Rank rank, Class<M> modelType) {
        return new FitRequest<>(family, rank, modelType);
    }

    private FitRequest<M> with(Consumer<FitRequest<M>> change) {
        FitRequest<M> copy = new FitRequest<>(family, rank, modelType);
        copy.solver = solver;
        copy.settings = settings;
        copy.constraints = constraints;
        copy.step = step;
        copy.backend = backend;
        copy.initializer = initializer;
        copy.start = start;
        copy.starts = starts;
        copy.seed = seed;
        copy.threads = threads;
        copy.maxIterations = maxIterations;
        copy.tolerance = tolerance;
        copy.targetError = targetError;
        copy.checkpoint = checkpoint;
        copy.checkpointSeconds = checkpointSeconds;
        copy.resumeFrom = resumeFrom;
        copy.listener = listener;
        copy.cancellation = cancellation;
        change.accept(copy);
        return copy;
    }

    /** The model family's id. */
    public String family() {
        return family;
    }

    /** The kind of model that comes back. */
    public Class<M> modelType() {
        return modelType;
    }

    /** The rank. */
    public Rank rank() {
        return rank;
    }

    /** Changes the rank. */
    public FitRequest<M> rank(Rank newRank) {
        return with(r -> r.rank = Objects.requireNonNull(newRank));
    }

    /** The solver; {@code auto} unless set. */
    public Choice solver() {
        return solver;
    }

    /** Chooses the solver, as {@code id} or {@code id:key=value,...}. */
    public FitRequest<M> solver(String choice) {
        return with(r -> r.solver = Choice.parse(choice));
    }

    /** The values given to {@link #set}. */
    public Map<String, String> settings() {
        return settings;
    }

    /** Sets a parameter of the solver or of the family, to a value as {@link Choice#with} takes it. */
    public FitRequest<M> set(String key, Object value) {
        Map<String, String> extended = new LinkedHashMap<>(settings);
        extended.put(key, Choice.text(value));
        return with(r -> r.settings = Collections.unmodifiableMap(extended));
    }

    /** The constraints by mode, and under {@link #ALL_MODES}. */
    public Map<Integer, List<Choice>> constraints() {
        return constraints;
    }

    /** Keeps every factor nonnegative. */
    public FitRequest<M> nonnegative() {
        return constrain(ALL_MODES, Constraint.NONNEGATIVE_ID);
    }

    /** Adds a constraint, as {@code id} or {@code id:key=value,...}, to one mode or to {@link #ALL_MODES}. */
    public FitRequest<M> constrain(int mode, String choice) {
        require(mode >= 0 || mode == ALL_MODES, "there is no mode " + mode + "; modes count from 0");
        Map<Integer, List<Choice>> extended = new TreeMap<>(constraints);
        extended.merge(
                mode,
                List.of(Choice.parse(choice)),
                (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
        return with(r -> r.constraints = Collections.unmodifiableMap(extended));
    }

    /** The step-size rule, if one was chosen. */
    public Optional<Choice> step() {
        return Optional.ofNullable(step);
    }

    /** Chooses the step-size rule, as {@code id} or {@code id:key=value,...}. */
    public FitRequest<M> step(String choice) {
        return with(r -> r.step = Choice.parse(choice));
    }

    /** The backend; {@code auto} takes the one that accepts the tensor. */
    public Choice backend() {
        return backend;
    }

    /** Chooses the backend, as {@code id} or {@code id:key=value,...}. */
    public FitRequest<M> backend(String choice) {
        return with(r -> r.backend = Choice.parse(choice));
    }

    /** The initializer, if one was chosen. */
    public Optional<Choice> initializer() {
        return Optional.ofNullable(initializer);
    }

    /** Chooses how starting models are made, as {@code id} or {@code id:key=value,...}. */
    public FitRequest<M> initializer(String choice) {
        return with(r -> r.initializer = Choice.parse(choice));
    }

    /** The starting model, if one was given. */
    public Optional<Model> start() {
        return Optional.ofNullable(start);
    }

    /** Fits once, from exactly this model, which is not modified. */
    public FitRequest<M> startFrom(Model model) {
        return with(r -> r.start = Objects.requireNonNull(model));
    }

    /** As {@link #startFrom}, dropping any initializer and number of starts. */
    FitRequest<M> restartedFrom(Model model) {
        return with(r -> {
            r.start = model;
            r.initializer = null;
            r.starts = OptionalInt.empty();
        });
    }

    /** The number of starts, if set; otherwise the solver decides. */
    public OptionalInt starts() {
        return starts;
    }

    /** Takes the best of this many starts. */
    public FitRequest<M> starts(int count) {
        require(
                count >= 1 && count <= MAX_STARTS,
                "the number of starts must be 1 to " + MAX_STARTS + ", not " + count);
        return with(r -> r.starts = OptionalInt.of(count));
    }

    /** The seed; 0 unless set. */
    public long seed() {
        return seed;
    }

    /** Sets the seed. The same data, seed and thread count give the same bits. */
    public FitRequest<M> seed(long value) {
        return with(r -> r.seed = value);
    }

    /** The number of threads, if set; otherwise every core is used. */
    public OptionalInt threads() {
        return threads;
    }

    /** Limits the number of threads. */
    public FitRequest<M> threads(int count) {
        require(
                count >= 1 && count <= MAX_THREADS,
                "the number of threads must be 1 to " + MAX_THREADS + ", not " + count);
        return with(r -> r.threads = OptionalInt.of(count));
    }

    /** The iteration limit of each start, if set; otherwise the solver's own. */
    public OptionalInt maxIterations() {
        return maxIterations;
    }

    /** Limits the iterations of each start. */
    public FitRequest<M> maxIterations(int count) {
        require(count >= 1, "the iteration limit must be 1 or more, not " + count);
        return with(r -> r.maxIterations = OptionalInt.of(count));
    }

    /** The tolerance. */
    public double tolerance() {
        return tolerance;
    }

    /** Sets the relative change of the error that counts as converged; 0 never does. */
    public FitRequest<M> tolerance(double change) {
        require(change >= 0 && change < 1, "the tolerance must be at least 0 and below 1, not " + change);
        return with(r -> r.tolerance = change);
    }

    /** The target error, if set. */
    public OptionalDouble targetError() {
        return targetError;
    }

    /** Stops as soon as the relative error is this small. */
    public FitRequest<M> targetError(double relativeError) {
        require(
                relativeError >= 0 && relativeError < 1,
                "the target error must be at least 0 and below 1, not " + relativeError);
        return with(r -> r.targetError = OptionalDouble.of(relativeError));
    }

    /** Where checkpoints go, if anywhere. */
    public Optional<Path> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /** Saves the best iterate so far as a model file: at intervals of at least this many seconds, at the end, and on failure. */
    public FitRequest<M> checkpoint(Path file, double seconds) {
        require(seconds >= 0, "the time between checkpoints must be 0 or more, not " + seconds);
        return with(r -> {
            r.checkpoint = Objects.requireNonNull(file);
            r.checkpointSeconds = seconds;
        });
    }

    /** The least time between checkpoints. */
    public double checkpointSeconds() {
        return checkpointSeconds;
    }

    /** The checkpoint to go on from, if any. */
    public Optional<ModelFile> resumeFrom() {
        return Optional.ofNullable(resumeFrom);
    }

    /** Goes on from a checkpoint of the same data, solver and constraints, and runs the starts that are still owed. The saved start's iterations count towards its limit. */
    public FitRequest<M> resumeFrom(ModelFile saved) {
        return with(r -> r.resumeFrom = Objects.requireNonNull(saved));
    }

    /** Neither writes a checkpoint nor resumes from one. */
    FitRequest<M> withoutCheckpoints() {
        return with(r -> {
            r.checkpoint = null;
            r.resumeFrom = null;
        });
    }

    /** The progress listener. */
    public Consumer<Progress> listener() {
        return listener;
    }

    /** Reports progress after each iteration, from the fit's threads but never from two at once. */
    public FitRequest<M> onProgress(Consumer<Progress> newListener) {
        return with(r -> r.listener = Objects.requireNonNull(newListener));
    }

    /** The cancellation test. */
    public BooleanSupplier cancellation() {
        return cancellation;
    }

    /**
     * Ends the fit with the best model so far once the test is true. It is asked after each iteration, from any of
     * the fit's threads. Interrupting the calling thread has the same effect.
     */
    public FitRequest<M> cancelWhen(BooleanSupplier test) {
        return with(r -> r.cancellation = Objects.requireNonNull(test));
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new InvalidInputException(message);
        }
    }
}
