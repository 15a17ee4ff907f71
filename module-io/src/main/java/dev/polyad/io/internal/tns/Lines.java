package dev.polyad.io.internal.tns;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.CellReader;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.Rows;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.Shape;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over lines of numbers between blanks, without the comments. */
final class Lines implements Closeable {
    private final Rows rows;
    private long line;

    Lines(Sheet sheet) throws IOException {
        rows = sheet.open();
    }

    static List<Parameter> parameters(Parameter... own) {
        Stream<Parameter> shared = Stream.of(
                Parameter.choice("index-base", List.of(TextOptions.AUTO, "1", "0"), "the first index in a .tns file"),
                TextOptions.absent(),
                TextOptions.decimal(),
                TextOptions.encoding());
        return Stream.concat(shared, Stream.of(own)).toList();
    }

    /** The reader of a file's values, once it has seen the last number of every line. */
    static CellReader cells(Sheet sheet, Parameters parameters, Findings.Builder remarks) throws IOException {
        CellReader cells = new CellReader(sheet, parameters, remarks);
        try (Lines lines = new Lines(sheet)) {
            for (Row row = lines.next(); row != null; row = lines.next()) {
                cells.observe(row, row.size() - 1);
            }
        }
        return cells;
    }

    @Nullable
    Row next() throws IOException {
        for (Row row = rows.next(); row != null; row = rows.next()) {
            int kept = 0;
            while (kept < row.size() && !isComment(row.cell(kept))) {
                kept++;
            }
            if (kept > 0) {
                line = row.line();
                return kept == row.size()
                        ? row
                        : new Row(row.line(), row.cells().subList(0, kept));
            }
        }
        return null;
    }

    /** The number of the line that was last returned. */
    long line() {
        return line;
    }

    private static boolean isComment(String cell) {
        return cell.startsWith("%") || (cell.startsWith("#") && !Numerals.isMissing(cell));
    }

    /** The next line, which must hold this many items. */
    Row expect(int items, String what) throws IOException {
        Row row = require(what);
        if (row.size() != items) {
            throw row.error(
                    Math.min(items, row.size()),
                    what + " should be " + items + (items == 1 ? " number" : " numbers") + ", not " + row.size());
        }
        return row;
    }

    Row require(String what) throws IOException {
        Row row = next();
        if (row == null) {
            throw new InvalidInputException("the file is truncated: it ends before " + what);
        }
        return row;
    }

    void expectEnd() throws IOException {
        Row row = next();
        if (row != null) {
            throw row.error(0, "there are more values than the header announces");
        }
    }

    /** The sizes that follow a line with their number. */
    Shape shape(Row orderLine) throws IOException {
        int order = integer(orderLine, 0);
        if (order < 1 || order > Shape.MAX_ORDER) {
            throw orderLine.error(0, "a tensor has 1 to " + Shape.MAX_ORDER + " modes, not " + order);
        }
        Row sizes = expect(order, "the sizes of the dimensions");
        return Shape.of(
                IntStream.range(0, order).map(mode -> integer(sizes, mode)).toArray());
    }

    /** A size or an index. NumPy's {@code savetxt} writes even those as 1.0e+00. */
    static int integer(Row row, int column) {
        double value = Numerals.guess(row.cell(column));
        if (!(value >= 0 && value < Integer.MAX_VALUE && value == Math.rint(value))) {
            throw row.error(
                    column,
                    Row.quote(row.cell(column)) + " is not a whole number from 0 to " + (Integer.MAX_VALUE - 1));
        }
        return (int) value;
    }

    static Writer create(Path path, Parameters parameters) throws IOException {
        TextOptions.refuseOnWriting(parameters, TextOptions.ABSENT, "decimal", "encoding", "matrix-order");
        return Files.newBufferedWriter(path);
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
