package dev.polyad.tables;

import dev.polyad.tables.text.Dates;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.Rows;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table lies in its sheet.
 *
 * @param header its headings, if it has any
 * @param units the row under them that holds no numbers, if there is one
 * @param body its first rows of data
 * @param columns the sheet's columns that are read
 * @param width the number of cells that a row has
 */
public record Frame(@Nullable Row header, @Nullable Row units, List<Row> body, int[] columns, int width) {
    private static final Pattern LABEL_HEADING = Pattern.compile("(?i)(|.*\\\\.*|id|name|label|index|row|subject|site"
            + "|station|(sample|file)s?[ _.]?(id|name|no\\.?|number|#)?|date([ _/]?time)?|datum|time(stamp)?|day|year"
            + "|wavelengths?|nm|em|emission|ex|excitation)( ?[(\\[].*)?");

    private static final Pattern SUMMARY = Pattern.compile("(?i)((grand )?totals?|sum|mean|average):?");

    /** The columns in which a date is looked for, to tell a summary from a sample. */
    private static final int COLUMNS_SEARCHED_FOR_DATE = 6;

    interface Visitor {
        void visit(Row row) throws IOException;
    }

    /** Whether a heading says that its column holds labels, even where those are numbers. */
    public static boolean headsLabels(String heading) {
        return LABEL_HEADING.matcher(heading).matches();
    }

    static boolean isSummary(String label) {
        return !label.isEmpty()
                && Character.isLetter(label.charAt(0))
                && SUMMARY.matcher(label).matches();
    }

    /** The heading of the table's i-th column. */
    String heading(int i) {
        return header == null ? "" : header.cell(columns[i]);
    }

    /** The column with a heading, in that letter case if there is one so. */
    OptionalInt find(String name) {
        return IntStream.concat(
                        IntStream.range(0, columns.length)
                                .filter(i -> heading(i).equals(name)),
                        IntStream.range(0, columns.length)
                                .filter(i -> heading(i).equalsIgnoreCase(name)))
                .findFirst();
    }

    /** The cells of the table's i-th column in its first rows, without the missing ones. */
    List<String> firstCells(int i) {
        return body.stream()
                .map(row -> row.cell(columns[i]))
                .filter(cell -> !Numerals.isMissing(cell))
                .toList();
    }

    /** Whether the table's i-th column holds mostly text. */
    boolean isText(int i, Reading reading) {
        return isText(body, columns[i], reading);
    }

    static boolean isText(List<Row> rows, int column, Reading reading) {
        long texts = rows.stream()
                .filter(row -> !reading.cells().isValue(row.cell(column)))
                .count();
        return texts
                > rows.stream()
                        .filter(row -> Numerals.isValue(row.cell(column)) && !Numerals.isMissing(row.cell(column)))
                        .count();
    }

    /** Visits each row of data, refusing one of the wrong width. Lines of prose may follow the table. */
    void forEachRow(Reading reading, Visitor visitor) throws IOException {
        long first = body.get(0).line();
        int dates = Arrays.stream(columns)
                .limit(COLUMNS_SEARCHED_FOR_DATE)
                .filter(column -> Dates.isDate(body.get(0).cell(column)))
                .findFirst()
                .orElse(-1);
        Row prose = null;
        long previous = units != null ? units.line() : header != null ? header.line() : first;
        long empty = 0;
        try (Rows rows = reading.sheet().open()) {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                long above = reading.isPlainText() ? rows.lastEmptyRecord() : row.line() - 1;
                empty = empty == 0 && row.line() >= first && above > previous ? above : empty;
                previous = Math.max(previous, row.line());
                if (row.line() < first || (row.size() < width && row.cell(0).startsWith("#"))) {
                    continue;
                }
                if (reading.isPlainText()
                        && row.size() == 1
                        && width > 1
                        && !reading.cells().isValue(row.cell(0))) {
                    prose = prose == null ? row : prose;
                    continue;
                }
                requireWidth(prose == null ? row : prose, reading);
                if (dates >= 0
                        && (isSummary(row.cell(dates))
                                || (isSummary(row.cell(columns[0])) && !Dates.isDate(row.cell(dates))))) {
                    reading.remarks().warn("Line " + row.line() + " is a summary among dates and was skipped.");
                } else {
                    visitor.visit(row);
                }
            }
            empty = empty == 0 && rows.lastEmptyRecord() > previous ? rows.lastEmptyRecord() : empty;
        }
        if (empty > 0) {
            reading.remarks()
                    .note("Line " + empty + " has only empty cells and was left out, as is any other such line.");
        }
        if (prose != null) {
            reading.remarks()
                    .warn("The text from line " + prose.line() + " on was skipped: " + Row.quote(prose.cell(0)) + ".");
        }
    }

    private void requireWidth(Row row, Reading reading) {
        if (row.size() > width && row.extent() > width) {
            throw row.error(row.extent() - 1, "this cell lies beyond the table's " + width + " columns");
        }
        if (row.size() < width && reading.isPlainText()) {
            throw row.error(row.size(), "the row ends after " + row.size() + " of the table's " + width + " cells");
        }
        for (int column = 0, i = 0; columns.length < width && column < width; column++) {
            if (i < columns.length && columns[i] == column) {
                i++;
            } else if (!row.cell(column).isEmpty()
                    && (header == null || header.cell(column).isEmpty())) {
                throw row.error(column, "this cell lies in a column that is otherwise empty and has no heading");
            }
        }
    }
}
