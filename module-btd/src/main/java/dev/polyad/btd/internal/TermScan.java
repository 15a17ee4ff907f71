package dev.polyad.btd.internal;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Scans the number of terms, all of one rank. */
record TermScan(Shape shape, TermRank term, int mostTerms) implements RankRules {
    /** The size of a new term beside the data, which leaves the error as it was. */
    private static final double NEW_TERM_SIZE = 1e-4;

    @Override
    public List<Rank> ranks() {
        return IntStream.rangeClosed(1, mostTerms)
                .mapToObj(count -> Rank.parse(String.join(",", Collections.nCopies(count, term.toString()))))
                .toList();
    }

    @Override
    public double freeParameters(Rank rank) {
        return (double) rank.terms().length * term.freedom(shape);
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        List<TuckerModel> terms = new ArrayList<>(((BlockTermModel) lower).terms());
        terms.add(RandomStart.draw(context, List.of(term), RandomStart.generator(context.seed()))
                .term(0)
                .scaled(NEW_TERM_SIZE));
        return BlockTermModel.of(terms);
    }

    @Override
    public Optional<String> flaw(FitResult<?> fit) {
        return TermReport.hasCancellingTerms((BlockTermModel) fit.model())
                ? Optional.of("diverging")
                : Optional.empty();
    }

    @Override
    public Optional<String> note() {
        return Optional.of("The recommended rank counts terms of rank " + term
                + ". The setting 'term' scans terms of another size.");
    }
}
