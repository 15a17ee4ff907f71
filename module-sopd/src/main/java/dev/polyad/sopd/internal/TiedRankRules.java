package dev.polyad.sopd.internal;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How the ranks of symmetric models are scanned. */
record TiedRankRules(Shape shape, Symmetry symmetry, int maxRank) implements RankRules {
    @Override
    public List<Rank> ranks() {
        return IntStream.rangeClosed(1, maxRank).mapToObj(Rank::of).toList();
    }

    /** The engine counts every cell, though equal ones say the same, so each parameter counts as often as a cell does. */
    @Override
    public double freeParameters(Rank rank) {
        double distinct = 1;
        double perTerm = 1;
        for (int[] group : symmetry.groups()) {
            int size = shape.size(group[0]);
            perTerm += size - 1;
            for (int k = 0; k < group.length; k++) {
                distinct *= (size + k) / (k + 1.0);
            }
        }
        return rank.single() * perTerm * shape.cells() / distinct;
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        return Repair.withOneMore((CpModel) lower, new TiedProblem(context), RandomStart.generator(context.seed()));
    }

    @Override
    public Optional<String> flaw(FitResult<?> fit) {
        return SopdFamily.cancellingPairs((CpModel) fit.model()).isEmpty()
                ? Optional.empty()
                : Optional.of("diverging");
    }

    @Override
    public long representative(long position) {
        int[] index = shape.index(position);
        for (int[] group : symmetry.groups()) {
            int[] sorted =
                    Arrays.stream(group).map(mode -> index[mode]).sorted().toArray();
            for (int k = 0; k < group.length; k++) {
                index[group[k]] = sorted[k];
            }
        }
        return shape.offset(index);
    }
}
