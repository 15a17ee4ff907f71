package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.hooi.internal.svd.Unfolding;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.List;

/** The starts of HOOI: first its own, then random ones. */
final class TuckerSearch implements Search<TuckerModel> {
    /** Where the weakest component is this many times the residual, the costlier measure of dominance is skipped. */
    private static final double HIGH_DOMINANCE = 30;

    @Override
    public Class<TuckerModel> modelType() {
        return TuckerModel.class;
    }

    @Override
    public Iteration iterate(FitContext context, TuckerModel start) {
        return Hooi.from(context, start);
    }

    /** With gaps most starts grow from rank 1, and differ by their seeds. */
    @Override
    public TuckerModel start(FitContext context, int index) {
        if (context.operator().weights().isPresent() && index % 4 < 3) {
            return Imputation.grown(context).startingModel();
        }
        return index == 0
                ? RandomStart.withZeroCore(Sweeps.roughFactors(context, RandomStart.ranks(context)))
                : (TuckerModel) context.start();
    }

    @Override
    public boolean trustsFirstStart() {
        return true;
    }

    /** The first start is nearly always as good as any. */
    @Override
    public double budgetShare() {
        return 0.2;
    }

    @Override
    public double iterationWork(FitContext context) {
        return sweepWork(context, RandomStart.ranks(context));
    }

    /** Roughly what it costs to project the data on all factors but one, for each mode, and to factorise the results. */
    static double sweepWork(FitContext context, int[] ranks) {
        int widest = Arrays.stream(ranks).max().orElseThrow();
        double rows =
                Arrays.stream(context.data().shape().sizes()).asDoubleStream().sum();
        return (context.operator().weights().isPresent()
                        ? 6.0 * context.data().shape().cells() * Math.max(12, widest)
                        : context.operator().work(widest))
                + 500 * rows * (widest + 3) * (widest + 3);
    }

    /** Each mode's last singular value against the residual, or else against the next one within the other modes' subspaces. */
    @Override
    public double dominance(FitContext context, TuckerModel model, double error) {
        int[] ranks = model.core().shape().sizes();
        List<Integer> modes = Ranks.truncatedModes(model.shape(), ranks);
        double[][] spectra = TuckerModels.spectra(model);
        double weakest = modes.stream()
                .mapToDouble(mode -> spectra[mode][ranks[mode] - 1])
                .min()
                .orElse(1);
        double overResidual = weakest * weakest * Math.max(0, 1 - error * error) / (error * error);
        if (overResidual >= HIGH_DOMINANCE || modes.size() < 2) {
            return modes.size() < 2 && context.operator().weights().isEmpty() ? Double.POSITIVE_INFINITY : overResidual;
        }
        Sweeps.Projection data = context.operator().weights().isEmpty()
                ? new CompleteData(context)::project
                : new PartialProducts(FilledTensor.of(context).filledFrom(model), context.parallel())::project;
        Matrix[] factors = model.factors().toArray(Matrix[]::new);
        double least = Double.POSITIVE_INFINITY;
        for (int mode : modes) {
            Tensor partial =
                    data.project(modes.stream().filter(other -> other != mode).toList(), factors);
            double[] values = new LeadingVectors(Unfolding.of(partial, mode, context.parallel()), ranks[mode])
                    .improved(factors[mode], 2, context.seed())
                    .values();
            // Without a next singular value there is only the residual to go by.
            least = Math.min(
                    least,
                    values.length > ranks[mode] && values[ranks[mode]] > 0
                            ? Math.pow(values[ranks[mode] - 1] / values[ranks[mode]], 2)
                            : overResidual);
        }
        return Math.max(overResidual, least);
    }
}
