package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits text into rows and cells, with the quoting of RFC 4180 and any line end. A space stands for any run of blanks. */
final class DelimitedRows implements Rows {
    private static final int END_OF_FILE = -1;
    private static final int BUFFER_CHARACTERS = 1 << 15;

    private final Reader in;
    private final char separator;
    private final char[] buffer = new char[BUFFER_CHARACTERS];
    private final StringBuilder cell = new StringBuilder();
    private int position;
    private int limit;
    private long line = 1;
    private int column;
    private boolean wasQuoted;
    private long lastEmptyRecord;

    DelimitedRows(Reader in, char separator) {
        this.in = in;
        this.separator = separator;
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (peek() != END_OF_FILE) {
            Row row = row();
            if (row.extent() > 0) {
                return row;
            }
            if (row.size() > 1 || wasQuoted) {
                lastEmptyRecord = row.line();
            }
        }
        return null;
    }

    @Override
    public long lastEmptyRecord() {
        return lastEmptyRecord;
    }

    private Row row() throws IOException {
        long first = line;
        List<String> cells = new ArrayList<>();
        long characters = 0;
        long checked = TextLimits.MAX_CHARACTERS;
        for (column = 0; ; column = cells.size()) {
            String text = cell();
            if (separator != ' ' || !text.isEmpty() || wasQuoted) {
                cells.add(text);
            }
            characters += text.length() + 1;
            if (characters > checked) {
                checked *= 2;
                TextLimits.require(cells.size(), characters, "line " + first);
            }
            int end = take();
            if (end == END_OF_FILE || end == '\n') {
                return new Row(first, cells);
            }
        }
    }

    private String cell() throws IOException {
        cell.setLength(0);
        for (int c = peek(); (c == ' ' && separator != ' ') || c == '\ufeff'; c = peek()) {
            position++;
        }
        wasQuoted = peek() == '"';
        if (wasQuoted && separator == ' ') {
            quotedWithinLine();
        } else if (wasQuoted) {
            quoted();
        }
        while (peek() != END_OF_FILE) {
            int start = position;
            while (position < limit && !endsCell(buffer[position])) {
                position++;
            }
            if (position < limit && buffer[position] == 0) {
                throw error(line, "the file holds a zero byte, so it is damaged or is not text");
            }
            if (position < limit && cell.isEmpty()) {
                return Row.trim(new String(buffer, start, position - start));
            }
            cell.append(buffer, start, position - start);
            requireShort(line);
            if (position < limit) {
                break;
            }
        }
        return Row.trim(cell);
    }

    private boolean endsCell(char c) {
        return c == separator || (c <= '\r' && (c == '\n' || c == '\r' || c == 0 || (c == '\t' && separator == ' ')));
    }

    private void quoted() throws IOException {
        long first = line;
        position++;
        for (int c = take(); c != '"' || peek() == '"'; c = take()) {
            if (c == END_OF_FILE) {
                throw error(first, "a quotation mark opens here and never closes");
            }
            cell.append((char) (c == '"' ? take() : c));
            requireShort(first);
        }
    }

    /** R puts a backslash before a quotation mark. Text between blanks may be prose, so a stray mark ends with its line. */
    private void quotedWithinLine() throws IOException {
        position++;
        while (peek() != END_OF_FILE && peek() != '\n' && peek() != '\r') {
            int c = take();
            if (c == '"' && peek() != '"') {
                return;
            }
            cell.append((char) ((c == '"' || c == '\\') && peek() == '"' ? take() : c));
            requireShort(line);
        }
    }

    private void requireShort(long first) {
        if (cell.length() > TextLimits.MAX_CHARACTERS) {
            throw error(first, "this cell is longer than the limit of " + TextLimits.MAX_CHARACTERS + " characters");
        }
    }

    private InvalidInputException error(long at, String cause) {
        return new Row(at, List.of()).error(column, cause);
    }

    private int peek() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, in.read(buffer));
        }
        return limit == 0 ? END_OF_FILE : buffer[position];
    }

    /** Takes one character, giving every line end as a line feed. */
    private int take() throws IOException {
        int c = peek();
        position += c == END_OF_FILE ? 0 : 1;
        if (c == '\r' && peek() == '\n') {
            position++;
        }
        if (c == '\r' || c == '\n') {
            line++;
            return '\n';
        }
        return c;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
