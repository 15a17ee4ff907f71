package dev.polyad.hooi.internal;

import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A Tucker model as tables for reports and exports. */
final class TuckerTables {
    private static final int MOST_ENTRIES = 10_000;

    private TuckerTables() {}

    static List<Table> of(TuckerModel model, List<Axis> axes) {
        List<Table> tables = new ArrayList<>();
        for (int mode = 0; mode < axes.size(); mode++) {
            tables.add(Table.titled("factor_" + mode)
                    .withHeading("Loadings by " + axes.get(mode).nameOr(mode))
                    .inSection("Loadings")
                    .column(axes.get(mode), mode, model.shape().size(mode))
                    .columns("component", model.factor(mode))
                    .as(Table.View.LINES, "loading"));
        }
        tables.add(spectra(TuckerModels.spectra(model), axes).inSection("Core"));
        tables.add(entries(model, axes));
        return tables;
    }

    static Table spectra(double[][] spectra, List<Axis> axes) {
        int rows = Arrays.stream(spectra).mapToInt(s -> s.length).max().orElseThrow();
        Table table = Table.titled("Singular values")
                .column(
                        "component",
                        IntStream.rangeClosed(1, rows).asDoubleStream().toArray())
                .as(Table.View.LOG_LINES, "singular value / norm")
                .withCaption("The strength of each mode's components. Those after a steep drop add little.");
        for (int mode = 0; mode < spectra.length; mode++) {
            double[] values = Arrays.copyOf(spectra[mode], rows);
            Arrays.fill(values, spectra[mode].length, rows, Double.NaN);
            table = table.column(axes.get(mode).nameOr(mode), values);
        }
        return table;
    }

    private static Table entries(TuckerModel model, List<Axis> axes) {
        DenseTensor core = model.core();
        double[] values = core.toArray();
        double[] sizes = Arrays.stream(values).map(Math::abs).sorted().toArray();
        double smallestShown = sizes[Math.max(0, sizes.length - MOST_ENTRIES)];
        int[] cells = IntStream.range(0, values.length)
                .filter(cell -> Math.abs(values[cell]) >= smallestShown)
                .boxed()
                .sorted(Comparator.comparingDouble(cell -> -Math.abs(values[cell])))
                .limit(MOST_ENTRIES)
                .mapToInt(cell -> cell)
                .toArray();
        Table table = Table.titled("core")
                .withHeading("Core entries")
                .inSection("Core")
                .withCaption("How strongly each combination of components takes part, the largest first."
                        + (cells.length < values.length ? " The model file has the smaller entries too." : ""));
        for (int mode = 0; mode < axes.size(); mode++) {
            int of = mode;
            table = table.column(
                    "component of " + axes.get(mode).nameOr(mode),
                    Arrays.stream(cells)
                            .mapToDouble(cell -> core.shape().index(cell)[of] + 1)
                            .toArray());
        }
        double[] shown = Arrays.stream(cells).mapToDouble(cell -> values[cell]).toArray();
        // Terms that are not orthogonal overlap, so their own sums of squares do not add up to the model's.
        DenseTensor shares = TuckerModels.shares(model);
        return table.column("value", shown)
                .column(
                        TuckerModels.isOrthonormal(model) ? "sum of squares (%)" : "share of the model (%)",
                        Arrays.stream(cells)
                                .mapToDouble(cell -> 100 * shares.getFlat(cell))
                                .toArray());
    }
}
