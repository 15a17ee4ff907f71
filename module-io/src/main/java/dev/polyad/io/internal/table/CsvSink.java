package dev.polyad.io.internal.table;

import dev.polyad.InvalidInputException;
import dev.polyad.tables.Labels;
import dev.polyad.tables.text.Numerals;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes cells as delimited text. Several sheets follow one another, each under its title, with an empty line between. */
final class CsvSink implements CellSink {
    /** How to spell a file. */
    record Dialect(char separator, char decimalMark, String missing, Charset charset) {}

    private final Writer out;
    private final Dialect dialect;
    private boolean started;
    private boolean inRow;
    private boolean ascii = true;

    private CsvSink(Writer out, Dialect dialect) {
        this.out = out;
        this.dialect = dialect;
    }

    /** Excel takes UTF-8 for a code page unless it is marked, so a file that turns out not to be ASCII gets the mark. */
    static void write(Content content, Path path, Dialect dialect) throws IOException {
        if (!write(content, path, dialect, "") && dialect.charset().equals(StandardCharsets.UTF_8)) {
            write(content, path, dialect, "\ufeff");
        }
    }

    private static boolean write(Content content, Path path, Dialect dialect, String mark) throws IOException {
        try (Writer out = Files.newBufferedWriter(path, dialect.charset())) {
            out.write(mark);
            CsvSink sink = new CsvSink(out, dialect);
            content.writeTo(sink);
            return sink.ascii;
        } catch (CharacterCodingException e) {
            throw new InvalidInputException("some label cannot be written in " + dialect.charset(), e);
        }
    }

    @Override
    public void sheet(String title) throws IOException {
        if (started) {
            endRow();
        }
        started = true;
        if (!title.isEmpty()) {
            text(title);
            endRow();
        }
    }

    @Override
    public void text(String text) throws IOException {
        String safe = Labels.escape(text);
        ascii &= safe.chars().allMatch(c -> c <= '~');
        // Any separator is quoted, since a spreadsheet may split at another than ours and find a formula there.
        boolean quoted = safe.chars().anyMatch(c -> "\",;|\t\r\n".indexOf(c) >= 0);
        put(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
    }

    @Override
    public void number(double value) throws IOException {
        put(Double.isNaN(value) ? dialect.missing() : Numerals.format(value).replace('.', dialect.decimalMark()));
    }

    private void put(String cell) throws IOException {
        if (inRow) {
            out.write(dialect.separator());
        }
        out.write(cell);
        inRow = true;
    }

    @Override
    public void endRow() throws IOException {
        out.write('\n');
        inRow = false;
    }
}
