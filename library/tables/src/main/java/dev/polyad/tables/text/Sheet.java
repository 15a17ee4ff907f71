package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Rows that can be read again and again, so that a reader can measure first and then fill its tensor in place. */
public interface Sheet {
    /** The separator of a sheet that is not text. */
    char NO_SEPARATOR = 0;

    /** Starts a pass. */
    Rows open() throws IOException;

    /** What separates the cells. */
    default char separator() {
        return NO_SEPARATOR;
    }

    /** Every row, for a sheet that is read whole. */
    default List<Row> all() throws IOException {
        List<Row> all = new ArrayList<>();
        long cells = 0;
        try (Rows rows = open()) {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                all.add(row);
                cells += row.size() + 1;
                if (cells > TextLimits.MAX_CHARACTERS) {
                    cells = 0;
                    TextLimits.require(2L * TextLimits.MAX_CHARACTERS, 0, "the table");
                }
            }
        }
        return all;
    }

    /** The first rows after some lines: enough to see how the sheet is laid out. */
    default List<Row> head(int skippedLines) throws IOException {
        List<Row> head = new ArrayList<>();
        long characters = 0;
        try (Rows rows = open()) {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                if (row.line() <= skippedLines) {
                    continue;
                }
                head.add(row);
                characters += row.cells().stream()
                        .mapToLong(cell -> cell.length() + 1)
                        .sum();
                if (head.size() >= 300 || (head.size() >= 8 && characters > TextLimits.MAX_CHARACTERS)) {
                    break;
                }
            }
        }
        return head;
    }

    /** A fault in the first cell that holds some text. */
    default InvalidInputException errorAt(String text, String cause) throws IOException {
        try (Rows rows = open()) {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                if (row.cells().contains(text)) {
                    return row.error(row.cells().indexOf(text), cause);
                }
            }
        }
        return new InvalidInputException(cause);
    }
}
