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
    private static final int MOST_TITLE_ROWS = 20;
    private final Shape shape;
    private final List<Axis> axes;
    private final int[] bases;
    private final List<Map<String, Integer>> labels = new ArrayList<>();

    /** For each mode, the file's column. */
    private int[] columns;

    private int valueColumn;

    /** The most items that a row may have. */
    private int width;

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
        List<List<String>> all = file.stream().map(CellList::items).toList();
        // A row that names every axis is the heading, whatever stands above it.
        int heading = IntStream.range(0, Math.min(MOST_TITLE_ROWS, all.size()))
                .filter(row -> namesEveryAxis(all.get(row)))
                .findFirst()
                .orElse(!all.isEmpty() && isHeading(all.get(0)) ? 0 : -1);
        rows = all.subList(heading + 1, all.size());
        width = shape.order() + 1;
        if (rows.isEmpty()) {
            throw new InvalidInputException("it lists no cell");
        } else if (heading >= 0) {
            followHeadings(all.get(heading));
        }
    }

    /** Without empty cells at the end. A row that no separator has split is split at its spaces. */
    private static List<String> items(List<String> row) {
        int end = row.size();
        while (end > 0 && row.get(end - 1).isEmpty()) {
            end--;
        }
        return end == 1 ? List.of(row.get(0).split("\\s+", -1)) : row.subList(0, end);
    }

    /** For each mode, the column that its name heads, or −1. */
    private int[] namedColumns(List<String> headings) {
        return axes.stream()
                .mapToInt(axis -> IntStream.range(0, headings.size())
                        .filter(column ->
                                !axis.name().isEmpty() && headings.get(column).equalsIgnoreCase(axis.name()))
                        .findFirst()
                        .orElse(-1))
                .toArray();
    }

    private boolean namesEveryAxis(List<String> row) {
        return Arrays.stream(namedColumns(row))
                        .filter(column -> column >= 0)
                        .distinct()
                        .count()
                == axes.size();
    }

    /** A label in one canonical spelling, so that equal numbers and equal times compare as equal. */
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

    /** Columns that are headed by the names of the model's axes may stand in any order. Of several others, none is taken for the values. */
    private void followHeadings(List<String> headings) {
        int[] named = namedColumns(headings);
        if (namesEveryAxis(headings)) {
            columns = named;
            width = Math.max(width, headings.size());
            valueColumn = width > named.length + 1
                    ? width
                    : IntStream.rangeClosed(0, named.length)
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
                || row.size() > width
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
