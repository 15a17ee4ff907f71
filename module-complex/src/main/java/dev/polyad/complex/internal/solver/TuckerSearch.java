package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.model.RandomTerms;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.TensorOperator;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The starts of a complex Tucker model. */
final class TuckerSearch extends ComplexSearch {
    private static final int STEPS_PER_RANK = 8;

    /** What a pass over a cell outside the kernels costs, in multiply-adds of a dense product. */
    private static final double WORK_PER_FILLED_CELL = 400;

    TuckerSearch(List<int[]> ranks) {
        super(ranks);
    }

    @Override
    public Iteration iterate(FitContext context, TermSum start) {
        return new TuckerIteration(context, start.terms().get(0));
    }

    /** With gaps the ranks grow from 1, since weak components that are there from the start fit the pattern of the gaps and stay. */
    @Override
    public TermSum start(FitContext context, int index) {
        Random random = RandomTerms.generator(context.seed());
        int[] limits = ranks.get(0);
        if (context.operator().weights().isEmpty()) {
            return RandomTerms.draw(context, ranks, random);
        }
        IntFunction<int[]> upTo = rank ->
                Arrays.stream(limits).map(limit -> Math.min(limit, rank)).toArray();
        Term term = RandomTerms.draw(context, List.of(upTo.apply(1)), random)
                .terms()
                .get(0)
                .times(0, 0);
        for (int rank = 1;
                rank < Arrays.stream(limits).max().orElseThrow() && !context.cancelled();
                rank += 1 + rank / 8) {
            TuckerIteration iteration =
                    new TuckerIteration(context, RandomTerms.widened(term, upTo.apply(rank), random));
            IntStream.range(0, STEPS_PER_RANK).forEach(step -> iteration.step());
            term = iteration.term();
        }
        return new TermSum(List.of(RandomTerms.widened(term, limits, random)));
    }

    @Override
    public double dominance(FitContext context, TermSum model, double error) {
        Term term = model.terms().get(0).orthonormal();
        return overResidual(
                IntStream.range(0, model.order())
                        .mapToDouble(mode -> Arrays.stream(ComplexMatrices.eigenvalues(term.sliceGram(mode)))
                                .min()
                                .orElseThrow())
                        .min()
                        .orElseThrow(),
                context,
                error);
    }

    @Override
    public double iterationWork(FitContext context) {
        TensorOperator operator = context.operator();
        return 4 * operator.work(2 * Arrays.stream(ranks.get(0)).max().orElseThrow())
                + (operator.weights().isEmpty()
                        ? 0
                        : WORK_PER_FILLED_CELL * operator.shape().cells());
    }
}
