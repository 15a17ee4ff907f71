package dev.polyad.options;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.data.ModelFile;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Format;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Loss;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import dev.polyad.spi.StepSize;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The options that {@code fit} and {@code rank} share, as a request. */
public final class RequestOptions {
    /** The kinds of plugin that these options choose. */
    public static final List<Class<? extends Plugin>> KINDS = List.of(
            ModelFamily.class,
            Solver.class,
            Initializer.class,
            Constraint.class,
            Loss.class,
            StepSize.class,
            Backend.class);

    private static final String CHOICE = "ID[:key=value,...]";
    private static final double CHECKPOINT_SECONDS = 30;
    private static final Pattern MODE_PREFIX = Pattern.compile("(\\d+(?:,\\d+)*)=(.*)");

    private RequestOptions() {}

    /** Declares the options, among them those that the installed families and backends ask for. */
    public static void declare(Usage usage) {
        Registry registry = usage.polyad().registry();
        usage.hinting((words, option) -> ParameterHint.of(registry, words, option))
                .section("Model")
                .flag("nonneg", "Keep every mode nonnegative.")
                .repeatable("constraint", "[MODE=]" + CHOICE, "Constrain one mode, counted from 0, or all.")
                .option("loss", CHOICE, usage.ids(Loss.class), "What to minimise (default squared).")
                .repeatable("set", "key=value", "Set a parameter of the solver or the family.");
        declareOptionsOf(ModelFamily.class, usage);
        usage.section("Search")
                .option("solver", CHOICE, usage.ids(Solver.class), "The solver (default auto).")
                .option("step", CHOICE, usage.ids(StepSize.class), "The step-size rule.")
                .option("init", "ID|FILE", "How to make starts, or a file of factor arrays to start from, once.")
                .option("starts", "N", "Take the best of this many starts.")
                .option("seed", "S", "The seed (default 0).")
                .option("max-iter", "N", "The iteration limit of each start.")
                .option("tol", "T", "The relative change that counts as converged (default 1e-9); 0 never does.")
                .option("target-error", "E", "Stop at this relative error.")
                .option("threads", "N", "The number of threads (default: every core).")
                .option("backend", CHOICE, usage.ids(Backend.class), "Where the tensor is contracted.")
                .rare("step", "init", "tol", "target-error", "backend");
        declareOptionsOf(Backend.class, usage);
    }

    private static void declareOptionsOf(Class<? extends Plugin> kind, Usage usage) {
        for (Plugin plugin : usage.polyad().registry().all(kind)) {
            for (Parameter parameter : optionsOf(plugin).toList()) {
                usage.parameter(parameter, "[" + plugin.id() + "] ");
                if (plugin instanceof ModelFamily) {
                    usage.onlyFor(plugin.id(), parameter.name());
                } else {
                    usage.rare(parameter.name());
                }
            }
        }
    }

    static Stream<Parameter> optionsOf(Plugin plugin) {
        return plugin.parameters().stream()
                .filter(parameter -> parameter.optionSeparator().isPresent());
    }

    /** Declares the options of one fit, which a scan of many has not. */
    public static void declareSingleFit(Usage usage) {
        usage.option("rank", "R", "The model's size, such as 3 or 5,3,4, as the description of its family says.")
                .option("checkpoint", "FILE.npz", "Save the state of the fit at intervals.")
                .option("checkpoint-every", "SECONDS", "The least time between checkpoints (default 30).")
                .option("resume", "FILE.npz", "Go on from a checkpoint of the same data and options.")
                .rare("checkpoint", "checkpoint-every", "resume");
    }

    /** The request of one fit, with its rank and checkpoints. The fallback is for where {@code --checkpoint} is not given. */
    public static FitRequest<Model> singleFit(
            Arguments call, DataFiles files, String family, Optional<Path> fallbackCheckpoint) {
        FitRequest<Model> request =
                request(call, files, family, call.text("rank").map(Rank::parse).orElseGet(Rank::unspecified));
        Optional<Path> checkpoint = call.path("checkpoint").or(() -> fallbackCheckpoint);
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
            request = request.rank().isSpecified() ? request : request.rank(savedRank(saved.get()));
        }
        return request;
    }

    /** The backend that one of its own options has chosen. */
    static Optional<Backend> backendByOption(Arguments call) {
        return call.polyad().registry().all(Backend.class).stream()
                .filter(backend -> optionsOf(backend).anyMatch(option -> call.has(option.name())))
                .findFirst();
    }

    /** The request that the options describe. */
    public static FitRequest<Model> request(Arguments call, DataFiles files, String family, Rank rank) {
        MissingModules.requireFamily(call.polyad().registry(), family);
        FitRequest<Model> request = FitRequest.of(family, rank, Model.class);
        request = call.text("solver").map(request::solver).orElse(request);
        request = call.text("step").map(request::step).orElse(request);
        request = call.text("loss").map(request::loss).orElse(request);
        request = call.integer("starts").map(request::starts).orElse(request);
        request = call.integer("threads").map(request::threads).orElse(request);
        request = call.integer("max-iter").map(request::maxIterations).orElse(request);
        request = call.real("tol").map(request::tolerance).orElse(request);
        request = call.real("target-error").map(request::targetError).orElse(request);
        request = call.text("seed")
                .map(text -> Arguments.number("seed", text, "a whole number", Long::valueOf))
                .map(request::seed)
                .orElse(request);

        request = withStart(call, withBackend(call, withConstraints(call, withSettings(call, files, request))));
        requirePlugins(call.polyad().registry(), request);
        return request;
    }

    /** Refuses unknown plugins now. The engine would do so only after reading the data, which may take minutes. */
    private static void requirePlugins(Registry registry, FitRequest<?> request) {
        registry.solverFor(request);
        request.step().ifPresent(step -> registry.require(StepSize.class, "", step.id()));
        request.loss().ifPresent(loss -> registry.require(Loss.class, "", loss.id()));
        request.initializer().ifPresent(start -> registry.require(Initializer.class, request.family(), start.id()));
        request.constraints()
                .values()
                .forEach(choices -> choices.forEach(choice -> registry.require(Constraint.class, "", choice.id())));
    }

    private static FitRequest<Model> withSettings(Arguments call, DataFiles files, FitRequest<Model> base) {
        List<String> pairs = new ArrayList<>(call.texts("set"));
        ModelFamily family = call.polyad().family(base.family());
        for (Parameter option : optionsOf(family).toList()) {
            call.valueOf(option).ifPresent(value -> pairs.add(option.name() + "=" + value));
            if (option.type() == Parameter.Type.PATH) {
                call.path(option.name()).ifPresent(files::protect);
            }
        }
        call.polyad().registry().all(ModelFamily.class).stream()
                .flatMap(RequestOptions::optionsOf)
                .map(Parameter::name)
                .filter(name -> call.has(name)
                        && optionsOf(family).noneMatch(own -> own.name().equals(name)))
                .findFirst()
                .ifPresent(name -> {
                    throw new InvalidInputException("--" + name + " does not apply to the family " + family.id());
                });
        FitRequest<Model> request = base;
        for (String pair : pairs) {
            String[] parts = pair.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw new InvalidInputException("--set takes key=value, not '" + pair + "'");
            }
            if (request.settings().containsKey(parts[0].strip())) {
                throw new InvalidInputException("'" + parts[0].strip() + "' is set twice");
            }
            request = request.set(parts[0].strip(), parts[1]);
        }
        return request;
    }

    private static FitRequest<Model> withConstraints(Arguments call, FitRequest<Model> base) {
        FitRequest<Model> request = call.flag("nonneg") ? base.nonnegative() : base;
        for (String text : call.texts("constraint")) {
            Matcher prefixed = MODE_PREFIX.matcher(text);
            if (prefixed.matches()) {
                for (String mode : prefixed.group(1).split(",", -1)) {
                    request = request.constrain(
                            Arguments.number("constraint", mode, "a mode", Integer::valueOf), prefixed.group(2));
                }
            } else {
                request = request.constrain(FitRequest.ALL_MODES, text);
            }
        }
        return request;
    }

    private static FitRequest<Model> withBackend(Arguments call, FitRequest<Model> request) {
        Registry registry = call.polyad().registry();
        Choice backend = Choice.parse(call.text("backend")
                .or(() -> backendByOption(call).map(Backend::id))
                .orElse(Choice.AUTO));
        for (Backend owner : registry.all(Backend.class)) {
            for (Parameter option : optionsOf(owner)
                    .filter(parameter -> call.has(parameter.name()))
                    .toList()) {
                if (!backend.id().equals(owner.id()) || backend.values().containsKey(option.name())) {
                    throw new InvalidInputException(
                            "--" + option.name() + " cannot be combined with --backend " + backend);
                }
                backend = backend.with(option.name(), call.valueOf(option).orElseThrow());
            }
        }
        if (!backend.isAuto() && registry.find(Backend.class, "", backend.id()).isEmpty()) {
            MissingModules.ofThisDistribution().refuseIfKnown("backend", backend.id());
            registry.require(Backend.class, "", backend.id());
        }
        return request.backend(backend.toString());
    }

    private static FitRequest<Model> withStart(Arguments call, FitRequest<Model> request) {
        String init = call.text("init").orElse(null);
        if (init == null) {
            return request;
        }
        // An id holds no dot or slash; a Windows drive letter is shorter than any id.
        if (init.matches("[\\w-]+|[\\w-]{2,}:.*")) {
            return request.initializer(init);
        }
        Path path = Path.of(init);
        ModelFile file = call.polyad().open(path);
        Model start = DataFiles.naming(path, () -> call.polyad().model(file.withFamily(request.family())));
        if (request.rank().isSpecified()) {
            return request.startFrom(start);
        }
        return request.startFrom(start).rank(start instanceof CpModel cp ? Rank.of(cp.rank()) : savedRank(file));
    }

    private static Rank savedRank(ModelFile file) {
        return Rank.parse(file.provenance().getOrDefault("rank", ""));
    }
}
