package dev.polyad.cp.internal.auto;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.cp.internal.solver.Hybrid;
import dev.polyad.model.CpModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.Set;

/** Searches for the best start where that is cheap, then finishes it on the full tensor. */
public final class Auto implements Solver {
    private static final int POLISH_WARMUP = 2;

    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Compresses where that pays, takes the best of several starts of als-lm, and polishes it on the full tensor.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.flag("compress", "Whether the starts may run on compressed data.")
                .byDefault("true"));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE, Capability.OWN_STARTS);
    }

    @Override
    public int defaultMaxIterations() {
        return 2000;
    }

    @Override
    public Iteration start(FitContext context) {
        FitRequest<?> request = context.request();
        boolean oneStart = request.start().isPresent()
                || (request.starts().orElse(1) == 1
                        && (request.initializer().isPresent()
                                || request.maxIterations().orElse(2) == 1));
        if (oneStart) {
            context.findings().note("auto ran als-lm once, on the full tensor.");
            return Hybrid.from(context, (CpModel) context.start(), Hybrid.DEFAULT_WARMUP);
        }
        // An initializer expects the user's own data.
        SearchSpace space = SearchSpace.of(
                context,
                context.parameters().flag("compress") && request.initializer().isEmpty());
        StartSearch search = new StartSearch(context, space);
        List<FitResult<CpModel>> runs = search.run();
        context.continueFrom(search.best(), runs, space::toFullError);
        context.findings()
                .note("auto ran " + runs.size() + (runs.size() == 1 ? " start" : " starts") + " of als-lm "
                        + space.description()
                        + (runs.size() == 1 ? "" : "; " + search.agreeing() + " reached the best fit")
                        + ", which it then polished on the full tensor.");
        if (search.isRugged() && request.starts().isEmpty() && !context.cancelled()) {
            context.findings()
                    .warn(
                            "The starts ended at different fits of similar error, so this one may not be the best. More starts, such as 30, would tell.");
        }
        return Hybrid.from(context, space.expand(search.best().model()), POLISH_WARMUP);
    }
}
