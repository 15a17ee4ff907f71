package dev.polyad.cli.command;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The cells that a file lists for a model, by their labels or their indices, and the values that it gives them, if any. */
final class CellList {
    private final Shape shape;
    private final List<Axis> axes;
    private final int[] bases;
    private final List<Map<String, Integer>> labels = new ArrayList<>();

    /** For each mode, the file's column. */
    private int[] columns;

    private int valueColumn;
    private final List<List<String>> rows;

    /**
     * Takes the rows of a file, of which the first may hold headings.
     *
     * @param axes one for each mode
     * @param bases the first index of each mode that has no labels
     */
    CellList(List<List<String>> file, Shape shape, List<Axis> axes, int[] bases) {
        this.shape = shape;
        this.axes = axes;
        this.bases = bases.clone();
        for (Axis axis : axes) {
            Map<String, Integer> indices = new HashMap<>();
            IntStream.range(0, axis.labels().size()).forEach(i -> indices.putIfAbsent(axis.label(i), i));
            IntStream.range(0, axis.labels().size()).forEach(i -> indices.putIfAbsent(meaning(axis.label(i)), i));
            labels.add(indices);
        }
        columns = IntStream.range(0, shape.order()).toArray();
        valueColumn = shape.order();
        List<List<String>> all = file.stream()
                .map(row -> row.size() == 1 ? List.of(row.get(0).split("\\s+", -1)) : row)
                .toList();
        boolean headed = !all.isEmpty() && isHeading(all.get(0));
        rows = headed ? all.subList(1, all.size()) : all;
        if (rows.isEmpty()) {
            throw new InvalidInputException("it lists no cell");
        } else if (headed) {
            followHeadings(all.get(0));
        }
    }

    /** One spelling for each number and each moment. */
    private static String meaning(String label) {
        double number = number(label);
        return Double.isNaN(number) ? Axis.time(label).map(Object::toString).orElse(label) : Double.toString(number);
    }

    /** With a decimal point or comma; NaN for other text. */
    private static double number(String text) {
        return text.matches("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?")
                ? Double.parseDouble(text.replace(',', '.'))
                : Double.NaN;
    }

    private boolean isHeading(List<String> row) {
        return row.stream()
                .allMatch(cell -> Double.isNaN(number(cell))
                        && labels.stream().noneMatch(known -> known.containsKey(meaning(cell))));
    }

    /** Columns that are headed by the names of the model's axes may stand in any order. */
    private void followHeadings(List<String> headings) {
        int[] named = axes.stream()
                .mapToInt(axis -> IntStream.range(0, headings.size())
                        .filter(column ->
                                !axis.name().isEmpty() && headings.get(column).equalsIgnoreCase(axis.name()))
                        .findFirst()
                        .orElse(-1))
                .toArray();
        if (Arrays.stream(named).filter(column -> column >= 0).distinct().count() == named.length) {
            columns = named;
            valueColumn = IntStream.rangeClosed(0, named.length)
                    .filter(column -> Arrays.stream(named).noneMatch(own -> own == column))
                    .findFirst()
                    .orElseThrow();
            return;
        }
        for (int mode = 0; mode < named.length; mode++) {
            if (named[mode] >= 0 && named[mode] != mode) {
                throw new InvalidInputException("column " + (named[mode] + 1) + " is headed '"
                        + axes.get(mode).name() + "', which is mode " + mode
                        + " of the model; put the columns in the model's order");
            }
        }
    }

    /** The index of each cell, counted from 0. */
    int[][] cells() {
        return rows.stream().map(this::cell).toArray(int[][]::new);
    }

    private int[] cell(List<String> row) {
        if (row.size() < columns.length
                || row.size() > columns.length + 1
                || Arrays.stream(columns).anyMatch(column -> column >= row.size())) {
            throw refusal(
                    row,
                    "has " + row.size() + " items, but a cell of this model takes " + columns.length
                            + ", and perhaps a value");
        }
        int[] cell = new int[columns.length];
        for (int mode = 0; mode < cell.length; mode++) {
            String text = row.get(columns[mode]);
            Map<String, Integer> known = labels.get(mode);
            double index = known.isEmpty()
                    ? number(text) - bases[mode]
                    : known.containsKey(text) ? known.get(text) : known.getOrDefault(meaning(text), -1);
            if (!(index >= 0 && index < shape.size(mode) && index == Math.rint(index))) {
                throw refusal(
                        row,
                        "has '" + text + "' for " + axes.get(mode).nameOr(mode) + ", where the model has "
                                + (known.isEmpty()
                                        ? "the indices " + bases[mode] + " to " + (bases[mode] + shape.size(mode) - 1)
                                        : "no such label"));
            }
            cell[mode] = (int) index;
        }
        return cell;
    }

    private static InvalidInputException refusal(List<String> row, String fault) {
        String text = String.join(" ", row);
        return new InvalidInputException(
                "the row '" + (text.length() > 80 ? text.substring(0, 80) + "..." : text) + "' " + fault);
    }

    /** The value beside each cell; NaN where there is none. */
    double[] values() {
        return rows.stream()
                .mapToDouble(row -> {
                    String text = valueColumn < row.size() ? row.get(valueColumn) : "";
                    if (Double.isNaN(number(text)) && !text.matches("(?i)|nan?|n/a|\\?")) {
                        throw refusal(row, "has '" + text + "' for its value, which is no number");
                    }
                    return number(text);
                })
                .toArray();
    }

    /** A table with a column for each mode, which names the cells as the model does. */
    Table table(String title, int[][] cells) {
        Table table = Table.titled(title);
        for (int mode = 0; mode < columns.length; mode++) {
            int own = mode;
            Axis axis = axes.get(mode);
            int[] indices = Arrays.stream(cells).mapToInt(cell -> cell[own]).toArray();
            table = axis.labels().isEmpty()
                    ? table.column(
                            axis.nameOr(mode),
                            Arrays.stream(indices)
                                    .mapToDouble(index -> index + bases[own])
                                    .toArray())
                    : table.column(axis.select(indices), mode, indices.length);
        }
        return table;
    }
}
