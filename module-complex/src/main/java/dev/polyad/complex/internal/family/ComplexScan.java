package dev.polyad.complex.internal.family;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.RandomTerms;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** How the ranks of a complex family are scanned. Each has one term more than the last, or a larger core. */
record ComplexScan(ComplexFamily family, Shape shape, List<Rank> ranks, Optional<String> note) implements RankRules {
    /** The size of a new term beside the data, which leaves the error as it was. */
    private static final double NEW_TERM_SIZE = 1e-4;

    /** Two real numbers for each complex one. */
    @Override
    public double freeParameters(Rank rank) {
        return 2
                * family.ranks(rank, shape).stream()
                        .mapToDouble(sizes -> Shape.of(sizes).cells()
                                + IntStream.range(0, sizes.length)
                                        .mapToDouble(mode -> (double) sizes[mode] * (shape.size(mode) - sizes[mode]))
                                        .sum())
                        .sum();
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        TermSum model = (TermSum) lower;
        List<int[]> cores = family.ranks(context.request().rank(), shape);
        Random random = RandomTerms.generator(context.seed());
        return cores.size() == model.terms().size()
                ? model.map(term -> RandomTerms.widened(term, cores.get(0), random))
                : model.plus(RandomTerms.draw(context, cores.subList(0, 1), random)
                        .scaled(NEW_TERM_SIZE)
                        .terms()
                        .get(0));
    }

    @Override
    public Optional<String> flaw(FitResult<?> fit) {
        return Doubts.cancelling((TermSum) fit.model()).map(pair -> "diverging");
    }

    /** The two parts of a cell are held out together. */
    @Override
    public long representative(long position) {
        return position - position % 2;
    }
}
