package dev.polyad.io.internal.table;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.text.Dates;
import dev.polyad.io.internal.text.TextOptions;
import dev.polyad.spi.Parameter;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a sheet as a matrix or as a long table. */
public final class Tables {
    private Tables() {}

    /** The parameters of every tabular format, followed by a format's own. */
    public static List<Parameter> parameters(Parameter... own) {
        Stream<Parameter> shared = Stream.of(
                Parameter.choice(
                        "layout",
                        List.of(TextOptions.AUTO, "matrix", "long"),
                        "whether a table is a matrix, or has one column per mode and then the value"),
                Parameter.choice(
                        "header", List.of(TextOptions.AUTO, "yes", "no"), "whether the first row holds headings"),
                Parameter.of("label-columns", Parameter.Type.INTEGER, "how many leading columns label a matrix's rows")
                        .atLeast(0),
                Parameter.of("ignore-columns", Parameter.Type.TEXT, "headings of columns to leave out, between commas"),
                Parameter.of("skip-lines", Parameter.Type.INTEGER, "how many lines stand above the table")
                        .atLeast(0),
                TextOptions.missing(),
                TextOptions.decimal(),
                Dates.parameter());
        return Stream.concat(shared, Stream.of(own)).toList();
    }

    /** Reads a table as the options say, or else as its content suggests. */
    public static Dataset read(Reading reading) throws IOException {
        if (!reading.parameters().isGiven("label-columns")) {
            return read(reading, reading.option("layout"), OptionalInt.empty());
        }
        if (reading.option("layout").equals("long")) {
            throw new InvalidInputException("--label-columns applies to a matrix, not to --layout long");
        }
        return read(reading, "matrix", OptionalInt.of(reading.parameters().integer("label-columns")));
    }

    /** Reads a matrix whose first column is known to label the rows. */
    public static Dataset readLabelledMatrix(Reading reading) throws IOException {
        return read(reading, "matrix", OptionalInt.of(1));
    }

    /** One pass finds the labels and the decimal mark, and a second fills the tensor, so no row is kept. */
    private static Dataset read(Reading reading, String layout, OptionalInt labelColumns) throws IOException {
        Frame frame = new FrameFinder(reading).find();
        LongTable asLong = new LongTable(frame, reading);
        MatrixTable asMatrix = new MatrixTable(frame, reading, labelColumns);
        int[] columns = frame.columns();
        int[] numeric = IntStream.range(Math.min(asMatrix.firstValue(), columns.length - 1), columns.length)
                .filter(i -> !frame.isText(i, reading))
                .map(i -> columns[i])
                .toArray();
        boolean mayBeLong = !layout.equals("matrix");
        long[] rows = {0};
        frame.forEachRow(reading, row -> {
            rows[0]++;
            for (int column : numeric) {
                reading.cells().observe(row, column);
            }
            if (mayBeLong) {
                asLong.observe(row);
            }
        });
        if (rows[0] == 0) {
            throw new InvalidInputException("there are no rows of data");
        }
        Dataset data = layout.equals("long") || (mayBeLong && asLong.isLong()) ? asLong.read() : asMatrix.read(rows[0]);
        return data.withFindings(reading.remarks().build());
    }
}
