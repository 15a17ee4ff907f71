package dev.polyad.parafac2.internal;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.model.Model;
import dev.polyad.model.Parafac2Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How the ranks of PARAFAC2 models are scanned. */
record Parafac2RankRules(Layout layout, int maxRank) implements RankRules {
    private int highest() {
        return Math.min(Math.min(maxRank, Parafac2Family.MAX_RANK), Math.min(layout.fewestRows(), layout.columns()));
    }

    @Override
    public List<Rank> ranks() {
        return IntStream.rangeClosed(1, highest()).mapToObj(Rank::of).toList();
    }

    @Override
    public Optional<String> note() {
        return highest() == maxRank
                ? Optional.empty()
                : Optional.of("The scan ends at rank " + highest() + ": the rank can exceed neither the shortest"
                        + " sample's rows, nor the columns, nor " + Parafac2Family.MAX_RANK + ".");
    }

    /** All the factors, less two scales for each component and the cross products that the first sample fixes. */
    @Override
    public double freeParameters(Rank rank) {
        int components = rank.single();
        double ofFactors = (double) components * (layout.rowCount() + layout.samples() + layout.columns() - 2);
        double unrelated = (double) components * (layout.rowCount() + layout.columns() - components);
        return Math.min(unrelated, ofFactors - (layout.samples() - 1.0) * Pairs.count(components));
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        Samples samples = Samples.of(context);
        Core core = Core.of(samples, context);
        return samples.toModel(new Starts(core, context).grown(samples.toTerms((Parafac2Model) lower)));
    }

    @Override
    public List<Check> checks(Registry plugins, FitResult<?> fit) {
        return List.of(CoreConsistency.check(fit.data(), (Parafac2Model) fit.model()));
    }

    @Override
    public Optional<String> flaw(FitResult<?> fit) {
        return new Flaws((Parafac2Model) fit.model()).worst();
    }
}
