package dev.polyad.hooi.internal.solver;

import dev.polyad.FitRequest;
import dev.polyad.StopReason;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.hooi.internal.svd.Singular;
import dev.polyad.hooi.internal.svd.Unfolding;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The HOSVD (De Lathauwer, De Moor and Vandewalle 2000) and its sequential form (Vannieuwenhoven et al. 2012). */
final class Truncation {
    private Truncation() {}

    /** The ranks asked for; nothing where the target error is to choose them. */
    static Optional<int[]> requestedRanks(FitContext context) {
        FitRequest<?> request = context.request();
        Shape shape = context.data().shape();
        if (request.rank().isSpecified()) {
            return Optional.of(Ranks.of(request.rank(), shape));
        }
        return request.targetError().isPresent()
                ? Optional.empty()
                : Optional.of(Ranks.atMost(Integer.MAX_VALUE, shape.sizes()));
    }

    /** The decomposition of complete data at the requested ranks, or at small ones that meet the target error. */
    static TuckerModel decompose(FitContext context, CompleteData data, boolean sequential) {
        Optional<int[]> ranks = requestedRanks(context);
        if (ranks.isPresent()) {
            return data.withCore(factors(context, context.data().tensor(), ranks.get(), sequential));
        }
        // The squared errors of the modes add up to at most the whole, so each gets a share. That is cautious where
        // the modes discard the same noise; trimming the core takes up the slack.
        Shape shape = context.data().shape();
        double target = context.request().targetError().orElseThrow();
        double total = context.operator().squaredNorm();
        double share = target * target * total / shape.order();
        Matrix[] factors = new Matrix[shape.order()];
        Tensor rest = context.data().tensor();
        List<Integer> shortestFirst = IntStream.range(0, shape.order())
                .boxed()
                .sorted(Comparator.comparingInt(shape::size))
                .toList();
        for (int mode : shortestFirst) {
            Unfolding unfolding = Unfolding.of(rest, mode, context.parallel());
            factors[mode] = LeadingVectors.discarding(share, unfolding, context.seed() + mode);
            rest = sequential ? unfolding.project(factors[mode]) : rest;
        }
        return data.trimmed(data.withCore(factors));
    }

    /** Each mode's leading singular vectors: of the tensor, or of what truncating the earlier modes has left of it. */
    static Matrix[] factors(FitContext context, Tensor tensor, int[] ranks, boolean sequential) {
        Shape shape = tensor.shape();
        List<Integer> modes = Ranks.truncatedModes(shape, ranks);
        IntStream.range(0, ranks.length).filter(m -> ranks[m] == shape.size(m)).forEach(modes::add);
        Matrix[] factors = new Matrix[ranks.length];
        Tensor rest = tensor;
        for (int mode : modes) {
            context.progress("singular vectors", modes.indexOf(mode), modes.size());
            Unfolding unfolding = Unfolding.of(rest, mode, context.parallel());
            Singular singular = new LeadingVectors(unfolding, ranks[mode]).exact(context.seed() + mode);
            if (!singular.converged()) {
                context.findings()
                        .warn("The singular values of mode " + mode + " lie so close together that their vectors are"
                                + " only approximate. The error stated is that of the model as it is.");
            }
            factors[mode] = singular.leading(ranks[mode]);
            rest = sequential ? unfolding.project(factors[mode]) : rest;
        }
        return factors;
    }

    /** The decomposition as a solver's single step. */
    static Iteration asIteration(FitContext context, boolean sequential) {
        CompleteData data = new CompleteData(context);
        TuckerModel model = decompose(context, data, sequential);
        return new Iteration() {
            @Override
            public double step() {
                return data.error(model);
            }

            @Override
            public Model model() {
                return model;
            }

            @Override
            public Optional<StopReason> finished() {
                return Optional.of(StopReason.SOLVER_FINISHED);
            }
        };
    }
}
