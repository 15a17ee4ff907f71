package dev.polyad;

import dev.polyad.data.Adjustment;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.engine.Blame;
import dev.polyad.engine.Engine;
import dev.polyad.engine.Job;
import dev.polyad.engine.Projection;
import dev.polyad.model.Model;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The entry point: reads data, fits models and saves them, with the plugins of a registry. Thread-safe.
 *
 * <pre>{@code
 * try (Polyad polyad = Polyad.load()) {
 *     Dataset data = polyad.read(Path.of("amino.mat"));
 *     CpModel model = polyad.fit(data, Cp.rank(3).nonnegative()).model();
 * }
 * }</pre>
 *
 * Bad data, files and options raise {@link InvalidInputException}. Files are written whole or not at all.
 */
public final class Polyad implements AutoCloseable {
    private final Registry registry;
    private final FileAccess files;
    private final Domains domains;
    private final @Nullable Polyad owner;

    /** The model whose new samples this reads. */
    private final Optional<ModelFile> readsFor;

    /** How often this was closed. A fit is cancelled once the count has changed. */
    private final AtomicInteger closings = new AtomicInteger();

    private Polyad(Registry registry, @Nullable Polyad owner, Optional<ModelFile> readsFor) {
        this.readsFor = readsFor;
        domains = new Domains(registry);
        this.registry = registry;
        this.files = new FileAccess(registry);
        this.owner = owner;
    }

    /** Finds the plugins on the class path or the module path. */
    public static Polyad load() {
        Registry registry = Registry.empty().discover(Polyad.class.getClassLoader());
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        if (context != null && context != Polyad.class.getClassLoader()) {
            registry.discover(context);
        }
        return new Polyad(registry, null, Optional.empty());
    }

    /** Uses a registry that the caller fills, and sees later changes to it. */
    public static Polyad using(Registry registry) {
        return new Polyad(registry, null, Optional.empty());
    }

    /**
     * {@return a Polyad on the same registry for a host to hand to many users} Closing it cancels the fits that are running
     * on it, but it takes new ones until this one is closed.
     *
     * @since 1.1
     */
    public Polyad shared() {
        return new Polyad(registry, this, readsFor);
    }

    Polyad readingFor(Optional<ModelFile> model) {
        return new Polyad(registry, this, model);
    }

    private boolean isClosed() {
        return owner == null ? closings.get() > 0 : owner.isClosed();
    }

    /** The plugins in use. */
    public Registry registry() {
        return registry;
    }

    /** Has the vector kernels compiled in the background. It is optional: call it before loading a large file to save the fit that time. */
    public void warmUp() {
        registry.all(Engine.class).forEach(Engine::warmUp);
    }

    /** Fits a model. The data are not modified. */
    public <M extends Model> FitResult<M> fit(Dataset data, FitRequest<M> request) {
        FitResult<M> result = run(data, request, Engine::fit);
        Findings checks = domains.ask(domain -> domain.check(result.data(), result.model()));
        return new RecordedFit<>(
                result,
                withAdjustmentNote(result.data(), result.findings())
                        .addAll(checks)
                        .build(),
                new DataRecord(data, result.data()));
    }

    private static Findings.Builder withAdjustmentNote(Dataset data, Findings findings) {
        Findings.Builder noted = Findings.builder().addAll(findings);
        Adjustment.describe(data.adjustments(), data.axes()).ifPresent(noted::note);
        return noted;
    }

    private <M extends Model, T> T run(Dataset data, FitRequest<M> request, BiFunction<Engine, Job<M>, T> work) {
        int closingsBefore = closings.get();
        if (isClosed()) {
            throw new IllegalStateException("this Polyad is closed");
        }
        List<Engine> engines = registry.all(Engine.class);
        if (engines.isEmpty()) {
            throw new PluginException(
                    "fitting needs the module framework-core, which was not found; in OSGi, use the Polyad service, not Polyad.load()");
        }
        FitRequest<M> watched = request.onProgress(progress -> Blame.callback(() -> {
                    request.listener().accept(progress);
                    return progress;
                }))
                .cancelWhen(() -> closings.get() != closingsBefore
                        || isClosed()
                        || Blame.callback(request.cancellation()::getAsBoolean));
        Engine engine = engines.get(0);
        try (Registry.Lease lease = registry.lease()) {
            return Blame.reading(
                    lease.plugins(), engine, () -> work.apply(engine, new LeasedJob<>(lease, data, request, watched)));
        }
    }

    /** The family's checks of a fit, such as core consistency. Some of them fit further models. */
    public Findings diagnose(FitResult<?> result) {
        if (result.stopReason() == StopReason.CANCELLED) {
            throw new InvalidInputException("the fit was cancelled, so its model says little about the data");
        }
        ModelFamily family = family(result.request().family());
        Findings own = Blame.work(registry, family, () -> family.diagnose(this, result));
        Findings.Builder findings = Findings.builder()
                .addAll(own)
                .addAll(domains.ask(domain -> domain.diagnose(result.data(), result.model())));
        if (!result.data().groups().isEmpty() && !own.metrics().containsKey("splitHalf")) {
            findings.warn("The groups of samples had no effect, since no split-half check was made of this model.");
        }
        return findings.build();
    }

    /**
     * Fits ranks 1 to {@code maxRank} with the request's other settings. The metric {@code recommendedRank} is the advice,
     * or for Tucker {@code recommendedRankOfMode0} and so on; a scan cancelled at once has none.
     */
    public Findings scanRanks(Dataset data, FitRequest<?> request, int maxRank) {
        if (maxRank < 1) {
            throw new InvalidInputException("the largest rank must be 1 or more, not " + maxRank);
        }
        if (request.checkpoint().isPresent() || request.resumeFrom().isPresent()) {
            throw new InvalidInputException("a rank scan is many fits, and takes no checkpoint");
        }
        ModelFamily family = family(request.family());
        return Summaries.ofScan(Blame.reading(registry, family, () -> family.scanRanks(this, data, request, maxRank)));
    }

    /**
     * The scan that {@link ModelFamily#scanRanks} runs by default. Other callers use {@link #scanRanks}.
     *
     * @since 1.1
     */
    public Findings scanRanksByRules(Dataset data, FitRequest<?> request, int maxRank) {
        return run(data, request, (engine, job) -> engine.scanRanks(job, maxRank));
    }

    /**
     * Fits random halves of the samples apart and compares their components, for a family whose models are CP models.
     * The metric {@code splitHalf} is the agreement on the worst component, from 0 to 1; it is absent, with a note, where
     * the data cannot be split. Samples that decide a component alone, or fit far worse than the rest, are named.
     *
     * @see Dataset#withGroups
     * @since 1.1
     */
    public Findings compareHalves(FitResult<?> result) {
        return run(result.data(), result.request(), (engine, job) -> engine.compareHalves(job, result));
    }

    /**
     * Scores new samples on a model, with the samples in the family's usual mode: mode 0, or for a receptor model wherever they were.
     *
     * @param file the fitted model
     * @param samples see {@link #project(ModelFile, Dataset, ProjectionRequest)}
     * @return the model of the new samples
     * @throws InvalidInputException as that method does
     * @since 1.1
     */
    public ModelFile project(ModelFile file, Dataset samples) {
        return project(file, samples, ProjectionRequest.defaults());
    }

    /**
     * Scores new samples on a model whose other modes stay as they are. Each sample is fitted alone by least squares, after
     * the model's centring and scaling and under those of its constraints that {@linkplain Constraint.Trait#ROWWISE hold
     * for a sample alone}. A warning names any other constraint, and any sample whose scores its observed cells leave open.
     *
     * @param file the fitted model
     * @param samples not centred or scaled, and not modified; NaN is missing, and one sample may lack the sample mode
     * @param request where the samples are, and whether to interpolate
     * @return the model of the new samples, on the scale of the fitted one; its findings give each sample's residual
     * @throws InvalidInputException if the family cannot score samples, or another axis differs from the model's in its
     *     length or its labels; numbers as labels count as equal within 1e-6 of their size
     * @since 1.1
     */
    public ModelFile project(ModelFile file, Dataset samples, ProjectionRequest request) {
        ModelFamily family = familyOf(file);
        Model model = model(file);
        ModelFile labelled = file.withAxes(axes(file, model.shape().order()));
        Projection projection = run(
                samples,
                FitRequest.of(family.id(), Rank.unspecified(), Model.class),
                (engine, job) -> engine.project(job, labelled, model, request));
        return Provenance.describe(registry, family, file, samples, projection)
                .withFindings(
                        withAdjustmentNote(projection.data(), Findings.none()).build())
                .withFindings(domains.ask(domain -> domain.check(projection.data(), projection.model())))
                .withFindings(domains.ask(domain -> domain.diagnose(projection.data(), projection.model())));
    }

    /**
     * A saved model's values at some cells, with any centring and scaling undone. No slice is built.
     *
     * @param file the model
     * @param cells each has an index for every mode, counted from 0
     * @return a value for each cell
     * @throws InvalidInputException for a cell that the model does not have
     * @since 1.1
     */
    public double[] valuesAt(ModelFile file, int[]... cells) {
        Model model = model(file);
        Shape shape = model.shape();
        return Arrays.stream(cells)
                .mapToDouble(cell -> {
                    if (cell.length != shape.order()
                            || IntStream.range(0, cell.length)
                                    .anyMatch(mode -> cell[mode] < 0 || cell[mode] >= shape.size(mode))) {
                        throw new InvalidInputException(
                                "a model of shape " + shape + " has no cell " + Arrays.toString(cell));
                    }
                    double value = model.valueAt(cell);
                    for (int i = file.adjustments().size() - 1; i >= 0; i--) {
                        value = file.adjustments().get(i).undo(value, cell);
                    }
                    return value;
                })
                .toArray();
    }

    /** How alike two models of one family are. The metric {@code match} is 1 where they are the same. */
    public Findings compare(String family, Model first, Model second) {
        if (!first.shape().equals(second.shape())) {
            throw new InvalidInputException(
                    "models of shapes " + first.shape() + " and " + second.shape() + " cannot be compared");
        }
        ModelFamily chosen = family(family);
        return Blame.work(registry, chosen, () -> chosen.compare(first, second));
    }

    /** The family with this id. */
    public ModelFamily family(String id) {
        return registry.require(ModelFamily.class, "", id);
    }

    /** Reads a file or folder in whichever format recognises it. */
    public Dataset read(Path path) {
        return read(path, Choice.auto());
    }

    /** Reads with a format's options, as in {@code Choice.auto().with("var", "X")}, or with a named format. */
    public Dataset read(Path path, Choice format) {
        Dataset data = domains.read(path, format, readsFor);
        return format.values().isEmpty()
                ? data
                : data.withProvenance(
                        "readWith", format.toString().substring(format.id().length() + 1));
    }

    /**
     * Reads new samples for {@link #project}, with the corrections that a {@link Domain} made to the model's own data.
     *
     * @param model the fitted model
     * @param path a file or folder
     * @param format as for {@link #read(Path, Choice)}; an option here replaces the model's
     * @return the samples
     * @throws InvalidInputException if they cannot be read, or corrected in that way
     * @since 1.1
     */
    public Dataset readFor(ModelFile model, Path path, Choice format) {
        return readingFor(Optional.of(model)).read(path, format);
    }

    /**
     * Reads a table of text, such as a log of samples.
     *
     * @param path a file of a tabular format
     * @param format as for {@link #read(Path, Choice)}
     * @return as {@link Format#readCells} does
     * @throws InvalidInputException if it cannot be read, or is no table
     * @since 1.1
     */
    public List<List<String>> readCells(Path path, Choice format) {
        return files.readCells(path, format);
    }

    /** The format that would read a file or folder. */
    public Format formatOf(Path path) {
        return files.recognise(path, Choice.auto());
    }

    /** Writes data in the format that the file's extension names. */
    public void write(Dataset data, Path path) {
        write(data, path, Choice.auto());
    }

    /** Writes data with a format's options, or with a named format. */
    public void write(Dataset data, Path path, Choice format) {
        files.write(
                path,
                format,
                Format.Ability.WRITE_DATA,
                (chosen, target, parameters) -> chosen.write(data, target, parameters));
    }

    /**
     * Finds the format that would write a file.
     *
     * @param path the file, whose extension decides
     * @param ability what is to be written
     * @return the format
     * @throws InvalidInputException as {@link #checkWritable} does
     * @since 1.1
     */
    public Format writerOf(Path path, Format.Ability ability) {
        return files.writerFor(path, Choice.auto(), ability);
    }

    /** Refuses now a path that writing would refuse later, so that no long fit is wasted. */
    public void checkWritable(Path path, Format.Ability ability) {
        writerOf(path, ability);
    }

    /** A result as its model file holds it, with labels and provenance. */
    public ModelFile toFile(FitResult<?> result) {
        return Provenance.describe(registry, family(result.request().family()), result);
    }

    /** Saves a result as a model file, which may replace any file but the one that the data came from. */
    public void save(FitResult<?> result, Path path) {
        result.data().source().ifPresent(input -> FileAccess.refuseReplacing(input, path));
        save(toFile(result), path);
    }

    /** Saves a model file. */
    public void save(ModelFile model, Path path) {
        files.write(
                path,
                Choice.auto(),
                Format.Ability.WRITE_MODEL,
                (chosen, target, parameters) -> chosen.writeModel(model, target));
    }

    /** Opens a model file, or a file of bare factor arrays. */
    public ModelFile open(Path path) {
        return files.readModel(path);
    }

    /** The model in a file. Bare arrays are taken for CP; {@link ModelFile#withFamily} says otherwise. */
    public Model model(ModelFile file) {
        ModelFamily family = familyOf(file);
        return Blame.reading(registry, family, () -> family.fromArrays(file.arrays()));
    }

    /** As {@link #model(ModelFile)}, refusing a model of another type. */
    public <M extends Model> M model(ModelFile file, Class<M> type) {
        Model model = model(file);
        if (!type.isInstance(model)) {
            throw new InvalidInputException(
                    "a model of the family " + familyOf(file).id() + " is no " + type.getSimpleName());
        }
        return type.cast(model);
    }

    /** The tensor that a saved model describes, labelled, with any centring and scaling undone. */
    public Dataset reconstruct(ModelFile file) {
        DenseTensor values = Blame.work(registry, familyOf(file), model(file)::reconstruct);
        for (int i = file.adjustments().size() - 1; i >= 0; i--) {
            file.adjustments().get(i).undo(values);
        }
        return Dataset.of(values).withAxes(axes(file, values.shape().order()));
    }

    /** A saved model's loadings as labelled tables, followed by everything that its fit found. */
    public Findings describe(ModelFile file) {
        Model model = model(file);
        ModelFamily family = familyOf(file);
        ModelFile labelled = file.withAxes(axes(file, model.shape().order()));
        Optional<String> adjusted = Adjustment.describe(file.adjustments(), labelled.axes());
        List<Table> tables = new ArrayList<>();
        for (Table table : Blame.work(registry, family, () -> family.tables(model, labelled.axes()))) {
            tables.add(adjusted.map(text -> table.withCaption((table.caption() + " " + text).strip()))
                    .orElse(table));
        }
        tables.addAll(file.findings().tables());
        Findings.Builder findings = Findings.builder()
                .summary(Summaries.of(file, family.title(), model.shape()))
                .addAll(file.findings().withTables(domains.describe(labelled, model, tables)));
        adjusted.ifPresent(findings::note);
        return findings.build();
    }

    /** Writes findings as a report or a spreadsheet, by the file's extension. */
    public void export(String title, Findings findings, Path path) {
        files.write(
                path,
                Choice.auto(),
                Format.Ability.WRITE_FINDINGS,
                (chosen, target, parameters) -> chosen.writeFindings(title, findings, target));
    }

    private ModelFamily familyOf(ModelFile file) {
        return family(file.familyOrDefault());
    }

    private static List<Axis> axes(ModelFile file, int order) {
        return file.axes().isEmpty() ? Collections.nCopies(order, Axis.plain()) : file.axes();
    }

    /** Cancels the fits in flight, which return their best model so far, and refuses new ones. */
    @Override
    public void close() {
        closings.incrementAndGet();
    }
}
