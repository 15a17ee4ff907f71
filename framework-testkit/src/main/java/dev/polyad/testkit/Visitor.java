package dev.polyad.testkit;

import dev.polyad.FitRequest;
import dev.polyad.PluginException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** A solver that only runs some code, so that a check can have a real {@link FitContext}. */
final class Visitor implements Solver {
    static final String ID = "contract-visitor";

    private final String family;
    private final List<Parameter> parameters;
    private final Consumer<FitContext> visit;

    private static final class Done extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private Visitor(String family, List<Parameter> parameters, Consumer<FitContext> visit) {
        this.family = family;
        this.parameters = parameters;
        this.visit = visit;
    }

    /** Gives what {@code visit} makes of the context of a fit that uses a plugin. A solver lends it its parameters. */
    static <R> R inFit(Plugin plugin, Dataset data, FitRequest<?> request, Function<FitContext, R> visit) {
        List<R> result = new ArrayList<>();
        Visitor visitor = new Visitor(
                request.family(),
                plugin instanceof Solver ? plugin.parameters() : List.of(),
                context -> result.add(visit.apply(context)));
        String solver = request.solver().toString().replaceFirst("[^:]*", ID);
        try (Polyad polyad = PluginContract.polyadWith(plugin, visitor)) {
            polyad.fit(data, request.solver(solver).threads(1));
            throw new AssertionError("the engine did not call the solver");
        } catch (PluginException e) {
            if (!(e.getCause() instanceof Done)) {
                throw e;
            }
            return result.get(0);
        }
    }

    @Override
    public String id() {
        return ID;
    }

    @Override
    public String description() {
        return "Runs a check inside a fit.";
    }

    @Override
    public String family() {
        return family;
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE);
    }

    @Override
    public Iteration start(FitContext context) {
        visit.accept(context);
        throw new Done();
    }
}
