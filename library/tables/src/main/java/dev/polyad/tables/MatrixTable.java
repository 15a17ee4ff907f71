package dev.polyad.tables;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table whose cells are a matrix, with labels in its header and in some of its columns where it has them. */
final class MatrixTable {
    private static final int ROWS_PER_MEMORY_CHECK = 1 << 16;

    private final Frame frame;
    private final Reading reading;
    private final int leadingLabels;
    /** Absent unless the rows are samples with more to them than leading labels. */
    private final Optional<Roles> roles;

    MatrixTable(Frame frame, Reading reading, OptionalInt labelColumns, Optional<Roles> known, boolean marked) {
        this.frame = frame;
        this.reading = reading;
        leadingLabels = labelColumns.orElseGet(this::countLeadingLabels);
        roles = known.filter(all -> labelColumns.isEmpty()
                && all.with(Role.VALUE).length > 0
                && (marked
                        || all.isDated()
                        || IntStream.range(0, frame.columns().length)
                                .anyMatch(i -> all.isGiven(i) || (i >= leadingLabels && all.isPlainlyNoValue(i)))));
    }

    private int countLeadingLabels() {
        int columns = frame.columns().length;
        boolean numbersAcross = !Numerals.isNumber(frame.heading(0))
                && IntStream.range(1, columns).allMatch(i -> Numerals.isNumber(frame.heading(i)));
        boolean headed = frame.header() != null && (Frame.headsLabels(frame.heading(0)) || numbersAcross);
        int count = headed && columns > 1 ? 1 : 0;
        while (count < columns - 1 && frame.isText(count, reading)) {
            count++;
        }
        return count;
    }

    /** Whether a column of the table holds values, or describes some that do. */
    boolean holdsNumbers(int i) {
        return roles.map(all -> all.of(i) == Role.VALUE && (all.isGiven(i) || i > 0 || leadingLabels == 0))
                .orElse(i >= leadingLabels);
    }

    /** The mark is that of paired columns to read in place of the values, or empty. */
    Dataset read(long rows, String mark) throws IOException {
        int[] columns = frame.columns();
        int[] numeric =
                IntStream.range(0, columns.length).filter(this::holdsNumbers).toArray();
        if (numeric.length == 0) {
            throw new InvalidInputException(
                    "the table has " + columns.length + " columns, which leaves none for values");
        } else if (rows > Integer.MAX_VALUE) {
            throw new InvalidInputException("a matrix has at most " + Integer.MAX_VALUE + " rows");
        }
        Map<Integer, String> headings = roles.isPresent() || !mark.isEmpty()
                ? PairedColumns.choose(frame, numeric, mark, reading)
                : Arrays.stream(numeric)
                        .boxed()
                        .collect(Collectors.toMap(i -> i, frame::heading, (first, second) -> first, TreeMap::new));
        int[] chosen = headings.keySet().stream().mapToInt(i -> i).toArray();
        Cells cells = new Cells(Shape.of((int) rows, chosen.length), reading);
        Map<Integer, List<String>> labels = new TreeMap<>();
        IntStream.range(0, columns.length).filter(i -> !holdsNumbers(i)).forEach(i -> labels.put(i, new ArrayList<>()));
        long[] done = {0};
        frame.forEachRow(reading, row -> {
            if (done[0] == rows) {
                throw row.error(0, "the file changed while it was read");
            }
            for (int j = 0; j < chosen.length; j++) {
                put(cells, done[0] * chosen.length + j, row, chosen[j]);
            }
            labels.forEach((i, column) -> column.add(row.cell(columns[i])));
            if (++done[0] % ROWS_PER_MEMORY_CHECK == 0) {
                TextLimits.require(4L * ROWS_PER_MEMORY_CHECK * labels.size(), 0, "the list of labels");
            }
        });
        // The corner may name both axes, as in "emission \ excitation".
        String[] names = (labels.keySet().stream().map(frame::heading).collect(Collectors.joining(" ")) + "\\")
                .split("\\\\", -1);
        boolean plain = roles.isEmpty()
                || labels.isEmpty()
                || (labels.size() == 1 && labels.containsKey(0) && !roles.get().isGiven(0));
        Axis down = plain
                ? leading(names[0].strip(), labels, (int) rows)
                : new SampleLabels(frame, reading, roles.orElseThrow(), labels, (int) rows).axis();
        List<String> across = frame.header() == null
                ? List.of()
                : Labels.of(names[1].strip(), List.copyOf(headings.values()), reading)
                        .texts();
        Row units = frame.units();
        for (int j = 0; units != null && j < chosen.length; j++) {
            cells.units.record(across.get(j), units.cell(columns[chosen[j]]));
        }
        return cells.toDataset(List.of(down, Labels.axis(names[1].strip(), across, 1, reading)));
    }

    private void put(Cells cells, long offset, Row row, int i) {
        int column = frame.columns()[i];
        try {
            cells.put(offset, row, column);
        } catch (InvalidInputException e) {
            if (frame.header() != null && frame.body().size() > 2 && frame.isText(i, reading)) {
                throw row.error(
                        column,
                        "the column " + Row.quote(frame.heading(i)) + " holds text such as "
                                + Row.quote(row.cell(column))
                                + "; leave it out with --ignore-columns, or name a code with --missing");
            }
            throw e;
        }
    }

    private Axis leading(String name, Map<Integer, List<String>> columns, int rows) throws IOException {
        if (columns.size() > 1) {
            reading.remarks().note("The first " + columns.size() + " columns were joined to label the rows.");
        }
        List<String> labels = IntStream.range(0, columns.isEmpty() ? 0 : rows)
                .mapToObj(row -> columns.values().stream()
                        .map(cells -> cells.get(row))
                        .collect(Collectors.joining(" "))
                        .strip())
                .toList();
        if (!labels.isEmpty() && Frame.isSummary(labels.get(rows - 1))) {
            reading.remarks()
                    .warn("The last row, " + Row.quote(labels.get(rows - 1))
                            + ", looks like a summary but was read as data.");
        }
        return Labels.axis(name, Labels.of(name, labels, reading).texts(), 0, reading);
    }
}
