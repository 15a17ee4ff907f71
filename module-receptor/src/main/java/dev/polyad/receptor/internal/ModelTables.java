package dev.polyad.receptor.internal;

import dev.polyad.data.Table;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A model's profiles and contributions. */
final class ModelTables {
    private ModelTables() {}

    static List<Table> of(Factors factors, Layout layout) {
        List<Table> tables = new ArrayList<>();
        int sizes = layout.sizeCount();
        for (int r = 0; r < factors.rank(); r++) {
            Matrix profile =
                    Matrix.wrap(layout.speciesCount(), sizes, factors.profiles().column(r));
            Table table = Table.titled("Profile of source " + (r + 1))
                    .inSection("Profiles")
                    .column("species", layout.species().labels())
                    .as(Table.View.BARS, "concentration per unit of contribution");
            tables.add(bySize(table, layout, "source " + (r + 1), profile));
        }
        Matrix shares = factors.speciesTotals(sizes);
        shares.scaleColumns(factors.meanContributions());
        for (int species = 0; species < shares.rows(); species++) {
            double total = Arrays.stream(shares.row(species)).map(Math::abs).sum();
            for (int r = 0; r < factors.rank(); r++) {
                shares.set(species, r, total > 0 ? 100 * shares.get(species, r) / total : 0);
            }
        }
        tables.add(Table.titled("Share of each species by source")
                .inSection("Profiles")
                .column("species", layout.species().labels())
                .columns("source", shares)
                .as(Table.View.BARS, "share of the species (%)"));
        tables.add(overSamples("Contributions", layout)
                .inSection("Contributions")
                .columns("source", factors.contributions())
                .as(Table.View.LINES, "contribution"));
        return tables;
    }

    /** A table whose first column is the samples. */
    static Table overSamples(String title, Layout layout) {
        return Table.titled(title).column(layout.samples(), 0, layout.sampleCount());
    }

    /** Adds a column per size, or one column of the given name where there are no sizes. */
    static Table bySize(Table table, Layout layout, String name, Matrix values) {
        if (!layout.hasSizes()) {
            return table.column(name, values.data());
        }
        Table extended = table.withSeriesName(layout.sizes().name());
        for (int size = 0; size < values.columns(); size++) {
            extended = extended.column(layout.sizes().label(size), values.column(size));
        }
        return extended;
    }
}
