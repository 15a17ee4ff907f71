package dev.polyad.tables;

import dev.polyad.InvalidInputException;
import dev.polyad.UnmatchedOptionException;
import dev.polyad.tables.text.Dates;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a table in a sheet's first rows: below any title, with or without a header, and without empty columns. */
final class FrameFinder {
    private static final Pattern UNIT =
            Pattern.compile("(?i)g ?(C ?)?(/|[.*_ ]?(m|l|kg)\\^?[-\u207b\u2212]|m3)|grams?\\b|\\bpp[mbt]");

    private final Reading reading;
    private final List<Row> rows;

    /** The later half of the rows, which is taken to be data. */
    private final List<Row> typical;

    private final int[] used;

    FrameFinder(Reading reading) throws IOException {
        this.reading = reading;
        int skip = reading.parameters().isGiven("skip-lines")
                ? reading.parameters().integer("skip-lines")
                : 0;
        rows = reading.sheet().head(skip);
        List<Row> numeric = rows.stream()
                .filter(row -> row.count(cell -> !cell.isEmpty() && Numerals.isValue(cell)) > 0)
                .toList();
        if (numeric.isEmpty()) {
            throw rows.size() < 2
                    ? new InvalidInputException("there are no rows of numbers")
                    : rows.get(1).error(rows.get(1).extent() - 1, "neither this nor any other cell is a number");
        }
        typical = numeric.subList(numeric.size() / 2, numeric.size());
        used = columnsOf(typical);
    }

    private static int[] columnsOf(List<Row> some) {
        BitSet filled = new BitSet();
        for (Row row : some) {
            IntStream.range(0, row.size()).filter(c -> !row.cell(c).isEmpty()).forEach(filled::set);
        }
        return filled.stream().toArray();
    }

    Frame find() {
        int top = 0;
        while (!reading.parameters().isGiven("skip-lines") && top < rows.size() - 1 && isTitle(top)) {
            top++;
        }
        if (top > 0) {
            reading.remarks().note("The text above line " + rows.get(top).line() + " was skipped as a title.");
        }
        Row first = lacksCorner(top) ? shifted(rows.get(top)) : rows.get(top);
        String choice = reading.option("header");
        if (!(choice.equals(TextOptions.AUTO) ? isHeader(first, top) : choice.equals("yes"))) {
            return frame(null, null, top);
        }
        int start = top + 1;
        Row units = null;
        for (; start < rows.size() - 1 && isUnits(rows.get(start)); start++) {
            Row row = rows.get(start);
            if (units == null && row.count(UNIT.asPredicate()) > 0) {
                units = row;
                reading.remarks().note("Line " + row.line() + " gives the units.");
            } else {
                reading.remarks().warn("Line " + row.line() + " holds no numbers and was skipped as units.");
            }
        }
        return frame(first, units, start);
    }

    private static int filled(Row row) {
        return row.count(cell -> !cell.isEmpty());
    }

    private boolean hasNumbers(Row row) {
        return row.count(Numerals::isNumber) > 0;
    }

    /** Whether a row has text where the data have numbers. */
    private boolean hasHeadings(Row row) {
        return Arrays.stream(used, Math.min(1, used.length - 1), used.length)
                .anyMatch(c -> !reading.cells().isValue(row.cell(c)) && !Frame.isText(typical, c, reading));
    }

    private boolean isUnits(Row row) {
        boolean unlabelled = row.cell(used[0]).isEmpty() && Frame.isText(typical, used[0], reading);
        boolean dashes = row.count("-"::equals) == filled(row);
        return !hasNumbers(row) && (unlabelled || dashes || hasHeadings(row)) && !Dates.isDate(row.cell(used[0]));
    }

    private boolean isTitle(int at) {
        Row row = rows.get(at);
        Row next = rows.get(at + 1);
        boolean full = Arrays.stream(used).skip(1).noneMatch(c -> row.cell(c).isEmpty());
        if (full && used.length > 1) {
            // A block of keys and values can be as wide as a narrow table; an empty line and a header follow it.
            return used.length == 2 && headerFollowsGap(at);
        }
        if (lacksCorner(at) || row.count(cell -> !reading.cells().isValue(cell)) == 0) {
            return false;
        }
        if (!hasNumbers(row)) {
            return hasHeadings(next) || (used.length > 1 && filled(row) <= Math.max(1, used.length / 2));
        }
        boolean couldBeData = Frame.isText(typical, used[0], reading)
                && (row.size() > used[used.length - 1] || !reading.isPlainText());
        return row.cell(0).startsWith("#")
                || (filled(row) <= 2 && !couldBeData)
                || (filled(row) < used.length
                        && rows.stream().skip(at + 1L).limit(20).anyMatch(this::isTextHeader));
    }

    private boolean isTextHeader(Row row) {
        return isUnits(row) && filled(row) >= used.length;
    }

    private boolean headerFollowsGap(int at) {
        return IntStream.range(at + 1, Math.min(rows.size(), at + 20))
                .anyMatch(i -> rows.get(i).line() > rows.get(i - 1).line() + 1 && isTextHeader(rows.get(i)));
    }

    /** R, among others, leaves out the cell above the row labels. */
    private boolean lacksCorner(int at) {
        Row row = rows.get(at);
        return reading.isPlainText()
                && at + 1 < rows.size()
                && row.size() > 1
                && row.size() == filled(row)
                && row.size() == used[used.length - 1]
                && (!hasNumbers(row) || (row.count(Numerals::isNumber) == row.size() && row.size() > 2))
                && ((Frame.isText(typical, 0, reading) && !Frame.headsLabels(row.cell(0)))
                        || (!hasNumbers(row) && numbersRows(at + 1)))
                && !hasHeadings(rows.get(at + 1));
    }

    /** Whether the first column counts the rows from here on, as R's names of rows do by default. */
    private boolean numbersRows(int from) {
        return IntStream.range(from, rows.size())
                .allMatch(i -> rows.get(i).cell(0).equals(Integer.toString(i - from + 1)));
    }

    private static Row shifted(Row row) {
        return new Row(
                row.line(), Stream.concat(Stream.of(""), row.cells().stream()).toList());
    }

    private boolean isHeader(Row row, int at) {
        String corner = row.cell(used[0]);
        boolean textLabels = Frame.isText(typical, used[0], reading);
        if (hasHeadings(row) || (!textLabels && !reading.cells().isValue(corner))) {
            return true;
        }
        if (at == rows.size() - 1 || Dates.isDate(corner) || (!corner.isEmpty() && !textLabels)) {
            return false;
        }
        // The row is all numbers, such as wavelengths, beside a corner that is empty or is text like the labels below.
        boolean ordered = isMonotonic(Arrays.stream(used).skip(1).mapToObj(row::cell));
        boolean header;
        if (!textLabels) {
            header = ordered && isMonotonic(rows.stream().skip(at + 1L).map(other -> other.cell(used[0])));
        } else {
            String pattern = corner.replaceAll("\\d+", "0");
            String below = rows.get(at + 1).cell(used[0]).replaceAll("\\d+", "0");
            boolean alike = pattern.equals(below) || (corner.length() == 1 && below.length() == 1);
            header = Frame.headsLabels(corner) || (ordered && used.length > 2 && !alike);
        }
        if (!corner.isEmpty() ? !Frame.headsLabels(corner) && used.length > 2 && ordered : !header) {
            reading.remarks()
                    .warn("Line " + row.line() + " could be a header or data, and was read as "
                            + (header ? "a header" : "data") + "; --header yes or no settles it.");
        }
        return header;
    }

    private static boolean isMonotonic(Stream<String> cells) {
        return Numerals.isMonotonic(cells.mapToDouble(Numerals::guess).toArray());
    }

    private Frame frame(@Nullable Row header, @Nullable Row units, int start) {
        if (start == rows.size()) {
            throw new InvalidInputException("there is a header but no rows of data");
        }
        List<Row> body = rows.subList(start, rows.size());
        int[] columns = columnsOf(
                header == null
                        ? body
                        : Stream.concat(Stream.of(header), body.stream()).toList());
        // A stray cell is a fault of its own row, not a further column that every other row lacks.
        int width = header == null ? body.get(0).size() : Math.max(header.size(), used[0] + 1);
        int[] within = Arrays.stream(columns)
                .filter(c -> c < width || (header == null && !reading.isPlainText()))
                .toArray();
        return new Frame(header, units, body, withoutIgnored(within, header), within[within.length - 1] + 1);
    }

    private int[] withoutIgnored(int[] columns, @Nullable Row header) {
        int[] kept = columns;
        if (reading.parameters().isGiven("ignore-columns")) {
            for (String name : reading.option("ignore-columns").split(",", -1)) {
                int[] fewer = Arrays.stream(kept)
                        .filter(c -> header == null || !header.cell(c).equalsIgnoreCase(name.strip()))
                        .toArray();
                if (name.isBlank() || fewer.length == kept.length || fewer.length == 0) {
                    throw new UnmatchedOptionException(
                            "ignore-columns", "no column to leave out is headed " + Row.quote(name));
                }
                kept = fewer;
            }
        }
        return kept;
    }
}
