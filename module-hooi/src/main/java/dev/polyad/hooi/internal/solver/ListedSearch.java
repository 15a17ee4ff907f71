package dev.polyad.hooi.internal.solver;

import dev.polyad.FitRequest;
import dev.polyad.hooi.internal.model.BareFactors;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.svd.LeadingVectors;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Search;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The starts of a Tucker model of a list of cells. They take their subspaces from a rough CP fit, whose starts cope with very few cells. */
public final class ListedSearch implements Search<TuckerModel> {
    private static final int CP_ITERATIONS = 5;
    private static final int ITERATIONS_PER_START = 100;

    /** What a step costs for each cell and each entry of the core, and for each cell alone, in the multiply-adds of a dense product. */
    private static final double WORK_PER_CORE_ENTRY = 100;

    private static final double WORK_PER_CELL = 8000;

    /** Whether a request can be served on a list. */
    public static boolean serves(FitRequest<?> request) {
        return request.solver().isAuto()
                && request.constraints().isEmpty()
                && request.initializer().isEmpty()
                && (request.rank().isSpecified() || request.targetError().isEmpty());
    }

    /** The one start of a fit that makes no search. */
    Iteration alone(FitContext context) {
        Model given = Hooi.choosesStart(context) ? start(context, 0) : context.start();
        return iterate(
                context, given instanceof TuckerModel whole ? whole : RandomStart.withZeroCore(BareFactors.of(given)));
    }

    @Override
    public Class<TuckerModel> modelType() {
        return TuckerModel.class;
    }

    @Override
    public Iteration iterate(FitContext context, TuckerModel start) {
        return new ListedIteration(context, start);
    }

    @Override
    public TuckerModel start(FitContext context, int index) {
        int[] ranks = RandomStart.ranks(context);
        Matrix[] factors = new Matrix[ranks.length];
        FitRequest<CpModel> rough = Cp.rank(Arrays.stream(ranks).max().orElseThrow())
                .seed(context.seed())
                .starts(1 + index % 2)
                .maxIterations(CP_ITERATIONS);
        if (context.registry().find(ModelFamily.class, "", rough.family()).isEmpty()) {
            context.findings()
                    .note("The starts were random. With the family cp installed, fewer observed cells would do.");
            Arrays.setAll(
                    factors,
                    mode -> LeadingVectors.random(
                            context.data().shape().size(mode), ranks[mode], context.seed() + mode));
        } else {
            CpModel unit = context.solve(context.data(), rough).model().normalized();
            Arrays.setAll(factors, mode -> leading(unit.factorsWithWeightsIn(mode)[mode], ranks[mode]));
        }
        return RandomStart.withZeroCore(List.of(factors));
    }

    private static Matrix leading(Matrix factor, int count) {
        return Factorizations.svd(factor)
                .left()
                .selectColumns(IntStream.range(0, count).toArray());
    }

    @Override
    public double dominance(FitContext context, TuckerModel model, double error) {
        double weakest = Arrays.stream(TuckerModels.spectra(model))
                .flatMapToDouble(Arrays::stream)
                .min()
                .orElseThrow();
        return weakest * weakest * Math.max(0, 1 - error * error) / (error * error);
    }

    @Override
    public int iterationsPerStart() {
        return ITERATIONS_PER_START;
    }

    @Override
    public double iterationWork(FitContext context) {
        return ((IncompleteTensor) context.data().tensor()).observed().values().length
                * (WORK_PER_CELL
                        + WORK_PER_CORE_ENTRY
                                * Shape.of(RandomStart.ranks(context)).cells());
    }
}
