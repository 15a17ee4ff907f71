package dev.polyad.report.internal;

import dev.polyad.data.Table;
import dev.polyad.report.internal.plot.Plot;
import dev.polyad.report.internal.plot.Positions;
import dev.polyad.report.internal.plot.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** The landscape of each CP component of fluorescence data: its emission loading times its excitation loading. */
final class FluorescenceMaps {
    static final String CAPTION = "Each component's emission loading times its excitation loading, scaled to 1 at the"
            + " peak and interpolated between the measured wavelengths. The cross marks the peak, as excitation / emission.";

    private static final int MOST_MAPS = 60;
    private static final int RESOLUTION = 240;

    private FluorescenceMaps() {}

    /** One figure per component; none unless the loadings lie on numeric emission and excitation axes. */
    static List<String> of(List<Table> loadings) {
        Optional<Table> emission = find(loadings, "emission");
        Optional<Table> excitation = find(loadings, "excitation");
        if (emission.isEmpty() || excitation.isEmpty()) {
            return List.of();
        }
        int columns = Math.min(
                emission.get().columns().size(), excitation.get().columns().size());
        return IntStream.range(1, Math.min(columns, MOST_MAPS + 1))
                .mapToObj(c -> map(c, new Spectrum(excitation.get(), c), new Spectrum(emission.get(), c)))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Table> find(List<Table> loadings, String prefix) {
        return loadings.stream()
                .filter(table -> table.columns().size() > 1)
                .filter(table ->
                        table.columns().get(0).name().toLowerCase(Locale.ROOT).startsWith(prefix))
                .filter(table -> {
                    Positions axis = Positions.of(table.columns().get(0));
                    return axis.areNumbers() && axis.count() > 1;
                })
                .findFirst();
    }

    private static Optional<String> map(int component, Spectrum excitation, Spectrum emission) {
        Table table = Table.titled("Component " + component)
                .column(emission.name, emission.grid)
                .withSeriesName(excitation.name)
                .as(Table.View.HEATMAP, "relative intensity");
        for (int j = 0; j < RESOLUTION; j++) {
            double factor = excitation.values[j];
            table = table.column(
                    Double.toString(excitation.grid[j]),
                    Arrays.stream(emission.values).map(value -> value * factor).toArray());
        }
        String unit = excitation.name.contains("nm") && emission.name.contains("nm") ? " nm" : "";
        String peak = Text.number(excitation.peak, 4) + "/" + Text.number(emission.peak, 4) + unit;
        return Plot.marked(table, excitation.peak, emission.peak, peak)
                .map(plot -> Figures.of("Component " + component + ": " + peak, plot, ""));
    }

    /** One loading, divided by its value of largest magnitude and interpolated on an even grid. */
    private static final class Spectrum {
        private final String name;
        private final double peak;
        private final double[] grid = new double[RESOLUTION];
        private final double[] values = new double[RESOLUTION];

        Spectrum(Table table, int column) {
            Positions axis = Positions.of(table.columns().get(0));
            double[] loading = new double[axis.count()];
            Arrays.setAll(loading, i -> table.columns().get(column).number(axis.row(i)));
            int top = IntStream.range(0, loading.length)
                    .reduce((a, b) -> Math.abs(loading[b]) > Math.abs(loading[a]) || Double.isNaN(loading[a]) ? b : a)
                    .orElseThrow();
            name = table.columns().get(0).name();
            peak = axis.value(top);
            double span = axis.value(loading.length - 1) - axis.value(0);
            for (int k = 0, i = 1; k < RESOLUTION; k++) {
                grid[k] = axis.value(0) + span * k / (RESOLUTION - 1);
                while (i < loading.length - 1 && axis.value(i) < grid[k]) {
                    i++;
                }
                double share = (grid[k] - axis.value(i - 1)) / (axis.value(i) - axis.value(i - 1));
                values[k] = (loading[i - 1] + share * (loading[i] - loading[i - 1])) / loading[top];
            }
            // The peak may lie between two points of the grid.
            values[(int) Math.round((peak - axis.value(0)) / span * (RESOLUTION - 1))] = 1;
        }
    }
}
