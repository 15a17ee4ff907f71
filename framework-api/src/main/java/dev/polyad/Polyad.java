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
import dev.polyad.engine.MeanModel;
import dev.polyad.engine.Projection;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.ModelFamily;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.ComplexTensor;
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
 * Bad data, files and options raise {@link InvalidInputException}, and so does a failure to read or write. A fault in a
 * plugin raises {@link PluginException}. Files are written whole or not at all.
 *
 * @since 1.0
 */
public final class Polyad implements AutoCloseable {
    private final Registry registry;
    private final FileAccess files;
    private final Domains domains;
    private final ComplexForms complexForms;
    private final @Nullable Polyad owner;

    /** The model whose new samples this reads. */
    private final Optional<ModelFile> readsFor;

    /** How often this was closed. A fit is cancelled once the count has changed. */
    private final AtomicInteger closings = new AtomicInteger();

    private Polyad(Registry registry, @Nullable Polyad owner, Optional<ModelFile> readsFor) {
        this.readsFor = readsFor;
        domains = new Domains(registry);
        complexForms = new ComplexForms(registry);
        this.registry = registry;
        this.files = new FileAccess(registry);
        this.owner = owner;
    }

    /**
     * Finds the plugins on the class path or the module path. It asks its own class loader, then the thread's context
     * class loader.
     *
     * @return a Polyad with a new registry, whose {@link Registry#failures()} list the plugins that could not be loaded
     */
    public static Polyad load() {
        Registry registry = Registry.empty().discover(Polyad.class.getClassLoader());
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        if (context != null && context != Polyad.class.getClassLoader()) {
            registry.discover(context);
        }
        return new Polyad(registry, null, Optional.empty());
    }

    /**
     * Uses a registry that the caller fills, and sees later changes to it.
     *
     * @param registry shared, not copied; closing the Polyad leaves it as it is
     * @return a new Polyad
     */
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

    /** {@return the live registry of the plugins in use} */
    public Registry registry() {
        return registry;
    }

    /** Has the vector kernels compiled in the background. It is optional: call it before loading a large file to save the fit that time. */
    public void warmUp() {
        registry.all(Engine.class).forEach(Engine::warmUp);
    }

    /**
     * Fits a model. The data are not modified. A fit that is cancelled or does not converge still returns its best
     * model, with a warning; see {@link FitResult#stopReason()}.
     *
     * @param <M> the kind of model
     * @param data of order 2 or more; NaN is missing. They must not change during the fit
     * @param request what to fit, and how
     * @return the best model found, and the story of the fit
     * @throws InvalidInputException if the request names an unknown plugin or parameter, does not suit the data, or
     *     asks what the solver cannot honour, such as gaps or weights; if a value is infinite, or no observed value
     *     differs from zero; or if the heap is too small
     * @throws PluginException if a plugin fails, the computation breaks down, or the module framework-core is absent
     * @throws IllegalStateException if this Polyad is closed
     */
    public <M extends Model> FitResult<M> fit(Dataset data, FitRequest<M> request) {
        FitResult<?> result;
        Model model;
        Dataset fitted;
        if (complexForms.appliesTo(data, request)) {
            Dataset complex = ComplexForms.complex(data);
            result = run(data, ComplexForms.partsOf(complex), complexForms.requestFor(request), Engine::fit);
            model = ComplexForms.whole(complexForms.familyFor(request.family()), result.model());
            fitted = ComplexForms.withWeightsOf(result.data(), complex);
        } else {
            result = run(data, request, Engine::fit);
            model = result.model();
            fitted = result.data();
        }
        Findings checks = domains.ask(domain -> domain.check(fitted, model));
        return new RecordedFit<>(
                result,
                request.withoutCheckpoints(),
                request.modelType().cast(model),
                MeanModel.of(model, MeanModel.lossOf(result.settings(), registry)),
                fitted,
                withAdjustmentNote(fitted, result.findings()).addAll(checks).build(),
                new DataRecord(data, fitted));
    }

    private static Findings.Builder withAdjustmentNote(Dataset data, Findings findings) {
        Findings.Builder noted = Findings.builder().addAll(findings);
        Adjustment.describe(data.adjustments(), data.axes()).ifPresent(noted::note);
        return noted;
    }

    private <M extends Model, T> T run(Dataset data, FitRequest<M> request, BiFunction<Engine, Job<M>, T> work) {
        return run(data, data, request, work);
    }

    /** Gives the engine a job on data that were made from the caller's. */
    private <M extends Model, T> T run(
            Dataset given, Dataset data, FitRequest<M> request, BiFunction<Engine, Job<M>, T> work) {
        int closingsBefore = closings.get();
        if (isClosed()) {
            throw Blame.onCaller(new IllegalStateException("this Polyad is closed"));
        }
        if (request.checkpoint().isPresent() && given.source().isPresent()) {
            FileAccess.refuseReplacing(
                    given.source().get(), request.checkpoint().get());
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
        } finally {
            // If the values changed during the fit, that is reported in place of the model or of any failure.
            PackedValues.of(data.tensor()).ifPresent(PackedValues::requireUnchanged);
        }
    }

    /**
     * {@return the family's checks of a fit, such as core consistency, and those of each {@link Domain}} Some of them
     * fit further models. A domain that fails leaves only a warning.
     *
     * @param result its data must still be as they were fitted
     * @throws InvalidInputException if the fit was cancelled, or its family is not installed
     * @throws PluginException if the family fails
     * @throws IllegalStateException if it needs further fits and this Polyad is closed
     */
    public Findings diagnose(FitResult<?> result) {
        if (result.stopReason() == StopReason.CANCELLED) {
            throw new InvalidInputException("the fit was cancelled, so its model says little about the data");
        }
        ModelFamily family = familyOf(result.request().family(), result.model());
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
     * Fits ranks up to {@code maxRank}, as a rule from 1, with the request's other settings. The metric
     * {@code recommendedRank} is the advice, or for Tucker {@code recommendedRankOfMode0} and so on; a scan cancelled
     * at once has none.
     *
     * @param data as for {@link #fit}
     * @param request gives the family and the settings; its own rank is replaced
     * @param maxRank 1 or more; for Tucker the largest rank of any mode, and for block terms the largest number of
     *     terms
     * @return the advice, with the tables that it rests on
     * @throws InvalidInputException if {@code maxRank} is below 1 or too high for the family, the request has a start
     *     or a checkpoint to write or resume, or the family has no scan; or as {@link #fit} does
     * @throws PluginException if a plugin fails
     * @throws IllegalStateException if this Polyad is closed
     */
    public Findings scanRanks(Dataset data, FitRequest<?> request, int maxRank) {
        if (maxRank < 1) {
            throw new InvalidInputException("the largest rank must be 1 or more, not " + maxRank);
        }
        if (request.checkpoint().isPresent() || request.resumeFrom().isPresent()) {
            throw new InvalidInputException("a rank scan is many fits, and takes no checkpoint");
        }
        ModelFamily family = complexForms.appliesTo(data, request)
                ? complexForms.familyFor(request.family())
                : family(request.family());
        return Summaries.ofScan(Blame.reading(registry, family, () -> family.scanRanks(this, data, request, maxRank)));
    }

    /**
     * {@return the scan that {@link ModelFamily#scanRanks} runs by default, by the family's
     * {@link ModelFamily#rankRules}} Other callers use {@link #scanRanks}, which checks the arguments and adds a
     * summary.
     *
     * @param data as for {@link #fit}
     * @param request with no start and no checkpoint
     * @param maxRank 1 or more
     * @throws InvalidInputException if the request has a start, the family has no rules or refuses the rank, or the
     *     data have groups that the scan would not use; or as {@link #fit} does
     * @throws IllegalStateException if this Polyad is closed
     * @since 1.1
     */
    public Findings scanRanksByRules(Dataset data, FitRequest<?> request, int maxRank) {
        return complexForms.appliesTo(data, request)
                ? run(
                        ComplexForms.partsOf(data),
                        complexForms.requestFor(request),
                        (engine, job) -> engine.scanRanks(job, maxRank))
                : run(data, request, (engine, job) -> engine.scanRanks(job, maxRank));
    }

    /**
     * Fits random halves of the samples apart and compares their components, for a family whose models are CP models.
     * The metric {@code splitHalf} is the agreement on the worst component, from 0 to 1; it is absent, with a note,
     * where the data cannot be split. Samples that decide a component alone, or fit far worse than the rest, are named.
     *
     * @param result gives the data, which must still be as they were fitted, and the request for the halves
     * @return the agreement, with its tables, and a warning if it is poor
     * @throws InvalidInputException if the model is no {@link dev.polyad.model.CpModel}
     * @throws IllegalStateException if this Polyad is closed
     * @see Dataset#withGroups
     * @since 1.1
     */
    public Findings compareHalves(FitResult<?> result) {
        return run(result.data(), result.request(), (engine, job) -> engine.compareHalves(job, result));
    }

    /**
     * Scores new samples on a model, with the samples in the family's usual mode: mode 0, or for a receptor model
     * wherever they were.
     *
     * @param file the fitted model
     * @param samples see {@link #project(ModelFile, Dataset, ProjectionRequest)}
     * @return the model of the new samples
     * @throws InvalidInputException as that method does
     * @throws IllegalStateException if this Polyad is closed
     * @since 1.1
     */
    public ModelFile project(ModelFile file, Dataset samples) {
        return project(file, samples, ProjectionRequest.defaults());
    }

    /**
     * Scores new samples on a model whose other modes stay as they are. Each sample is fitted alone by least squares,
     * after the model's centring and scaling and under those of its constraints that
     * {@linkplain dev.polyad.spi.Constraint.Trait#ROWWISE hold for a sample alone}. A warning names any other
     * constraint, and any sample whose scores its observed cells leave open.
     *
     * @param file the fitted model
     * @param samples not centred or scaled, and not modified; NaN is missing, and one sample may lack the sample mode
     * @param request where the samples are, and whether to interpolate
     * @return the model of the new samples, on the scale of the fitted one; its findings give each sample's residual
     * @throws InvalidInputException if the family cannot score samples in that mode, the samples are centred, scaled or
     *     infinite, or another axis differs from the model's in its length or its labels; numbers as labels count as
     *     equal within 1e-6 of their size
     * @throws IllegalStateException if this Polyad is closed
     * @since 1.1
     */
    public ModelFile project(ModelFile file, Dataset samples, ProjectionRequest request) {
        ModelFamily family = familyOf(file);
        if (samples.tensor() instanceof ComplexTensor && !file.isComplex()) {
            throw new InvalidInputException("the new samples are complex, but the model is real");
        }
        Model model = model(file);
        List<Axis> axes = axes(file, model.shape().order());
        ModelFile labelled = file.withAxes(file.isComplex() ? ComplexForms.withPart(axes) : axes);
        Projection scored = run(
                file.isComplex() ? ComplexForms.partsOf(samples) : samples,
                FitRequest.of(family.id(), Rank.unspecified(), Model.class),
                (engine, job) -> engine.project(job, labelled, ComplexForms.partsOf(model), request));
        Projection projection = file.isComplex()
                ? new Projection(
                        ComplexForms.whole(family, scored.model()),
                        ComplexForms.fromParts(scored.data()),
                        scored.mode(),
                        scored.relativeError(),
                        scored.findings())
                : scored;
        return Provenance.describe(registry, family, file, samples, projection)
                .withFindings(
                        withAdjustmentNote(projection.data(), Findings.none()).build())
                .withFindings(domains.ask(domain -> domain.check(projection.data(), projection.model())))
                .withFindings(domains.ask(domain -> domain.diagnose(projection.data(), projection.model())));
    }

    /**
     * A saved model's values at some cells, as {@link #reconstruct} gives them. No slice is built.
     *
     * @param file the model
     * @param cells each has an index for every mode, counted from 0
     * @return a value for each cell
     * @throws InvalidInputException for a cell that the model does not have, for a complex model, or as {@link #model(ModelFile)} does
     * @since 1.1
     */
    public double[] valuesAt(ModelFile file, int[]... cells) {
        Model model = meanOf(file);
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

    /**
     * {@return how alike two models of one family are} The metric {@code match} is 1 where they are the same.
     *
     * @param family the family's id
     * @param first a model of that family
     * @param second another, of the same shape
     * @throws InvalidInputException if the shapes differ, or the family is unknown or cannot compare these models
     * @throws PluginException if the family fails
     */
    public Findings compare(String family, Model first, Model second) {
        if (!first.shape().equals(second.shape())) {
            throw new InvalidInputException(
                    "models of shapes " + first.shape() + " and " + second.shape() + " cannot be compared");
        }
        if (first instanceof ComplexModel != second instanceof ComplexModel) {
            throw new InvalidInputException("a complex model cannot be compared with a real one");
        }
        ModelFamily chosen = familyOf(family, first);
        return Blame.work(
                registry, chosen, () -> chosen.compare(ComplexForms.partsOf(first), ComplexForms.partsOf(second)));
    }

    /**
     * {@return the family with an id}
     *
     * @param id such as {@code cp} or {@code tucker}
     * @throws InvalidInputException if none has it, listing the ids that there are
     */
    public ModelFamily family(String id) {
        return registry.require(ModelFamily.class, "", id);
    }

    /**
     * Reads a file or folder in whichever format recognises it.
     *
     * @param path its name and its first 4 KB decide the format; it may be gzipped, or a pipe
     * @return the data, with the path as their source
     * @throws AmbiguousFileException if it holds several arrays or sheets that could be the data
     * @throws InvalidInputException if it is absent, empty, unreadable, damaged or in no known format
     */
    public Dataset read(Path path) {
        return read(path, Choice.auto());
    }

    /**
     * Reads with a format's options, as in {@code Choice.auto().with("var", "X")}, or with a named format.
     *
     * @param path a file or folder
     * @param format a format's id or {@code auto}, with options of that format or of a {@link Domain}
     * @return the data, with the path as their source and any options under {@code readWith} in their provenance
     * @throws AmbiguousFileException if the options leave open which array or sheet is meant
     * @throws InvalidInputException for an unknown format or a bad option, or as {@link #read(Path)} does
     */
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
        Polyad reader = readingFor(Optional.of(model));
        return registry.find(ModelFamily.class, "", model.familyOrDefault())
                .map(family -> family.read(reader, path, format))
                .orElseGet(() -> reader.read(path, format));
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

    /**
     * {@return the format that would read a file or folder} Of formats that are equally sure, it is the first by id.
     *
     * @param path it must exist, since a file's first 4 KB are read; a pipe is used up
     * @throws InvalidInputException if it is absent, empty, unreadable or in no known format
     */
    public Format formatOf(Path path) {
        return files.recognise(path, Choice.auto());
    }

    /**
     * Writes data in the format that the file's extension names.
     *
     * @param data not modified
     * @param path a file in an existing folder; it is replaced if it exists, even if it is the data's source
     * @throws InvalidInputException as {@link #checkWritable} does, or if the format cannot hold these data or writing
     *     fails
     */
    public void write(Dataset data, Path path) {
        write(data, path, Choice.auto());
    }

    /**
     * Writes data with a format's options, or with a named format.
     *
     * @param data not modified
     * @param path as for {@link #write(Dataset, Path)}
     * @param format a format's id, or {@code auto} to go by the extension, with that format's options
     * @throws InvalidInputException for an unknown format or a bad option, or as {@link #write(Dataset, Path)} does
     */
    public void write(Dataset data, Path path, Choice format) {
        files.write(
                path,
                format,
                Format.Ability.WRITE_DATA,
                (chosen, target, parameters) -> files.holding(chosen, data.tensor() instanceof ComplexTensor)
                        .write(data, target, parameters));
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

    /**
     * Refuses now a path that writing would refuse later, so that no long fit is wasted. Nothing is created.
     *
     * @param path the file, which need not exist
     * @param ability what is to be written
     * @throws InvalidInputException if the path is a folder, its folder is absent or read-only, or its extension names
     *     no format with that ability
     */
    public void checkWritable(Path path, Format.Ability ability) {
        writerOf(path, ability);
    }

    /**
     * {@return a result as its model file holds it, with labels and provenance} The checksums of the data and of their
     * source file are taken now, so that file may be read again.
     *
     * @param result the file may share arrays with its model
     * @throws InvalidInputException if its family is not installed
     */
    public ModelFile toFile(FitResult<?> result) {
        return Provenance.describe(registry, familyOf(result.request().family(), result.model()), result);
    }

    /**
     * Saves a result as a model file, which may replace any file but the one that the data came from.
     *
     * @param result saved as {@link #toFile} gives it
     * @param path a file in an existing folder, whose extension names the format
     * @throws InvalidInputException if the path leads to the data's source, or as {@link #save(ModelFile, Path)} does
     */
    public void save(FitResult<?> result, Path path) {
        result.data().source().ifPresent(input -> FileAccess.refuseReplacing(input, path));
        save(toFile(result), path);
    }

    /**
     * Saves a model file.
     *
     * @param model its family need not be installed
     * @param path a file in an existing folder, whose extension names the format; it is replaced, whatever it held
     * @throws InvalidInputException as {@link #checkWritable} does, or if writing fails
     */
    public void save(ModelFile model, Path path) {
        files.write(
                path,
                Choice.auto(),
                Format.Ability.WRITE_MODEL,
                (chosen, target, parameters) ->
                        files.holding(chosen, model.isComplex()).writeModel(model, target));
    }

    /**
     * Opens a model file, or a file of bare factor arrays.
     *
     * @param path recognised as by {@link #formatOf}
     * @return its contents; whether the arrays make a model is left to {@link #model(ModelFile)}
     * @throws InvalidInputException if it is absent, unreadable or damaged, or its format holds no models
     */
    public ModelFile open(Path path) {
        return files.readModel(path);
    }

    /**
     * {@return the model in a file, with any centring and scaling still in place} Bare arrays are taken for CP;
     * {@link ModelFile#withFamily} says otherwise.
     *
     * @param file it may share arrays with the model
     * @throws InvalidInputException if its family is not installed, or an array is absent, not finite or of the wrong
     *     shape
     */
    public Model model(ModelFile file) {
        ModelFamily family = familyOf(file);
        return ComplexForms.whole(family, Blame.reading(registry, family, () -> family.fromArrays(file.arrays())));
    }

    /** Only a file of a later format version has a loss with a link, so no other needs its loss to be installed. */
    private Model meanOf(ModelFile file) {
        return file.formatVersion() == 1
                ? model(file)
                : MeanModel.of(model(file), MeanModel.lossOf(file.provenance(), registry));
    }

    /**
     * As {@link #model(ModelFile)}, refusing a model of another type.
     *
     * @param <M> the kind of model
     * @param file it may share arrays with the model
     * @param type the class expected, such as {@code CpModel.class}
     * @return the model
     * @throws InvalidInputException if it is of another type, or as that method does
     */
    public <M extends Model> M model(ModelFile file, Class<M> type) {
        Model model = model(file);
        if (!type.isInstance(model)) {
            throw new InvalidInputException(
                    "a model of the family " + familyOf(file).id() + " is no " + type.getSimpleName());
        }
        return type.cast(model);
    }

    /**
     * {@return the tensor that a saved model describes, labelled, with any centring and scaling undone} It is dense and
     * new, and has the model's values where the data had gaps. Under a loss with a link they are the expected values, such as
     * probabilities. A complex model gives a {@link ComplexTensor}.
     *
     * @param file not modified
     * @throws InvalidInputException if the heap cannot hold the tensor, the file's labels, centring or scaling do not
     *     fit it, or as {@link #model(ModelFile)} does
     */
    public Dataset reconstruct(ModelFile file) {
        Model model = meanOf(file);
        if (model instanceof ComplexModel complex) {
            return Dataset.of(Blame.work(registry, familyOf(file), complex::toTensor))
                    .withAxes(axes(file, model.shape().order()));
        }
        DenseTensor values = Blame.work(registry, familyOf(file), model::reconstruct);
        for (int i = file.adjustments().size() - 1; i >= 0; i--) {
            file.adjustments().get(i).undo(values);
        }
        return Dataset.of(values).withAxes(axes(file, values.shape().order()));
    }

    /**
     * {@return a saved model's loadings as labelled tables, followed by everything that its fit found} A summary heads
     * them, and each {@link Domain} may rewrite the tables.
     *
     * @param file the model; its data are not needed
     * @throws InvalidInputException as {@link #model(ModelFile)} does
     */
    public Findings describe(ModelFile file) {
        Model model = model(file);
        ModelFamily family = familyOf(file);
        ModelFile labelled = file.withAxes(axes(file, model.shape().order()));
        Optional<String> adjusted = Adjustment.describe(file.adjustments(), labelled.axes());
        List<Table> tables = new ArrayList<>();
        for (Table table :
                Blame.work(registry, family, () -> family.tables(ComplexForms.partsOf(model), labelled.axes()))) {
            tables.add(adjusted.map(text -> table.withCaption((table.caption() + " " + text).strip()))
                    .orElse(table));
        }
        tables.addAll(file.findings().tables());
        List<Table> own =
                Blame.work(registry, family, () -> family.describe(labelled, ComplexForms.partsOf(model), tables));
        Findings.Builder findings = Findings.builder()
                .summary(Summaries.of(file, family.title(), model.shape()))
                .addAll(file.findings().withTables(domains.describe(labelled, model, own)));
        adjusted.ifPresent(findings::note);
        return findings.build();
    }

    /**
     * Writes findings as a report or a spreadsheet, by the file's extension.
     *
     * @param title the heading, where the format has one
     * @param findings such as those of {@link #describe}, {@link #diagnose} or {@link #scanRanks}
     * @param path a file in an existing folder; it is replaced, whatever it held
     * @throws InvalidInputException as {@link #checkWritable} does, or if the format cannot hold these findings or
     *     writing fails
     */
    public void export(String title, Findings findings, Path path) {
        files.write(
                path,
                Choice.auto(),
                Format.Ability.WRITE_FINDINGS,
                (chosen, target, parameters) -> chosen.writeFindings(title, findings, target));
    }

    private ModelFamily familyOf(ModelFile file) {
        return file.isComplex() ? complexForms.familyFor(file.familyOrDefault()) : family(file.familyOrDefault());
    }

    private ModelFamily familyOf(String id, Model model) {
        return model instanceof ComplexModel ? complexForms.familyFor(id) : family(id);
    }

    private static List<Axis> axes(ModelFile file, int order) {
        return file.axes().isEmpty() ? Collections.nCopies(order, Axis.plain()) : file.axes();
    }

    /**
     * Cancels the fits in flight, which return their best model so far, and refuses new ones unless this Polyad came
     * from {@link #shared()}. It does not wait for them, and may be called again. Files can still be read and written.
     */
    @Override
    public void close() {
        closings.incrementAndGet();
    }
}
