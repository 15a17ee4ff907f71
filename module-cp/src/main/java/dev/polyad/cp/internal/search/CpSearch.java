package dev.polyad.cp.internal.search;

import dev.polyad.cp.internal.solver.Hybrid;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpModels;
import dev.polyad.numerics.CpObjective;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of start and of repair that take turns in a search for a CP model. */
final class CpSearch implements Search<CpModel> {
    private enum Kind {
        ALGEBRAIC,
        RANDOM,
        THINNED,
        GROWN,
        SINGULAR_VECTORS,
        PRUNED_UNDER_RIDGE,
        SPECTRAL,
        NEAR_CONSTANT
    }

    /** The ridge shrinks weak components to zero, and real data have such components, so it is seldom used. */
    private static final List<Kind> TURNS = List.of(
            Kind.ALGEBRAIC,
            Kind.RANDOM,
            Kind.THINNED,
            Kind.GROWN,
            Kind.RANDOM,
            Kind.ALGEBRAIC,
            Kind.SINGULAR_VECTORS,
            Kind.THINNED,
            Kind.RANDOM,
            Kind.PRUNED_UNDER_RIDGE,
            Kind.ALGEBRAIC,
            Kind.RANDOM);

    /** Without the ridge, most starts on such data grow without bound in the gaps. */
    private static final List<Kind> WHEN_MOSTLY_MISSING = List.of(
            Kind.PRUNED_UNDER_RIDGE,
            Kind.PRUNED_UNDER_RIDGE,
            Kind.PRUNED_UNDER_RIDGE,
            Kind.GROWN,
            Kind.PRUNED_UNDER_RIDGE,
            Kind.ALGEBRAIC);

    private static final List<Kind> WHEN_LISTED =
            List.of(Kind.SPECTRAL, Kind.SPECTRAL, Kind.PRUNED_UNDER_RIDGE, Kind.SPECTRAL, Kind.GROWN);

    /** If the mean holds this share of the sum of squares, the terms are assumed to be alike and of one sign. */
    private static final double LEAST_SHARE_OF_MEAN = 0.15;

    /** A start on listed cells succeeds within a few steps or not at all, and its later steps are costly. */
    private static final int ITERATIONS_WHEN_LISTED = 40;

    /** With less than this share of the cells observed, starts use a ridge first. */
    private static final double OBSERVED_SHARE_FOR_RIDGE = 0.3;

    /** The sweeps that bring a start near its minimum before constraints other than signs are laid on it. */
    private static final int RELAXED_SWEEPS = 50;

    private static final int REPAIR_SWEEPS = 40;

    /** An iteration is a sweep or a Levenberg-Marquardt step, which costs more; this is their mean cost. */
    private static final int SWEEPS_PER_ITERATION = 3;

    private static final int SWEEPS_PER_ITERATION_WHEN_LISTED = 6;

    private final boolean listed;

    CpSearch(FitContext context) {
        listed = context.data().tensor() instanceof IncompleteTensor;
    }

    @Override
    public Class<CpModel> modelType() {
        return CpModel.class;
    }

    @Override
    public Iteration iterate(FitContext context, CpModel start) {
        return Hybrid.searching(context, start);
    }

    @Override
    public Iteration polish(FitContext context, CpModel start) {
        return Hybrid.polishing(context, start);
    }

    @Override
    public CpModel start(FitContext context, int index) {
        Terms terms = new Terms(context);
        int rank = context.request().rank().single();
        List<Kind> turns = turns(context);
        Kind kind = rank == 1 && !listed ? Kind.RANDOM : turns.get(index % turns.size());
        CpModel start = switch (kind) {
            case ALGEBRAIC -> AlgebraicStart.of(terms).orElseGet(() -> terms.thinned(rank));
            case SINGULAR_VECTORS ->
                AlgebraicStart.hasSubspaces(context)
                        ? SvdStart.of(context, AlgebraicStart.subspaces(terms), terms.random)
                        : terms.grown(rank);
            case PRUNED_UNDER_RIDGE -> terms.pruned(rank);
            case SPECTRAL ->
                terms.pruned(
                        SpectralStart.of(
                                context,
                                ((IncompleteTensor) context.data().tensor()).observed(),
                                rank + Terms.SPARE_TERMS,
                                terms.random),
                        rank);
            case NEAR_CONSTANT -> terms.nearConstant(rank);
            case THINNED -> terms.thinned(rank);
            case GROWN -> terms.grown(rank);
            case RANDOM -> RandomStart.draw(context, rank, terms.random);
        };
        return kind == Kind.RANDOM
                ? start
                : terms.withinConstraints(terms.onlySignsAreConstrained() ? start : terms.swept(start, RELAXED_SWEEPS));
    }

    private List<Kind> turns(FitContext context) {
        TensorOperator weights = context.operator().weights().orElse(null);
        if (weights == null) {
            return TURNS;
        }
        double totalWeight = sum(weights);
        // The number of cells that count, whatever the scale of the weights.
        if (!listed
                && totalWeight * totalWeight / weights.squaredNorm()
                        >= OBSERVED_SHARE_FOR_RIDGE * weights.shape().cells()) {
            return TURNS;
        }
        List<Kind> turns = listed ? WHEN_LISTED : WHEN_MOSTLY_MISSING;
        double total = sum(context.operator());
        boolean alike = total * total / totalWeight
                > LEAST_SHARE_OF_MEAN * context.operator().squaredNorm();
        return alike
                ? turns.stream()
                        .flatMap(kind -> Stream.of(Kind.NEAR_CONSTANT, kind))
                        .toList()
                : turns;
    }

    private static double sum(TensorOperator operator) {
        Matrix[] ones = Terms.filled(operator.shape(), 1, () -> 1);
        Matrix sums = ones[0].copy();
        operator.mttkrp(0, ones, sums);
        return sums.dot(ones[0]);
    }

    @Override
    public int iterationsPerStart() {
        return listed ? ITERATIONS_WHEN_LISTED : Search.super.iterationsPerStart();
    }

    /** Replaces a term that grows in the gaps, or else the least needed one, by the residual's leading term or by splitting others. */
    @Override
    public Optional<CpModel> repair(FitContext context, CpModel best, int attempt) {
        Terms terms = new Terms(context);
        int rank = best.rank();
        if (rank == 1) {
            return Optional.empty();
        }
        CpModel repaired = switch (attempt % 6) {
            case 0 -> terms.withoutWeakest(terms.swept(terms.withResidualTerm(best), REPAIR_SWEEPS), rank);
            case 2 -> {
                int dropped = terms.inGaps(best).orElseGet(() -> terms.byLoss(best)[attempt / 6 % rank]);
                yield terms.withResidualTerm(terms.swept(Terms.without(best, dropped), REPAIR_SWEEPS));
            }
            default -> {
                CpModel oversized = Terms.withSplitTerm(
                        Terms.withSplitTerm(best, terms.random.nextInt(rank), terms.random),
                        terms.random.nextInt(rank),
                        terms.random);
                yield terms.thinned(terms.swept(oversized, REPAIR_SWEEPS), rank);
            }
        };
        return Optional.of(terms.withinConstraints(repaired));
    }

    @Override
    public double dominance(FitContext context, CpModel model, double error) {
        return new CpObjective(context.operator(), context.parallel()).weakestPart(model.factorsWithWeightsIn(0))
                / (error * error);
    }

    @Override
    public double iterationWork(FitContext context) {
        return (listed ? SWEEPS_PER_ITERATION_WHEN_LISTED : SWEEPS_PER_ITERATION)
                * new CpObjective(context.operator(), context.parallel())
                        .sweepWork(context.request().rank().single());
    }

    @Override
    public Optional<Subspaces<CpModel>> subspaces(FitContext context) {
        int rank = context.request().rank().single();
        return context.parameters().flag("compress")
                ? Optional.of(CpModels.subspaces(rank, mode -> mode))
                : Optional.empty();
    }
}
