package dev.polyad.io.internal.table;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.text.Numerals;
import dev.polyad.io.internal.text.Row;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table whose cells are a matrix, with labels in its header and its first columns where it has them. */
final class MatrixTable {

    private static final int ROWS_PER_MEMORY_CHECK = 1 << 16;

    private final Frame frame;
    private final Reading reading;
    private final int labelColumns;

    MatrixTable(Frame frame, Reading reading, OptionalInt labelColumns) {
        this.frame = frame;
        this.reading = reading;
        this.labelColumns = labelColumns.orElseGet(this::countLabelColumns);
    }

    private int countLabelColumns() {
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

    /** The index of the first column of values. */
    int firstValue() {
        return labelColumns;
    }

    Dataset read(long rows) throws IOException {
        int[] columns = frame.columns();
        if (labelColumns >= columns.length) {
            throw new InvalidInputException(
                    "the table has " + columns.length + " columns, which leaves none for values");
        }
        int width = columns.length - labelColumns;
        DenseTensor matrix = DenseTensor.zeros(Shape.of(Limits.size(rows), width));
        List<String> labels = new ArrayList<>();
        long[] done = {0};
        frame.forEachRow(reading, row -> {
            if (done[0] == rows) {
                throw row.error(0, "the file changed while it was read");
            }
            for (int j = 0; j < width; j++) {
                matrix.setFlat(done[0] * width + j, value(row, labelColumns + j));
            }
            if (labelColumns > 0) {
                labels.add(joined(i -> row.cell(columns[i])));
            }
            if (++done[0] % ROWS_PER_MEMORY_CHECK == 0 && labelColumns > 0) {
                Limits.requireText(4L * ROWS_PER_MEMORY_CHECK, 0, "the list of labels");
            }
        });
        return Dataset.of(matrix).withAxes(axes(labels));
    }

    private double value(Row row, int i) {
        int column = frame.columns()[i];
        try {
            return reading.cells().value(row, column);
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

    private String joined(IntFunction<String> part) {
        return IntStream.range(0, labelColumns)
                .mapToObj(part)
                .collect(Collectors.joining(" "))
                .strip();
    }

    private List<Axis> axes(List<String> rowLabels) throws IOException {
        if (labelColumns > 1) {
            reading.remarks().note("The first " + labelColumns + " columns were joined to label the rows.");
        }
        if (!rowLabels.isEmpty() && Frame.isSummary(rowLabels.get(rowLabels.size() - 1))) {
            reading.remarks()
                    .warn("The last row, " + Row.quote(rowLabels.get(rowLabels.size() - 1))
                            + ", looks like a summary but was read as data.");
        }
        List<String> headings = frame.header() == null
                ? List.of()
                : IntStream.range(labelColumns, frame.columns().length)
                        .mapToObj(frame::heading)
                        .toList();
        // The corner may name both axes, as in "emission \ excitation".
        String[] names = (joined(frame::heading) + "\\").split("\\\\", -1);
        return List.of(
                Labels.axis(
                        names[0].strip(),
                        Labels.of(names[0].strip(), rowLabels, reading).texts(),
                        0,
                        reading),
                Labels.axis(
                        names[1].strip(),
                        Labels.of(names[1].strip(), headings, reading).texts(),
                        1,
                        reading));
    }
}
