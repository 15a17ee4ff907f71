package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** One row that is not empty, with its cells trimmed. Lines count from 1.
 *
 * @param typed the cells that a workbook holds as numbers, to which no decimal mark applies
 */
public record Row(long line, List<String> cells, BitSet typed) {
    private static final int QUOTED_CHARACTERS = 40;
    /** Shared by the rows of text, which are many and never change it. */
    private static final BitSet UNTYPED = new BitSet(0);

    /** A row of text. */
    public Row(long line, List<String> cells) {
        this(line, cells, UNTYPED);
    }

    /** A cell; empty past the end. */
    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** The number of cells, empty ones included. */
    public int size() {
        return cells.size();
    }

    /** The number of cells up to the last that is not empty. */
    public int extent() {
        int extent = cells.size();
        while (extent > 0 && cells.get(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }

    /** How many cells pass a test. */
    public int count(Predicate<String> test) {
        return (int) cells.stream().filter(test).count();
    }

    /** A fault in one cell, with its place. */
    public InvalidInputException error(int column, String cause) {
        return new InvalidInputException("line " + line + ", column " + (column + 1) + ": " + cause);
    }

    /** Text for a message: quoted, short and on one line. */
    public static String quote(String text) {
        String shown = text.length() > QUOTED_CHARACTERS ? text.substring(0, QUOTED_CHARACTERS) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
    }

    /** Removes blanks of every kind, and stray byte-order marks, from both ends. */
    public static String trim(CharSequence text) {
        int from = 0;
        int to = text.length();
        while (from < to && isBlank(text.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(text.charAt(to - 1))) {
            to--;
        }
        return text.subSequence(from, to).toString();
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }
}
