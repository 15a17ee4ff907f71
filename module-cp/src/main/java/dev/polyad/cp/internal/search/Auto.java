package dev.polyad.cp.internal.search;

import dev.polyad.cp.internal.solver.Hybrid;
import dev.polyad.cp.internal.solver.LossIteration;
import dev.polyad.cp.internal.solver.LossProblem;
import dev.polyad.model.CpModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Has the engine search among starts and repairs of {@code als-lm}. */
public final class Auto implements Solver {
    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Compresses where that pays, searches among starts and repairs of als-lm, and polishes the best on the full tensor.";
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
        return Set.of(Capability.CONSTRAINTS, Capability.WEIGHTS, Capability.STEP_SIZE, Capability.LOSS);
    }

    @Override
    public int defaultMaxIterations() {
        return 2000;
    }

    @Override
    public Iteration start(FitContext context) {
        if (context.loss().isPresent()) {
            return new LossIteration(
                    new LossProblem(context),
                    context.parallel(),
                    (CpModel) context.start(),
                    context.resumedIterations() > 0 ? 0 : LossSearch.MULTIPLICATIVE_SWEEPS);
        }
        return Hybrid.from(context, (CpModel) context.start(), Hybrid.DEFAULT_WARMUP);
    }

    @Override
    public Optional<Search<?>> search(FitContext context) {
        return Optional.of(context.loss().isPresent() ? new LossSearch(context) : new CpSearch(context));
    }
}
