package dev.polyad.core.internal.engine;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.engine.Blame;
import dev.polyad.engine.MeanModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Loss;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A request with its plugins looked up and checked against each other and against the data. */
record Plan(
        FitRequest<?> request,
        Configured<ModelFamily> family,
        Configured<Solver> solver,
        Optional<Configured<StepSize>> step,
        Optional<Configured<Loss>> loss,
        List<List<Configured<Constraint>>> constraints,
        Optional<Configured<Initializer>> initializer) {

    /** Settings go to the family where it declares them and the solver does not. */
    static Configured<ModelFamily> family(Registry registry, FitRequest<?> request) {
        ModelFamily family = registry.require(ModelFamily.class, "", request.family());
        Solver solver = registry.solverFor(request);
        Map<String, String> values = new LinkedHashMap<>(request.settings());
        values.keySet().removeIf(key -> solver.declares(key) || !family.declares(key));
        return Configured.of(family, values);
    }

    static Plan of(Registry registry, FitRequest<?> request, Shape shape) {
        if (shape.order() < 2) {
            throw new InvalidInputException("the data have one mode; a decomposition needs two or more");
        }
        Configured<ModelFamily> family = family(registry, request);
        request.start().ifPresent(start -> checkStart(request, start, shape));
        Blame.reading(registry, family.plugin(), () -> {
            family.plugin().check(shape, request, family.parameters());
            return family;
        });
        Configured<Solver> solver = solver(registry, request, family);
        Plan plan = new Plan(
                request,
                family,
                solver,
                request.step().map(choice -> configure(registry, StepSize.class, "", choice)),
                request.loss().map(choice -> configure(registry, Loss.class, "", choice)),
                constraints(registry, request, shape),
                request.initializer()
                        .map(choice -> configure(registry, Initializer.class, request.family(), choice))
                        .or(() -> registry.find(Initializer.class, request.family(), Initializer.DEFAULT_ID)
                                .map(random -> Configured.of(random, Map.of()))));
        plan.checkCapabilities(registry);
        return plan;
    }

    private static void checkStart(FitRequest<?> request, Model start, Shape shape) {
        if (!start.shape().equals(shape)) {
            throw new InvalidInputException("the start has shape " + start.shape() + ", but the data have " + shape);
        }
        if (request.initializer().isPresent() || request.starts().orElse(1) > 1) {
            throw new InvalidInputException(
                    "a given start is used once, as it is; it cannot be combined with an initializer or with several starts");
        }
    }

    private static Configured<Solver> solver(Registry registry, FitRequest<?> request, Configured<ModelFamily> family) {
        Map<String, String> values = new LinkedHashMap<>(request.solver().values());
        request.settings().forEach((key, value) -> {
            if (!family.parameters().isGiven(key) && values.put(key, value) != null) {
                throw new InvalidInputException("'" + key + "' is set twice");
            }
        });
        return Configured.of(registry.solverFor(request), values);
    }

    private static List<List<Configured<Constraint>>> constraints(
            Registry registry, FitRequest<?> request, Shape shape) {
        for (int mode : request.constraints().keySet()) {
            if (mode >= shape.order()) {
                throw new InvalidInputException(
                        "a constraint is on mode " + mode + ", but the data have modes 0 to " + (shape.order() - 1));
            }
        }
        List<List<Configured<Constraint>>> byMode = new ArrayList<>();
        for (int mode = 0; mode < shape.order(); mode++) {
            Map<String, Choice> choices = new LinkedHashMap<>();
            for (int key : new int[] {FitRequest.ALL_MODES, mode}) {
                for (Choice choice : request.constraints().getOrDefault(key, List.of())) {
                    Choice earlier = choices.put(choice.id(), choice);
                    if (earlier != null && !earlier.equals(choice)) {
                        throw new InvalidInputException("mode " + mode + " has both " + earlier + " and " + choice);
                    }
                }
            }
            byMode.add(choices.values().stream()
                    .map(choice -> configure(registry, Constraint.class, "", choice))
                    .toList());
        }
        return byMode;
    }

    private void checkCapabilities(Registry registry) {
        if (step.isPresent()) {
            require(registry, "a step size", Solver.Capability.STEP_SIZE);
        }
        if (loss.isPresent()) {
            require(registry, "the loss '" + loss.get().plugin().id() + "'", Solver.Capability.LOSS);
            if (request.targetError().isPresent()) {
                throw new InvalidInputException(
                        "a target error is a bound on the squared error, and cannot be combined with another loss");
            }
        }
        for (List<Configured<Constraint>> ofMode : constraints) {
            for (Configured<Constraint> constraint : ofMode) {
                String id = constraint.plugin().id();
                require(
                        registry,
                        "the constraint '" + id + "'",
                        Solver.Capability.CONSTRAINTS,
                        constraint.plugin().traits(constraint.parameters()).contains(Constraint.Trait.NONNEGATIVITY)
                                ? Solver.Capability.NONNEGATIVE
                                : Solver.Capability.CONSTRAINTS);
            }
        }
        if (can(Solver.Capability.DIRECT)
                && (request.start().isPresent()
                        || request.initializer().isPresent()
                        || request.starts().orElse(1) > 1)) {
            throw new InvalidInputException("the solver '" + solver.plugin().id()
                    + "' is direct: it takes no start, initializer or number of starts");
        }
    }

    /** Refuses the request unless the solver has one of the capabilities, and names the solvers that do. */
    void require(Registry registry, String what, Solver.Capability... anyOf) {
        if (Arrays.stream(anyOf).noneMatch(this::can)) {
            List<String> able = registry.all(Solver.class).stream()
                    .filter(other -> other.family().equals(request.family()))
                    .filter(other -> Arrays.stream(anyOf).anyMatch(other.capabilities()::contains))
                    .map(Solver::id)
                    .toList();
            throw new InvalidInputException(
                    "the " + request.family() + " solver '" + solver.plugin().id() + "' does not support " + what
                            + (able.isEmpty() ? ", nor does any other" : "; these do: " + String.join(", ", able)));
        }
    }

    /** The same plugins for a request that differs only in its seed or its stop rules. */
    Plan with(FitRequest<?> changed) {
        return new Plan(changed, family, solver, step, loss, constraints, initializer);
    }

    /** The plan with any given start scaled as the data are. */
    Plan inUnitsOf(OpenData open) {
        return request.start()
                .map(start -> with(request.startFrom(open.fromUserUnits(start))))
                .orElse(this);
    }

    boolean can(Solver.Capability capability) {
        return solver.plugin().capabilities().contains(capability);
    }

    int maxIterations() {
        return request.maxIterations().orElseGet(solver.plugin()::defaultMaxIterations);
    }

    List<Plugin> plugins() {
        List<Plugin> plugins = new ArrayList<>(List.of(family.plugin(), solver.plugin()));
        step.ifPresent(rule -> plugins.add(rule.plugin()));
        loss.ifPresent(chosen -> plugins.add(chosen.plugin()));
        constraints.forEach(ofMode -> ofMode.forEach(constraint -> plugins.add(constraint.plugin())));
        return plugins;
    }

    Map<String, String> settings(Configured<Backend> backend) {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("family", family.toString());
        settings.put("rank", request.rank().toString());
        settings.put("solver", solver.toString());
        for (int mode = 0; mode < constraints.size(); mode++) {
            if (!constraints.get(mode).isEmpty()) {
                settings.put(
                        "constraints " + mode,
                        constraints.get(mode).stream().map(Object::toString).collect(Collectors.joining(" ")));
            }
        }
        step.ifPresent(rule -> settings.put("step", rule.toString()));
        loss.ifPresent(chosen -> settings.put(MeanModel.SETTING, chosen.toString()));
        if (request.start().isPresent()) {
            settings.put("init", "given");
        } else if (request.initializer().isPresent()) {
            // Where none was chosen, the solver may have started in its own way.
            initializer.ifPresent(chosen -> settings.put("init", chosen.toString()));
        }
        settings.put("backend", backend.toString());
        settings.put("seed", Long.toString(request.seed()));
        settings.put("tolerance", Double.toString(request.tolerance()));
        settings.put("maxIterations", Integer.toString(maxIterations()));
        request.targetError().ifPresent(target -> settings.put("targetError", Double.toString(target)));
        return settings;
    }

    static <T extends Plugin> Configured<T> configure(Registry registry, Class<T> kind, String family, Choice choice) {
        return Configured.of(registry.require(kind, family, choice.id()), choice.values());
    }
}
