package dev.polyad.parafac2.internal;

import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.model.Parafac2Model;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Shows a model in reports and exports. */
final class ModelTables {
    private static final String SECTION = "Loadings";
    private static final String COMPONENT = "component";

    /** A plot of more samples than this shows an evenly spaced choice of them. */
    private static final int MOST_LINES = 24;

    private static final int MOST_BARS = 60;

    private final Parafac2Model model;
    private final int count;
    private final Axis samples;
    private final Axis rows;
    private final Axis columns;

    private ModelTables(Parafac2Model model, List<Axis> axes) {
        this.model = model;
        count = model.scores().rows();
        samples = named(axes.get(0), "sample");
        rows = named(axes.get(1), "row");
        columns = named(axes.get(2), "column");
    }

    private static Axis named(Axis axis, String otherwise) {
        return axis.name().isEmpty() ? Axis.of(otherwise, axis.labels()) : axis;
    }

    static List<Table> of(Parafac2Model model, List<Axis> axes) {
        return new ModelTables(model, axes).all();
    }

    private List<Table> all() {
        List<Table> tables = new ArrayList<>();
        tables.add(Table.titled("weights")
                .withHeading("Component weights")
                .column(
                        COMPONENT,
                        IntStream.rangeClosed(1, model.rank()).asDoubleStream().toArray())
                .column("weight", model.weights())
                .as(Table.View.BARS, "weight"));
        tables.add(Table.titled("factor_0")
                .withHeading("Scores by " + samples.name())
                .column(samples, 0, count)
                .columns(COMPONENT, model.scores())
                .as(count <= MOST_BARS ? Table.View.BARS : Table.View.LINES, "score"));
        tables.add(profiles());
        IntStream.range(0, model.rank()).mapToObj(this::overlay).forEach(tables::add);
        tables.add(Table.titled("factor_2")
                .withHeading("Loadings by " + columns.name())
                .column(columns, 2, model.loadings().rows())
                .columns(COMPONENT, model.loadings())
                .as(Table.View.LINES, "loading"));
        tables.add(areas());
        return tables.stream().map(table -> table.inSection(SECTION)).toList();
    }

    /** Every sample's profiles, one below another. */
    private Table profiles() {
        int[] owners = IntStream.range(0, count)
                .flatMap(k -> IntStream.range(0, model.profiles(k).rows()).map(j -> k))
                .toArray();
        int[] places = IntStream.range(0, count)
                .flatMap(k -> IntStream.range(0, model.profiles(k).rows()))
                .toArray();
        double[] values = Vectors.join(IntStream.range(0, count)
                .mapToObj(k -> model.profiles(k).data())
                .toArray(double[][]::new));
        return Table.titled("factor_1")
                .column(repeated(samples, owners), 0, owners.length)
                .column(repeated(rows, places), 1, places.length)
                .columns(COMPONENT, Matrix.wrap(owners.length, model.rank(), values))
                .forExportOnly();
    }

    private static Axis repeated(Axis axis, int[] indices) {
        return Axis.of(axis.name(), Arrays.stream(indices).mapToObj(axis::label).toList());
    }

    /** One component as it appears in each sample. With its score, a sample that lacks it shows no arbitrary profile. */
    private Table overlay(int component) {
        int shown = Math.min(count, MOST_LINES);
        int longest = model.shape().size(1);
        double weight = model.weights()[component];
        Table table = Table.titled("Profiles of component " + (component + 1)).column(rows, 1, longest);
        for (int line = 0; line < shown; line++) {
            int k = (int) ((long) line * count / shown);
            double[] own = model.profiles(k).column(component);
            double amount = weight * model.scores().get(k, component);
            table = table.column(
                    samples.label(k),
                    IntStream.range(0, longest)
                            .mapToDouble(j -> j < own.length ? amount * own[j] : Double.NaN)
                            .toArray());
        }
        return table.as(Table.View.LINES, "profile × score × weight")
                .withSeriesName(samples.name())
                .withCaption(shown == count ? "" : shown + " of the " + count + " samples are shown.")
                .asFigure();
    }

    private Table areas() {
        double[] totals = Columns.sums(model.loadings());
        double[] weights = model.weights();
        Matrix areas = Matrix.zeros(count, model.rank());
        for (int k = 0; k < count; k++) {
            double[] sums = Columns.sums(model.profiles(k));
            for (int r = 0; r < sums.length; r++) {
                areas.set(k, r, weights[r] * model.scores().get(k, r) * sums[r] * totals[r]);
            }
        }
        return Table.titled("Areas")
                .column(samples, 0, count)
                .columns(COMPONENT, areas)
                .withCaption("The sum of each component over a sample's cells.");
    }
}
