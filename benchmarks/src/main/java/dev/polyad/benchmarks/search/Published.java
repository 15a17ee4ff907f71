package dev.polyad.benchmarks.search;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.ReferenceData;
import dev.polyad.benchmarks.blocks.Problems;
import dev.polyad.benchmarks.experiments.PaperTensors;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.Cp;
import dev.polyad.model.Receptor;
import dev.polyad.model.Symmetric;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The problems of the papers, and public data with the lowest errors known. */
final class Published {
    private Published() {}

    static List<Kind> papers() {
        List<Kind> kinds = new ArrayList<>();
        PaperTensors.all()
                .forEach((name, problem) -> kinds.add(Kind.exact(name, random -> problem.tensor(), problem.request())));
        kinds.add(blocks("Li 6.1", "15x16x30", "2x2x2,2x2x2"));
        kinds.add(blocks("Li 6.2", "10x15x28", "3x3x1,3x3x1,3x3x1"));
        kinds.add(symmetric("Li 3.1", "aab", "17x17x18", 17));
        kinds.add(symmetric("Li 3.4", "aaab", "8x8x8x5", 5));
        kinds.add(symmetric("Li 3.5", "abab", "12x13x12x13", 12));
        return kinds;
    }

    private static Kind blocks(String name, String shape, String ranks) {
        return Kind.exact(
                name + ", terms " + ranks,
                random -> Problems.blockTerms(random, random::normal, shape, ranks)
                        .reconstruct(),
                BlockTerms.ranks(ranks));
    }

    private static Kind symmetric(String name, String pattern, String shape, int rank) {
        return Kind.exact(
                name + ", symmetric " + shape,
                random -> Problems.symmetric(random, pattern, shape, rank).reconstruct(),
                Symmetric.rank(rank));
    }

    /** None without the reference data. */
    static List<Kind> data() {
        if (!ReferenceData.isPresent()) {
            return List.of();
        }
        List<Kind> kinds = new ArrayList<>();
        double[] lowest =
                ReferenceData.hasSurvey() ? new double[] {0.0215655, 0.0149857, 0.0122336, 0.0106585} : new double[0];
        for (int i = 0; i < lowest.length; i++) {
            kinds.add(real(
                    "Survey, rank " + (4 + i),
                    ReferenceData::survey,
                    Cp.rank(4 + i).nonnegative(),
                    lowest[i]));
        }
        kinds.add(real("Kinetic, rank 4", ReferenceData::kinetic, Cp.rank(4), 0.0286040));
        kinds.add(sources("BatonRouge", 4, 83_682.3));
        kinds.add(sources("BatonRouge", 6, 63_821.1));
        return kinds;
    }

    private static Kind real(String name, Function<Polyad, Dataset> data, FitRequest<?> request, double lowest) {
        return new Kind(name, (polyad, seed) -> Trial.of(polyad.fit(data.apply(polyad), request.seed(seed)), lowest));
    }

    private static Kind sources(String site, int rank, double lowestQ) {
        return new Kind(site + ", " + rank + " sources", (polyad, seed) -> {
            FitResult<?> fit = polyad.fit(
                    ReferenceData.air(polyad, site), Receptor.rank(rank).seed(seed));
            return Trial.of(fit, fit.findings().metric("qTrue") <= lowestQ * (1 + 1e-4));
        });
    }
}
