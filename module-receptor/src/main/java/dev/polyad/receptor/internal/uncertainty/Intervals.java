package dev.polyad.receptor.internal.uncertainty;

import dev.polyad.data.Table;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.tensor.Matrix;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Intervals for species' totals over the sizes, as plots. */
final class Intervals {
    static final String SECTION = "Intervals";

    private Intervals() {}

    /** One source's intervals for the chosen species, each as a share of what all sources give of that species. */
    static Table plot(Solution solution, String method, int source, int[] species, double[] low, double[] high) {
        Matrix totals = solution.factors().speciesTotals(solution.layout().sizeCount());
        double[] means = solution.factors().meanContributions();
        double[][] percent = new double[3][species.length];
        for (int i = 0; i < species.length; i++) {
            double[] profile = totals.row(species[i]);
            double all = IntStream.range(0, means.length)
                    .mapToDouble(r -> profile[r] * means[r])
                    .sum();
            double scale = all > 0 ? 100 * means[source] / all : 0;
            percent[0][i] = scale * profile[source];
            percent[1][i] = scale * low[i];
            percent[2][i] = scale * high[i];
        }
        return Table.titled(method + " intervals of " + solution.settings().sourceLabel(source))
                .inSection(SECTION)
                .column("species", solution.layout().species().select(species).labels())
                .column("estimate (%)", percent[0])
                .column("low (%)", percent[1])
                .column("high (%)", percent[2])
                .as(Table.View.INTERVALS, "share of the species (%)");
    }

    /** Each source's interval for each named entry, in the profiles' units. The matrices are entry × source. */
    static Table list(Solution solution, String title, List<String> entries, Matrix estimate, Matrix low, Matrix high) {
        List<String> sources = solution.sourceLabels();
        return Table.titled(title)
                .inSection(SECTION)
                .column(
                        "source",
                        sources.stream()
                                .flatMap(source -> Collections.nCopies(entries.size(), source).stream())
                                .toList())
                .column(
                        "species",
                        sources.stream().flatMap(source -> entries.stream()).toList())
                .column("estimate", estimate.transpose().data())
                .column("low", low.transpose().data())
                .column("high", high.transpose().data());
    }
}
