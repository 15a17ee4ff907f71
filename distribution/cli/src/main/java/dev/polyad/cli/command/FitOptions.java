package dev.polyad.cli.command;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.cli.install.Modules;
import dev.polyad.data.ModelFile;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Initializer;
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

/** The options that {@code fit} and {@code rank} share, as a request. */
final class FitOptions {
    static final List<Class<? extends Plugin>> KINDS = List.of(
            ModelFamily.class, Solver.class, Initializer.class, Constraint.class, StepSize.class, Backend.class);

    private static final String CHOICE = "ID[:key=value,...]";
    static final String GRID = "grid";
    private static final Pattern MODE_PREFIX = Pattern.compile("(\\d+(?:,\\d+)*)=(.*)");

    private FitOptions() {}

    static void declare(Usage usage) {
        Registry registry = usage.registry();
        usage.hinting((words, option) -> ParameterHint.of(registry, words, option))
                .section("Model")
                .flag("nonneg", "Keep every mode nonnegative.")
                .repeatable("constraint", "[MODE=]" + CHOICE, "Constrain one mode, counted from 0, or all.")
                .repeatable("symmetric", "MODE,MODE", "sopd: modes that share a factor.")
                .repeatable("set", "key=value", "Set a parameter of the solver or the family.")
                .option("settings", "FILE", "Short for --set settings=FILE.")
                .section("Search")
                .option("solver", CHOICE, Catalogue.ids(registry, Solver.class), "The solver (default auto).")
                .option("step", CHOICE, Catalogue.ids(registry, StepSize.class), "The step-size rule.")
                .option("init", "ID|FILE", "How to make starts, or a file of factor arrays to start from, once.")
                .option("starts", "N", "Take the best of this many starts.")
                .option("seed", "S", "The seed (default 0).")
                .option("max-iter", "N", "The iteration limit of each start.")
                .option("tol", "T", "The relative change that counts as converged (default 1e-9); 0 never does.")
                .option("target-error", "E", "Stop at this relative error.")
                .option("threads", "N", "The number of threads (default: every core).")
                .option("backend", CHOICE, Catalogue.ids(registry, Backend.class), "Where the tensor is contracted.")
                .option("workers", "HOST:PORT,...", "Contract it on these workers, with the backend grid.");
    }

    /** The request that the options describe, for the family that the first operand names. */
    static FitRequest<Model> request(Call call, DataFiles files, Rank rank) {
        String family = call.operand(0);
        Modules.requireFamily(call.polyad().registry(), family);
        FitRequest<Model> request = FitRequest.of(family, rank, Model.class);
        request = call.text("solver").map(request::solver).orElse(request);
        request = call.text("step").map(request::step).orElse(request);
        request = call.integer("starts").map(request::starts).orElse(request);
        request = call.integer("threads").map(request::threads).orElse(request);
        request = call.integer("max-iter").map(request::maxIterations).orElse(request);
        request = call.real("tol").map(request::tolerance).orElse(request);
        request = call.real("target-error").map(request::targetError).orElse(request);
        request = call.text("seed")
                .map(text -> Call.number("seed", text, "a whole number", Long::valueOf))
                .map(request::seed)
                .orElse(request);
        call.path("settings").ifPresent(files::protect);
        request = withStart(call, withBackend(call, withConstraints(call, withSettings(call, request))));
        requirePlugins(call.polyad().registry(), request);
        return request;
    }

    /** The engine checks these too, but only once the data are read, which may take minutes. */
    private static void requirePlugins(Registry registry, FitRequest<?> request) {
        registry.require(Solver.class, request.family(), request.solver().id());
        request.step().ifPresent(step -> registry.require(StepSize.class, "", step.id()));
        request.initializer().ifPresent(start -> registry.require(Initializer.class, request.family(), start.id()));
        request.constraints()
                .values()
                .forEach(choices -> choices.forEach(choice -> registry.require(Constraint.class, "", choice.id())));
    }

    private static FitRequest<Model> withSettings(Call call, FitRequest<Model> base) {
        List<String> pairs = new ArrayList<>(call.texts("set"));
        call.text("settings").ifPresent(file -> pairs.add("settings=" + file));
        if (call.has("symmetric")) {
            pairs.add("symmetric=" + String.join(";", call.texts("symmetric")));
        }
        for (String option : List.of("settings", "symmetric")) {
            if (call.has(option) && !declares(call.polyad().family(base.family()), option)) {
                throw new InvalidInputException("--" + option + " does not apply to the family " + base.family());
            }
        }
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

    static boolean declares(Plugin plugin, String name) {
        return plugin.parameters().stream().map(Parameter::name).anyMatch(name::equals);
    }

    private static FitRequest<Model> withConstraints(Call call, FitRequest<Model> base) {
        FitRequest<Model> request = call.flag("nonneg") ? base.nonnegative() : base;
        for (String text : call.texts("constraint")) {
            Matcher prefixed = MODE_PREFIX.matcher(text);
            if (prefixed.matches()) {
                for (String mode : prefixed.group(1).split(",", -1)) {
                    request = request.constrain(
                            Call.number("constraint", mode, "a mode", Integer::valueOf), prefixed.group(2));
                }
            } else {
                request = request.constrain(FitRequest.ALL_MODES, text);
            }
        }
        return request;
    }

    private static FitRequest<Model> withBackend(Call call, FitRequest<Model> request) {
        Optional<String> workers = call.text("workers");
        Choice backend = Choice.parse(call.text("backend").orElse(workers.isPresent() ? GRID : Choice.AUTO));
        if (workers.isPresent()) {
            if (!backend.id().equals(GRID) || backend.values().containsKey("workers")) {
                throw new InvalidInputException("--workers cannot be combined with --backend " + backend);
            }
            backend = backend.with("workers", workers.get());
        }
        Registry registry = call.polyad().registry();
        if (!backend.isAuto() && registry.find(Backend.class, "", backend.id()).isEmpty()) {
            Modules.refuseIfKnown("backend", backend.id());
            registry.require(Backend.class, "", backend.id());
        }
        return request.backend(backend.toString());
    }

    private static FitRequest<Model> withStart(Call call, FitRequest<Model> request) {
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

    static Rank savedRank(ModelFile file) {
        return Rank.parse(file.provenance().getOrDefault("rank", ""));
    }
}
