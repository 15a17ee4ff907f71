package dev.polyad.hooi.internal.solver;

import dev.polyad.FitRequest;
import dev.polyad.hooi.internal.model.BareFactors;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.Set;

/** Higher-order orthogonal iteration. */
public final class Hooi implements Solver {
    @Override
    public String id() {
        return "hooi";
    }

    @Override
    public String description() {
        return "Higher-order orthogonal iteration to a least-squares fit, also with missing cells or weights.";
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
        return iterate(context);
    }

    /** Whether the start is left to the solver: none is asked for, and this is not one of the further, random starts. */
    static boolean choosesStart(FitContext context) {
        FitRequest<?> request = context.request();
        return request.start().isEmpty() && request.initializer().isEmpty() && context.seed() == request.seed();
    }

    static Iteration iterate(FitContext context) {
        boolean incomplete = context.operator().weights().isPresent();
        if (!choosesStart(context)) {
            return from(context, context.start());
        }
        if (incomplete) {
            context.findings().note("HOOI began at rank 1 and grew, filling the gaps from the model as it went.");
            return Imputation.grown(context);
        }
        context.findings().note("HOOI began from a sequentially truncated HOSVD.");
        return new HooiIteration(
                context,
                Truncation.requestedRanks(context)
                        .map(ranks -> Sweeps.roughFactors(context, ranks))
                        .orElseGet(() -> smallestWithinTarget(context).factors()));
    }

    static Iteration from(FitContext context, Model start) {
        return context.operator().weights().isPresent()
                ? Imputation.from(context, start)
                : new HooiIteration(context, orthonormal(BareFactors.of(start)));
    }

    static List<Matrix> orthonormal(List<Matrix> factors) {
        return factors.stream().map(Factorizations::orthonormalize).toList();
    }

    /** A sweep lowers the error, which may leave room to trim the core again. */
    private static TuckerModel smallestWithinTarget(FitContext context) {
        CompleteData data = new CompleteData(context);
        TuckerModel model = Truncation.decompose(context, data, true);
        for (Shape before = null; !model.core().shape().equals(before) && !context.cancelled(); ) {
            before = model.core().shape();
            TuckerModel swept = new Sweeps(context, model.factors()).sweep(data::project);
            model = data.trimmed(TuckerModels.allOrthogonal(swept, context.parallel()));
        }
        return model;
    }
}
