package dev.polyad.tables;

import dev.polyad.InvalidInputException;
import dev.polyad.UnmatchedOptionException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.Dates;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tables.text.TextOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a sheet as a matrix or as a long table. */
public final class Tables {
    /** The option that chooses among the columns of values. */
    public static final String COLUMN = "column";

    private static final int HEADER_ROWS = 20;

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
                Parameter.of(
                        Roles.OPTION,
                        Parameter.Type.TEXT,
                        "what columns hold, as in Stn=site,t=date; the roles are value, date, time, site, id and remark"),
                Parameter.of(
                        COLUMN,
                        Parameter.Type.TEXT,
                        "the values of a long table, or the mark of paired columns, such as unc"),
                Parameter.of("skip-lines", Parameter.Type.INTEGER, "how many lines stand above the table")
                        .atLeast(0),
                TextOptions.absent(),
                TextOptions.missing(),
                TextOptions.decimal(),
                Dates.parameter());
        return Stream.concat(shared, Stream.of(own)).toList();
    }

    /** Reads a table as the options say, or else as its content suggests. */
    public static Dataset read(Reading reading) throws IOException {
        return read(reading, reading.parameters().isGiven(COLUMN) ? reading.option(COLUMN) : "");
    }

    /** Reads one sheet of a workbook. Where no sheet has the name that is asked for, a column may. */
    public static Dataset read(Map<String, Sheet> sheets, Parameters parameters) throws IOException {
        String name = parameters.isGiven("sheet") ? parameters.text("sheet") : "";
        List<Sheet> having = new ArrayList<>();
        for (Sheet sheet : name.isEmpty() || sheets.keySet().stream().anyMatch(name::equalsIgnoreCase)
                ? List.<Sheet>of()
                : sheets.values()) {
            if (sheet.head(0).stream()
                    .limit(HEADER_ROWS)
                    .flatMap(row -> row.cells().stream())
                    .flatMap(cell -> Stream.concat(Stream.of(cell), Arrays.stream(cell.split("[ _:.()-]+", -1))))
                    .anyMatch(name::equalsIgnoreCase)) {
                having.add(sheet);
            }
        }
        return having.size() == 1
                ? read(Reading.of(having.get(0), parameters, Findings.builder()), name)
                : read(Reading.of(Workbooks.choose(sheets, parameters), parameters, Findings.builder()));
    }

    private static Dataset read(Reading reading, String column) throws IOException {
        if (!reading.parameters().isGiven("label-columns")) {
            return read(reading, reading.option("layout"), OptionalInt.empty(), column);
        }
        if (reading.option("layout").equals("long") || reading.parameters().isGiven(Roles.OPTION)) {
            throw new InvalidInputException(
                    "--label-columns applies to a matrix, not to --layout long, and not with --" + Roles.OPTION);
        }
        return read(reading, "matrix", OptionalInt.of(reading.parameters().integer("label-columns")), column);
    }

    /** Reads a matrix whose first column is known to label the rows. */
    public static Dataset readLabelledMatrix(Reading reading) throws IOException {
        return read(reading, "matrix", OptionalInt.of(1), "");
    }

    /** One pass finds the labels and the decimal mark, and a second fills the tensor, so no row is kept. */
    private static Dataset read(Reading reading, String layout, OptionalInt labelColumns, String column)
            throws IOException {
        Frame frame = new FrameFinder(reading).find();
        boolean mayBeLong = !layout.equals("matrix");
        Optional<Roles> roles = frame.header() != null || reading.parameters().isGiven(Roles.OPTION)
                ? Optional.of(new Roles(frame, reading))
                : Optional.empty();
        Optional<LongColumns> headed = roles.filter(
                        any -> mayBeLong && !frame.heading(0).contains("\\"))
                .flatMap(all -> LongColumns.headed(frame, reading, all, column));
        LongTable asLong = new LongTable(
                frame,
                reading,
                headed.orElseGet(() -> LongColumns.plain(frame)),
                roles.filter(any -> headed.isPresent()));
        MatrixTable asMatrix = new MatrixTable(frame, reading, labelColumns, roles, !column.isEmpty());
        int[] columns = frame.columns();
        int[] numeric = IntStream.range(0, columns.length)
                .filter(i ->
                        headed.map(own -> i == own.value()).orElse(asMatrix.holdsNumbers(i) || i == columns.length - 1)
                                && !frame.isText(i, reading))
                .map(i -> columns[i])
                .toArray();
        long[] rows = {0};
        frame.forEachRow(reading, row -> {
            rows[0]++;
            for (int place : numeric) {
                reading.cells().observe(row, place);
            }
            if (mayBeLong) {
                asLong.observe(row);
            }
        });
        if (rows[0] == 0) {
            throw new InvalidInputException("there are no rows of data");
        }
        boolean plainlyLong = headed.isEmpty() && (layout.equals("long") || (mayBeLong && asLong.isLong()));
        if (plainlyLong && (!column.isEmpty() || reading.parameters().isGiven(Roles.OPTION))) {
            throw new UnmatchedOptionException(
                    column.isEmpty() ? Roles.OPTION : COLUMN,
                    "a long table takes it only with --column and the heading of its values");
        }
        Dataset data = plainlyLong || headed.isPresent() ? asLong.read() : asMatrix.read(rows[0], column);
        return data.withFindings(reading.remarks().build());
    }
}
