package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.cp.internal.search.Terms;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How the ranks of CP models are scanned.
 *
 * @param listed whether the data are a list of observed cells, which only held-out cells can check
 */
public record CpRankRules(Shape shape, int maxRank, boolean listed) implements RankRules {
    @Override
    public List<Rank> ranks() {
        return IntStream.rangeClosed(1, maxRank).mapToObj(Rank::of).toList();
    }

    /** A model cannot have more freedom than any of its unfoldings, which are matrices of its rank. */
    @Override
    public double freeParameters(Rank rank) {
        double terms = rank.single();
        double count = terms * (Arrays.stream(shape.sizes()).asDoubleStream().sum() - shape.order() + 1);
        for (int rows : shape.sizes()) {
            double columns = (double) shape.cells() / rows;
            double held = Math.min(terms, Math.min(rows, columns));
            count = Math.min(count, held * (rows + columns - held));
        }
        return count;
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        Terms terms = new Terms(context);
        return terms.withinConstraints(terms.withResidualTerm((CpModel) lower));
    }

    @Override
    public List<Check> checks(Registry plugins, FitResult<?> fit) {
        return listed ? List.of() : List.of(CoreConsistency.of(plugins, fit));
    }

    @Override
    public Optional<String> flaw(FitResult<?> fit) {
        return Pathologies.diverges((CpModel) fit.model(), fit.relativeError())
                ? Optional.of("diverging")
                : Optional.empty();
    }

    @Override
    public boolean comparesHalves() {
        return !listed;
    }
}
