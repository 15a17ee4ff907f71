package dev.polyad.spi;

import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The default tables of a model: one for each of its arrays. */
final class ArrayTables {
    private static final Pattern FACTOR = Pattern.compile("factor_(\\d{1,2})(_.*)?");

    /** A table of more series than this lists its entries instead. */
    private static final int MOST_COLUMNS = 1000;

    private static final int MOST_ENTRIES = 100_000;

    private ArrayTables() {}

    static List<Table> of(Map<String, DenseTensor> arrays, Shape data, List<Axis> axes) {
        List<Table> tables = new ArrayList<>();
        arrays.forEach(
                (name, array) -> tables.add(table(name, array, data, axes).inSection("Loadings")));
        return tables;
    }

    private static Table table(String name, DenseTensor array, Shape data, List<Axis> axes) {
        Shape shape = array.shape();
        Matcher factor = FACTOR.matcher(name);
        if (factor.matches() && Integer.parseInt(factor.group(1)) < axes.size()) {
            int mode = Integer.parseInt(factor.group(1));
            // Of a core with a bond on either side, the middle dimension runs along the mode.
            OptionalInt along = IntStream.range(0, shape.order())
                    .map(i -> (i + (shape.order() - 1) / 2) % shape.order())
                    .filter(dimension -> shape.size(dimension) == data.size(mode))
                    .findFirst();
            if (along.isPresent() && (shape.order() <= 2 || shape.cells() / data.size(mode) <= MOST_COLUMNS)) {
                Table table = Table.titled(name).column(axes.get(mode), mode, data.size(mode));
                return table.withHeading(
                                factor.group(2) == null
                                        ? "Loadings by "
                                                + table.columns().get(0).name()
                                        : name)
                        .columns("component", Tensors.unfold(array, along.getAsInt()))
                        .as(Table.View.LINES, "loading");
            }
        }
        if (shape.order() > 2) {
            return entries(name, array);
        }
        Table table = Table.titled(name)
                .column(
                        "row",
                        IntStream.rangeClosed(1, shape.size(0)).asDoubleStream().toArray())
                .columns("component", Tensors.unfold(array, 0));
        return name.equals("weights") && shape.order() == 1
                ? table.withHeading("Component weights").as(Table.View.BARS, "weight")
                : table;
    }

    private static Table entries(String name, DenseTensor array) {
        Shape shape = array.shape();
        int count = (int) Math.min(MOST_ENTRIES, shape.cells());
        Table table = Table.titled(name)
                .withCaption("An array of shape " + shape + ", with indices counted from 1."
                        + (count < shape.cells()
                                ? " The model file has the entries after the first " + count + " too."
                                : ""));
        for (int dimension = 0; dimension < shape.order(); dimension++) {
            int of = dimension;
            table = table.column(
                    "index " + (of + 1),
                    IntStream.range(0, count)
                            .mapToDouble(cell -> shape.index(cell)[of] + 1)
                            .toArray());
        }
        return table.column(
                "value", IntStream.range(0, count).mapToDouble(array::getFlat).toArray());
    }
}
