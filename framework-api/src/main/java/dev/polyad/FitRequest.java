package dev.polyad;

import dev.polyad.data.ModelFile;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Loss;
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
 * <p>A setter checks only what it can tell alone. The rank, the plugins' ids and parameters, and whether the settings
 * suit each other and the data, are checked by {@link Polyad#fit}.
 *
 * @param <M> the kind of model that comes back
 * @since 1.0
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
    private @Nullable Choice loss;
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

    /**
     * Asks for a model of any family.
     *
     * @param <M> the kind of model that comes back
     * @param family the family's id, such as {@code cp}
     * @param rank in a form that the family reads
     * @param modelType {@code Model.class} where the type is not known; a model of another type is refused only once it
     *     has been fitted
     * @return a request with default settings
     */
    public static <M extends Model> FitRequest<M> of(String family, Rank rank, Class<M> modelType) {
        return new FitRequest<>(family, rank, modelType);
    }

    private FitRequest<M> with(Consumer<FitRequest<M>> change) {
        FitRequest<M> copy = as(family, modelType);
        change.accept(copy);
        return copy;
    }

    /** The same settings for another family or kind of model. */
    <N extends Model> FitRequest<N> as(String otherFamily, Class<N> otherType) {
        FitRequest<N> copy = new FitRequest<>(otherFamily, rank, otherType);
        copy.solver = solver;
        copy.settings = settings;
        copy.constraints = constraints;
        copy.step = step;
        copy.loss = loss;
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
        return copy;
    }

    /** {@return the model family's id} */
    public String family() {
        return family;
    }

    /** {@return the kind of model that comes back} */
    public Class<M> modelType() {
        return modelType;
    }

    /**
     * Asks for the family's model over the complex numbers, as data of a {@link dev.polyad.tensor.ComplexTensor} need. Real data are then taken
     * for complex ones.
     *
     * @return a new request
     * @since 1.1
     */
    public FitRequest<ComplexModel> complex() {
        return as(family, ComplexModel.class);
    }

    /** {@return the rank, which may be {@linkplain Rank#unspecified() unspecified}} */
    public Rank rank() {
        return rank;
    }

    /**
     * Changes the rank.
     *
     * @param newRank in a form that the family reads
     * @return a new request
     */
    public FitRequest<M> rank(Rank newRank) {
        return with(r -> r.rank = Objects.requireNonNull(newRank));
    }

    /** {@return the solver; {@code auto} unless set} */
    public Choice solver() {
        return solver;
    }

    /**
     * Chooses the solver, as {@code id} or {@code id:key=value,...}.
     *
     * @param choice names a solver of this family, or {@code auto}
     * @return a new request
     * @throws InvalidInputException if {@link Choice#parse} refuses the text
     */
    public FitRequest<M> solver(String choice) {
        return with(r -> r.solver = Choice.parse(choice));
    }

    /** {@return the values given to {@link #set}, as an unmodifiable map} */
    public Map<String, String> settings() {
        return settings;
    }

    /**
     * Sets a parameter of the solver or of the family, to a value as {@link Choice#with} takes it. If both declare it,
     * the solver gets it.
     *
     * @param key the parameter's name; the fit refuses one that neither declares, or that {@link #solver(String)} sets
     *     too
     * @param value turned into text at once
     * @return a new request
     */
    public FitRequest<M> set(String key, Object value) {
        Map<String, String> extended = new LinkedHashMap<>(settings);
        extended.put(key, Choice.text(value));
        return with(r -> r.settings = Collections.unmodifiableMap(extended));
    }

    /** {@return the constraints by mode, and under {@link #ALL_MODES}} The map and its lists are unmodifiable. */
    public Map<Integer, List<Choice>> constraints() {
        return constraints;
    }

    /**
     * Keeps every factor nonnegative.
     *
     * @return a new request with that constraint added to {@link #ALL_MODES}
     */
    public FitRequest<M> nonnegative() {
        return constrain(ALL_MODES, Constraint.NONNEGATIVE_ID);
    }

    /**
     * Adds a constraint, as {@code id} or {@code id:key=value,...}, to one mode or to {@link #ALL_MODES}. The fit
     * refuses a mode that the data lack, a constraint that the solver cannot honour, and one that a mode has twice with
     * different values.
     *
     * @param mode counted from 0, or {@link #ALL_MODES}
     * @param choice names the constraint
     * @return a new request
     * @throws InvalidInputException for any other negative mode, or if {@link Choice#parse} refuses the text
     */
    public FitRequest<M> constrain(int mode, String choice) {
        require(mode >= 0 || mode == ALL_MODES, "there is no mode " + mode + "; modes count from 0");
        Map<Integer, List<Choice>> extended = new TreeMap<>(constraints);
        extended.merge(
                mode,
                List.of(Choice.parse(choice)),
                (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
        return with(r -> r.constraints = Collections.unmodifiableMap(extended));
    }

    /** {@return the step-size rule, if one was chosen} */
    public Optional<Choice> step() {
        return Optional.ofNullable(step);
    }

    /**
     * Chooses the step-size rule, as {@code id} or {@code id:key=value,...}.
     *
     * @param choice names the rule; the fit refuses it if the solver takes none
     * @return a new request
     * @throws InvalidInputException if {@link Choice#parse} refuses the text
     */
    public FitRequest<M> step(String choice) {
        return with(r -> r.step = Choice.parse(choice));
    }

    /**
     * {@return the loss, unless it is the squared error}
     *
     * @since 1.1
     */
    public Optional<Choice> loss() {
        return Optional.ofNullable(loss);
    }

    /**
     * Chooses what is minimised, as {@code id} or {@code id:key=value,...}. The fit refuses a {@link Loss} that its solver does not take, and
     * one together with a target error.
     *
     * @param choice names the loss, such as {@code poisson}; {@code squared} is the default
     * @return a new request
     * @throws InvalidInputException if {@link Choice#parse} refuses the text, or {@code squared} is given parameters
     * @since 1.1
     */
    public FitRequest<M> loss(String choice) {
        Choice parsed = Choice.parse(choice);
        boolean squared = parsed.id().equals(Loss.SQUARED_ID);
        require(!squared || parsed.values().isEmpty(), "the loss '" + Loss.SQUARED_ID + "' has no parameters");
        return with(r -> r.loss = squared ? null : parsed);
    }

    /**
     * {@return the backend} Unless set it is {@code auto}, which takes the one that accepts the tensor.
     *
     * @see Registry#backendFor
     */
    public Choice backend() {
        return backend;
    }

    /**
     * Chooses the backend, as {@code id} or {@code id:key=value,...}.
     *
     * @param choice names the backend, or {@code auto}
     * @return a new request
     * @throws InvalidInputException if {@link Choice#parse} refuses the text
     */
    public FitRequest<M> backend(String choice) {
        return with(r -> r.backend = Choice.parse(choice));
    }

    /** {@return the initializer, if one was chosen} */
    public Optional<Choice> initializer() {
        return Optional.ofNullable(initializer);
    }

    /**
     * Chooses how starting models are made, as {@code id} or {@code id:key=value,...}.
     *
     * @param choice names an initializer of this family; the fit refuses it with a given start or a direct solver
     * @return a new request
     * @throws InvalidInputException if {@link Choice#parse} refuses the text
     */
    public FitRequest<M> initializer(String choice) {
        return with(r -> r.initializer = Choice.parse(choice));
    }

    /** {@return the starting model, if one was given; it is not a copy} */
    public Optional<Model> start() {
        return Optional.ofNullable(start);
    }

    /**
     * Fits once, from exactly this model, which is not modified. The fit refuses it together with an initializer,
     * several starts or a direct solver.
     *
     * @param model finite, of the data's shape and of the rank asked for; it is shared, not copied
     * @return a new request
     */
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

    /** {@return the number of starts, if set} Otherwise the solver decides. */
    public OptionalInt starts() {
        return starts;
    }

    /**
     * Takes the best of this many starts.
     *
     * @param count 1 to 100,000; the fit refuses more than 1 with a given start or a direct solver
     * @return a new request
     * @throws InvalidInputException for a count outside that range
     */
    public FitRequest<M> starts(int count) {
        require(
                count >= 1 && count <= MAX_STARTS,
                "the number of starts must be 1 to " + MAX_STARTS + ", not " + count);
        return with(r -> r.starts = OptionalInt.of(count));
    }

    /** {@return the seed; 0 unless set} */
    public long seed() {
        return seed;
    }

    /**
     * Sets the seed. The same data, seed and thread count give the same bits on one machine.
     *
     * @param value any number; the seeds of further starts are drawn from it
     * @return a new request
     */
    public FitRequest<M> seed(long value) {
        return with(r -> r.seed = value);
    }

    /** {@return the number of threads, if set} Otherwise every core is used. */
    public OptionalInt threads() {
        return threads;
    }

    /**
     * Limits the number of threads.
     *
     * @param count 1 to 1024; it may exceed the number of cores
     * @return a new request
     * @throws InvalidInputException for a count outside that range
     */
    public FitRequest<M> threads(int count) {
        require(
                count >= 1 && count <= MAX_THREADS,
                "the number of threads must be 1 to " + MAX_THREADS + ", not " + count);
        return with(r -> r.threads = OptionalInt.of(count));
    }

    /** {@return the iteration limit of each start, if set} Otherwise the solver's own holds. */
    public OptionalInt maxIterations() {
        return maxIterations;
    }

    /**
     * Limits the iterations of each start. To reach the limit is no error: the start ends with
     * {@link StopReason#MAX_ITERATIONS}.
     *
     * @param count 1 or more
     * @return a new request
     * @throws InvalidInputException for a count below 1
     */
    public FitRequest<M> maxIterations(int count) {
        require(count >= 1, "the iteration limit must be 1 or more, not " + count);
        return with(r -> r.maxIterations = OptionalInt.of(count));
    }

    /** {@return the relative change of the error that counts as converged; {@link #DEFAULT_TOLERANCE} unless set} */
    public double tolerance() {
        return tolerance;
    }

    /**
     * Sets the relative change of the error that counts as converged; 0 never does.
     *
     * @param change from one iteration to the next, as a share of the earlier error; at least 0 and below 1
     * @return a new request
     * @throws InvalidInputException for a value outside that range, or NaN
     */
    public FitRequest<M> tolerance(double change) {
        require(change >= 0 && change < 1, "the tolerance must be at least 0 and below 1, not " + change);
        return with(r -> r.tolerance = change);
    }

    /** {@return the target for the relative error, if set} */
    public OptionalDouble targetError() {
        return targetError;
    }

    /**
     * Stops as soon as the relative error is this small. A fit that converges above it has a warning.
     *
     * @param relativeError at least 0 and below 1; it is compared with {@link Progress#relativeError()}, which is
     *     weighted if the data are
     * @return a new request
     * @throws InvalidInputException for a value outside that range, or NaN
     */
    public FitRequest<M> targetError(double relativeError) {
        require(
                relativeError >= 0 && relativeError < 1,
                "the target error must be at least 0 and below 1, not " + relativeError);
        return with(r -> r.targetError = OptionalDouble.of(relativeError));
    }

    /** {@return where checkpoints go, if anywhere} */
    public Optional<Path> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /**
     * Saves the best iterate so far as a model file: at intervals, at the end, and when a plugin fails.
     *
     * @param file replaced each time, whatever it held; the fit refuses it before the first iteration if it cannot be
     *     written as a model file
     * @param seconds the least time between checkpoints; 0 saves after every iteration on the data themselves
     * @return a new request
     * @throws InvalidInputException if the time is negative or NaN
     */
    public FitRequest<M> checkpoint(Path file, double seconds) {
        require(seconds >= 0, "the time between checkpoints must be 0 or more, not " + seconds);
        return with(r -> {
            r.checkpoint = Objects.requireNonNull(file);
            r.checkpointSeconds = seconds;
        });
    }

    /** {@return the least time between checkpoints, in seconds; 0 unless set} */
    public double checkpointSeconds() {
        return checkpointSeconds;
    }

    /** {@return the checkpoint to go on from, if any} */
    public Optional<ModelFile> resumeFrom() {
        return Optional.ofNullable(resumeFrom);
    }

    /**
     * Goes on from a checkpoint of the same data, solver and constraints, and runs the starts that are still owed. The
     * saved start's iterations count towards its limit.
     *
     * @param saved a checkpoint as {@link Polyad#open} reads it. The fit refuses a finished model, a checkpoint that
     *     has used up the limit, and one with another family, rank, solver, step size or constraints. It knows the data
     *     by their shape and their squared norm, within a relative 1e-9
     * @return a new request
     */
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

    /** {@return the progress listener; unless set, one that does nothing} */
    public Consumer<Progress> listener() {
        return listener;
    }

    /**
     * Reports progress after each iteration, from the fit's threads but never from two at once.
     *
     * @param newListener the fit waits for it; what it throws ends the fit, and reaches the caller as it is
     * @return a new request
     */
    public FitRequest<M> onProgress(Consumer<Progress> newListener) {
        return with(r -> r.listener = Objects.requireNonNull(newListener));
    }

    /** {@return the cancellation test; unless set, one that is never true} */
    public BooleanSupplier cancellation() {
        return cancellation;
    }

    /**
     * Ends the fit with the best model so far once the test is true. It is asked after each iteration, from any of the
     * fit's threads. Interrupting the calling thread has the same effect.
     *
     * @param test must be thread-safe; what it throws ends the fit, and reaches the caller as it is
     * @return a new request
     * @see StopReason#CANCELLED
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
