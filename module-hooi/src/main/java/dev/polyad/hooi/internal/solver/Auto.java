package dev.polyad.hooi.internal.solver;

import dev.polyad.FitRequest;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Shape;
import java.util.Set;
import java.util.SplittableRandom;

/** HOOI, from the best of several starts where they cost little. */
public final class Auto implements Solver {
    private static final long SMALL_TENSOR = 1 << 18;
    private static final int RANDOM_STARTS = 4;
    private static final int TRIAL_SWEEPS = 30;
    private static final double SETTLED = 1e-5;
    private static final double EXACT = 1e-10;

    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "HOOI; on a small tensor, from the best of a truncated HOSVD and several random starts.";
    }

    @Override
    public String family() {
        return "tucker";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS);
    }

    @Override
    public Iteration start(FitContext context) {
        FitRequest<?> request = context.request();
        boolean search = Hooi.choosesStart(context)
                && request.starts().isEmpty()
                && request.maxIterations().orElse(Integer.MAX_VALUE) > TRIAL_SWEEPS
                && request.targetError().isEmpty()
                && context.data().shape().cells() <= SMALL_TENSOR
                && context.operator().weights().isEmpty();
        if (!search) {
            return Hooi.iterate(context);
        }
        Shape shape = context.data().shape();
        int[] ranks = Ranks.of(request.rank(), shape);
        Iteration best = new HooiIteration(
                context, Sweeps.roughFactors(context, context.data().tensor(), ranks));
        double bestError = trial(best);
        SplittableRandom seeds = new SplittableRandom(context.seed());
        int tried = 0;
        for (; tried < RANDOM_STARTS && bestError > EXACT && !context.cancelled(); tried++) {
            Iteration other = new HooiIteration(context, RandomStart.factors(shape, ranks, seeds.nextLong()));
            double error = trial(other);
            if (error < bestError) {
                best = other;
                bestError = error;
            }
        }
        context.findings()
                .note("HOOI went on from the best of a sequentially truncated HOSVD and " + tried + " random starts.");
        return best;
    }

    private static double trial(Iteration iteration) {
        double error = iteration.step();
        double previous = Double.POSITIVE_INFINITY;
        for (int sweep = 1; sweep < TRIAL_SWEEPS && previous - error > SETTLED * error; sweep++) {
            previous = error;
            error = iteration.step();
        }
        return error;
    }
}
