package dev.polyad.sopd.internal;

import dev.polyad.FitRequest;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parameter;
import java.util.List;
import java.util.Set;

/** Finds the best of several starts, on compressed data where that pays, and finishes it on the full tensor. */
public final class Auto extends SymmetricSolver {
    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Compresses where that pays, takes the best of several starts of lm, and polishes it. For any grouping and sign.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.flag("compress", "Whether the starts may run on compressed data.")
                .byDefault("true"));
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.NONNEGATIVE, Capability.WEIGHTS, Capability.NON_MONOTONE, Capability.OWN_STARTS);
    }

    @Override
    public int defaultMaxIterations() {
        return 1000;
    }

    @Override
    public Iteration start(FitContext context) {
        TiedProblem problem = new TiedProblem(context);
        FitRequest<?> request = context.request();
        if (request.start().isPresent()
                || (request.maxIterations().orElse(2) == 1 && request.starts().orElse(1) == 1)) {
            context.findings().note("auto ran lm from one start.");
            return new LmIteration(problem, problem.start(), LmIteration.WARMUP, true);
        }
        return new Restarts(problem).polishBest();
    }
}
