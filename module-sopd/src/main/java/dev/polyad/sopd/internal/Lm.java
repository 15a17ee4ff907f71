package dev.polyad.sopd.internal;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import java.util.List;

/** Levenberg-Marquardt on the shared factors and the weights. */
public final class Lm extends LmSolver {
    @Override
    public String id() {
        return "lm";
    }

    @Override
    public String description() {
        return "Levenberg-Marquardt on the shared factors and signed weights, for any grouping of modes.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.integer(
                                "warmup",
                                LmIteration.WARMUP_SWEEPS,
                                "The fewest ALS sweeps that come first; with 0, there are none.")
                        .atLeast(0),
                Parameter.flag("repair", "Whether a fit that stalls may replace its least useful term and go on.")
                        .byDefault("true"));
    }

    @Override
    public Iteration start(FitContext context) {
        TiedProblem problem = new TiedProblem(context);
        return new LmIteration(
                problem,
                problem.start(),
                context.parameters().integer("warmup"),
                context.parameters().flag("repair"));
    }
}
