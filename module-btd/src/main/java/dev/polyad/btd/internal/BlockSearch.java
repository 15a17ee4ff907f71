package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;

/** The starts of block terms (algebraic, random, or cut down from larger terms) and their repairs. */
final class BlockSearch implements Search<BlockTermModel> {
    private static final int OVERSIZED_FIT_ITERATIONS = 40;
    private static final int MOST_GROWTH = 4;

    @Override
    public Class<BlockTermModel> modelType() {
        return BlockTermModel.class;
    }

    @Override
    public Iteration iterate(FitContext context, BlockTermModel start) {
        return new LmIteration(context, start, LmIteration.WARMUP_SWEEPS);
    }

    @Override
    public Iteration polish(FitContext context, BlockTermModel start) {
        return new LmIteration(context, start, 0).lightlyDamped();
    }

    @Override
    public int iterationsPerStart() {
        return 150;
    }

    private static List<TermRank> ranks(FitContext context) {
        return TermRank.parse(context.request().rank(), context.data().shape());
    }

    private static boolean hasAlgebraicStart(FitContext context) {
        return context.data().tensor() instanceof DenseTensor
                && AlgebraicStart.applies(ranks(context), context.data().shape());
    }

    @Override
    public BlockTermModel start(FitContext context, int index) {
        List<TermRank> ranks = ranks(context);
        Random random = RandomStart.generator(context.seed());
        if (context.data().tensor() instanceof IncompleteTensor && CompletedStart.isAvailable(context)) {
            return CompletedStart.of(context, ranks, index);
        }
        if ((index < 2 || index % 3 == 0)
                && hasAlgebraicStart(context)
                && context.operator().weights().isEmpty()) {
            return AlgebraicStart.of(context.data().tensor().toDense(), ranks, context, random);
        }
        List<TermRank> oversized = Collections.nCopies(ranks.size(), TermRank.envelope(ranks));
        boolean mayGrow = context.request().constraints().isEmpty()
                && !oversized.equals(ranks)
                && Layout.cpRank(oversized) <= MOST_GROWTH * Layout.cpRank(ranks);
        if (!mayGrow || index < 2 || index % 3 == 1) {
            return RandomStart.draw(context, ranks, random);
        }
        // Terms of the largest ranks can fit any block, so none settles on a block of the wrong size.
        Iteration fit = iterate(context, RandomStart.draw(context, oversized, random));
        for (int step = 0; step < OVERSIZED_FIT_ITERATIONS && !context.cancelled(); step++) {
            fit.step();
        }
        return Rearrangement.shrunk((BlockTermModel) fit.model(), ranks, context, random);
    }

    /** With gaps, the algebraic start needs a model to fill them from, which makes it a repair. */
    @Override
    public Optional<BlockTermModel> repair(FitContext context, BlockTermModel best, int attempt) {
        Random random = RandomStart.generator(context.seed());
        if (attempt % 2 == 0 && context.operator().weights().isPresent() && hasAlgebraicStart(context)) {
            DenseTensor filled = FilledTensor.of(context).filledFrom(best).toDense();
            return Optional.of(AlgebraicStart.of(filled, ranks(context), context, random));
        }
        return Optional.of(
                best.terms().size() > 1
                        ? Rearrangement.of(best, context, random)
                        : RandomStart.draw(context, ranks(context), random));
    }

    /** In a false minimum some direction of a term is unused, or two terms overlap. */
    @Override
    public double dominance(FitContext context, BlockTermModel model, double error) {
        double weakest = Double.POSITIVE_INFINITY;
        for (TuckerModel term : model.terms()) {
            DenseTensor core = Terms.orthogonal(term).core();
            double overlap = model.terms().stream()
                    .filter(other -> !other.equals(term))
                    .mapToDouble(other -> Math.abs(Terms.cosine(term, other)))
                    .sum();
            for (int mode = 0; mode < TermRank.ORDER; mode++) {
                double least = Arrays.stream(
                                Tensors.unfold(core, mode).transpose().columnNorms())
                        .min()
                        .orElseThrow();
                weakest = Math.min(weakest, least * Math.max(0, 1 - overlap));
            }
        }
        double share = weakest / (error * BlockProblem.dataNorm(context));
        return share * share;
    }

    /** An iteration makes a few sweeps' passes over the data, and some tens of products with the Gram matrices. */
    @Override
    public double iterationWork(FitContext context) {
        CpObjective objective = new CpObjective(context.operator(), context.parallel());
        int rank = (int) Layout.cpRank(ranks(context));
        return 2 * objective.sweepWork(rank) + 5 * objective.productWork(rank);
    }

    /** No compression under constraints, which have no meaning on a core. The algebraic start needs a core. */
    @Override
    public Optional<Subspaces<BlockTermModel>> subspaces(FitContext context) {
        if (!context.parameters().flag("compress")
                || !context.request().constraints().isEmpty()) {
            return Optional.empty();
        }
        List<TermRank> ranks = ranks(context);
        return Optional.of(new Subspaces<>() {
            @Override
            public int dimension(int mode) {
                return TermRank.total(ranks, mode);
            }

            @Override
            public BlockTermModel mapFactors(BlockTermModel model, BiFunction<Integer, Matrix, Matrix> map) {
                return BlockTermModel.of(model.terms().stream()
                        .map(term -> Terms.mapFactors(term, map))
                        .toList());
            }
        });
    }
}
