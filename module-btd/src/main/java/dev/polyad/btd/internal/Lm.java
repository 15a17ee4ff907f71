package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import java.util.List;

/** Levenberg-Marquardt on all factors and cores at once (as in Sorber, Van Barel and De Lathauwer 2013). */
public final class Lm extends BlockSolver {
    @Override
    public String id() {
        return "lm";
    }

    @Override
    public String description() {
        return "Levenberg-Marquardt on all factors and cores at once, from their Gram matrices.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.integer("warmup", LmIteration.WARMUP_SWEEPS, "The ALS sweeps that come first.")
                .atLeast(0));
    }

    @Override
    public int defaultMaxIterations() {
        return 1000;
    }

    @Override
    public Iteration start(FitContext context) {
        return new LmIteration(
                context, (BlockTermModel) context.start(), context.parameters().integer("warmup"));
    }
}
