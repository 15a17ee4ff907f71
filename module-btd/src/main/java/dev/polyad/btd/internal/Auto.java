package dev.polyad.btd.internal;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.model.BlockTermModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import java.util.List;
import java.util.Set;

/** Searches for the best start where that is cheap, then finishes it on the full tensor. */
public final class Auto extends BlockSolver {
    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Compresses where that pays, searches among algebraic, random and rearranged starts of lm, and polishes the best.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.flag("compress", "Whether the search may run on compressed data.")
                .byDefault("true"));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS, Capability.OWN_STARTS);
    }

    @Override
    public int defaultMaxIterations() {
        return 1000;
    }

    @Override
    public Iteration start(FitContext context) {
        FitRequest<?> request = context.request();
        boolean noSearch =
                request.initializer().isPresent() || request.maxIterations().orElse(2) == 1;
        if (request.start().isPresent() || (noSearch && request.starts().orElse(1) == 1)) {
            context.findings().note("auto ran lm once, on the full tensor.");
            return new LmIteration(context, (BlockTermModel) context.start(), LmIteration.WARMUP);
        }
        Compression space = Compression.of(context);
        Search search = new Search(context, space);
        List<FitResult<BlockTermModel>> runs = search.run();
        context.continueFrom(search.best(), runs, space::toFullError);
        context.findings()
                .note("auto ran " + runs.size() + (runs.size() == 1 ? " start" : " starts") + " of lm on "
                        + space.describe() + "; " + search.agreeing()
                        + " reached the best fit, which it then polished.");
        return new LmIteration(context, space.expand(search.best().model()), 0).lightlyDamped();
    }
}
