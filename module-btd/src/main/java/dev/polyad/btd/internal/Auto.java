package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Search;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Has the engine search among starts and repairs of {@code lm}. */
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
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS);
    }

    @Override
    public int defaultMaxIterations() {
        return 1000;
    }

    @Override
    public Iteration start(FitContext context) {
        return new LmIteration(context, (BlockTermModel) context.start(), LmIteration.WARMUP_SWEEPS);
    }

    @Override
    public Optional<Search<?>> search(FitContext context) {
        return Optional.of(new BlockSearch());
    }
}
