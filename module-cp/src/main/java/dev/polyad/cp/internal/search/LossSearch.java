package dev.polyad.cp.internal.search;

import dev.polyad.FitRequest;
import dev.polyad.cp.internal.solver.LossIteration;
import dev.polyad.cp.internal.solver.LossProblem;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Search;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The starts and repairs of a search under a loss other than the squared error. */
public final class LossSearch implements Search<CpModel> {
    /** Newton's steps from a rough nonnegative start set entries to zero that the best fit needs. */
    static final int MULTIPLICATIVE_SWEEPS = 10;

    private static final int OVERSIZED_FIT_SWEEPS = 15;
    private static final int REFIT_SWEEPS = 6;
    private static final int PILOT_ITERATIONS = 50;
    private static final double PILOT_TOLERANCE = 1e-4;

    /** Each sweep costs as much as many of least squares, so the usual budget would allow too few starts. */
    private static final double BUDGET_SHARE = 4;

    private final LossProblem problem;
    private @Nullable Dataset pilotData;

    /** For the data and the loss of a fit. */
    public LossSearch(FitContext context) {
        problem = new LossProblem(context);
    }

    @Override
    public Class<CpModel> modelType() {
        return CpModel.class;
    }

    @Override
    public Iteration iterate(FitContext context, CpModel start) {
        return new LossIteration(problem, context.parallel(), start, MULTIPLICATIVE_SWEEPS);
    }

    @Override
    public Iteration polish(FitContext context, CpModel start) {
        return new LossIteration(problem, context.parallel(), start, 0);
    }

    @Override
    public CpModel start(FitContext context, int index) {
        int rank = context.request().rank().single();
        if (!problem.has(Loss.Trait.NONNEGATIVE_MODEL)) {
            return pilot(context, index);
        }
        Random random = RandomStart.generator(context);
        return index % 2 == 1 || rank == 1
                ? positive(context, rank, random)
                : thinned(context, positive(context, rank + Terms.SPARE_TERMS, random), rank);
    }

    /** A rough least-squares fit of the values that one Newton step from zero gives each cell, which clips outliers. */
    private CpModel pilot(FitContext context, int index) {
        FitRequest<?> request = context.request()
                .loss(Loss.SQUARED_ID)
                .seed(context.seed())
                .starts(1)
                .maxIterations(PILOT_ITERATIONS)
                .tolerance(PILOT_TOLERANCE);
        FitRequest<?> own = index % 2 == 0 ? request : request.initializer(Initializer.DEFAULT_ID);
        return (CpModel) context.solve(pilotData(context), own).model();
    }

    private synchronized Dataset pilotData(FitContext context) {
        if (pilotData == null) {
            Loss.Cellwise function = problem.ofConstant().function();
            double[] value = {0};
            double[] zero = {0};
            double[] unused = {0};
            double[] slope = {0};
            double[] curvature = {0};
            function.evaluate(1, zero, zero, unused, slope, curvature);
            DoubleUnaryOperator newtonStep = x -> {
                if (Double.isNaN(x)) {
                    return x;
                }
                value[0] = x;
                function.evaluate(1, value, zero, unused, slope, unused);
                return -slope[0] / (curvature[0] > 0 ? curvature[0] : 1);
            };
            Tensor tensor = context.data().tensor();
            pilotData = context.data()
                    .withTensor(
                            tensor instanceof IncompleteTensor incomplete
                                    ? IncompleteTensor.of(incomplete.observed().map(newtonStep))
                                    : tensor.toDense().map(newtonStep));
        }
        return pilotData;
    }

    /** Random terms whose sum has the data's mean. */
    private CpModel positive(FitContext context, int rank, Random random) {
        Matrix[] factors = Terms.filled(context.data().shape(), rank, () -> 2 * random.nextDouble());
        return CpModel.of(factors).scaled(problem.loss().meanOfData() / rank);
    }

    private LossIteration swept(FitContext context, CpModel model, int sweeps) {
        return new LossIteration(
                        problem, context.parallel(), model, Math.min(MULTIPLICATIVE_SWEEPS, (2 * sweeps + 2) / 3))
                .after(sweeps, context);
    }

    /** Fits a model with spare terms for a while, and drops those that are least missed. */
    private CpModel thinned(FitContext context, CpModel oversized, int rank) {
        CpModel model = swept(context, oversized, OVERSIZED_FIT_SWEEPS).model();
        while (model.rank() > rank) {
            model = withoutWeakest(context, model).model();
        }
        return model;
    }

    /** Without the term that one sweep makes up for best, of the lightest two and the one most like a heavier one. */
    private LossIteration withoutWeakest(FitContext context, CpModel model) {
        double[] weights =
                Arrays.stream(model.normalized().weights()).map(Math::abs).toArray();
        double[] masses = IntStream.range(0, weights.length)
                .mapToDouble(r -> model.factors().stream()
                        .mapToDouble(factor ->
                                Arrays.stream(factor.column(r)).map(Math::abs).sum())
                        .reduce(Math.abs(model.weights()[r]), (a, b) -> a * b))
                .toArray();
        Matrix cosines = CpModels.congruence(model, model);
        ToDoubleFunction<Integer> likeness = r -> IntStream.range(0, weights.length)
                .filter(s -> s != r && weights[s] >= weights[r])
                .mapToDouble(s -> Math.abs(cosines.get(r, s)))
                .max()
                .orElse(0);
        List<Integer> terms = IntStream.range(0, weights.length).boxed().toList();
        return Stream.concat(
                        terms.stream()
                                .sorted(Comparator.comparingDouble(r -> masses[r]))
                                .limit(2),
                        terms.stream().max(Comparator.comparingDouble(likeness)).stream())
                .distinct()
                .map(r -> swept(context, Terms.without(model, r), 1))
                .min(Comparator.comparingDouble(LossSearch::objective))
                .orElseThrow();
    }

    private static double objective(LossIteration iteration) {
        return iteration.objective().orElseThrow();
    }

    /** The model with a small random term more. */
    public static CpModel withSmallTerm(CpModel model, Random random) {
        CpModel unit = model.normalized();
        double weight = Arrays.stream(unit.weights()).map(Math::abs).average().orElseThrow() / 10;
        Matrix[] term = unit.factors().stream()
                .map(factor -> RandomStart.normal(random, factor.rows(), 1))
                .toArray(Matrix[]::new);
        return Terms.withTerm(
                unit, weight, CpModel.of(term).normalized().factors().toArray(Matrix[]::new));
    }

    /** Adds two terms, at random or by splitting others, and then drops the two least needed. */
    @Override
    public Optional<CpModel> repair(FitContext context, CpModel best, int attempt) {
        if (best.rank() == 1) {
            return Optional.empty();
        }
        Random random = RandomStart.generator(context);
        CpModel oversized = Terms.withSplitTerm(best, random.nextInt(best.rank()), random);
        oversized = attempt % 2 == 0
                ? withSmallTerm(oversized, random)
                : Terms.withSplitTerm(oversized, random.nextInt(best.rank()), random);
        return Optional.of(thinned(context, oversized, best.rank()));
    }

    /** Measures what is lost with one term less, and what is gained with one more. */
    @Override
    public double dominance(FitContext context, CpModel model, double error) {
        double own = error * error;
        double withLess = model.rank() == 1
                ? problem.relative(problem.ofConstant())
                : objective(withoutWeakest(context, model).after(REFIT_SWEEPS, context));
        double withMore =
                objective(swept(context, withSmallTerm(model, RandomStart.generator(context)), OVERSIZED_FIT_SWEEPS));
        // A further term gains at least its share of the noise, even where a few sweeps have not found that.
        double ofNoise = own * Arrays.stream(model.shape().sizes()).sum() / problem.unitsOfNoise(own);
        return Math.max(0, withLess - own) / Math.max(own - withMore, Math.min(own, ofNoise));
    }

    @Override
    public double budgetShare() {
        return BUDGET_SHARE;
    }

    @Override
    public double iterationWork(FitContext context) {
        return (context.data().shape().order() + 0.5)
                * problem.loss().work(context.request().rank().single());
    }
}
