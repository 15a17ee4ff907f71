package dev.polyad.io.internal.tns;

import dev.polyad.tables.text.Numerals;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;

/** Parses some of the lines of {@link PlainEntries}. The last one ends with a line feed, which stops every scan. */
final class PlainLines {
    /** So many digits, and these powers of ten, are exact as doubles, so their quotient is correctly rounded (Clinger 1990). */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();
    private static final int INDEX_DIGITS = 9;

    private final byte[] text;
    private final int to;
    private int at;

    PlainLines(byte[] text, int from, int to) {
        this.text = text;
        this.to = to;
        at = from;
    }

    /** Writes entries from one place on, and returns the place after the last; -1 if a line is not plain, or they pass a limit. */
    int read(int[][] indices, double[] values, int first, int limit) {
        int entry = first;
        while (at < to) {
            skipBlanks();
            if (text[at] >= '0' && text[at] <= '9' && (entry == limit || !readEntry(indices, values, entry++))) {
                return -1;
            }
            if (!skipRest()) {
                return -1;
            }
        }
        return entry;
    }

    private boolean readEntry(int[][] indices, double[] values, int entry) {
        for (int[] mode : indices) {
            int from = at;
            mode[entry] = (int) digits(0);
            if (at == from || at - from > INDEX_DIGITS || !skipBlanks()) {
                return false;
            }
        }
        double value = value();
        values[entry] = value;
        // The usual codes for a gap get a warning.
        return Double.isFinite(value) && value != -999 && value != -9999;
    }

    private long digits(long before) {
        long number = before;
        int place = at;
        for (int digit = text[place] - '0'; digit >= 0 && digit <= 9; digit = text[++place] - '0') {
            number = 10 * number + digit;
        }
        at = place;
        return number;
    }

    /** NaN unless it is a number with a decimal point or none. */
    private double value() {
        int first = at;
        boolean negative = text[at] == '-';
        at += negative ? 1 : 0;
        int from = at;
        long whole = digits(0);
        int count = at - from;
        int decimals = 0;
        if (text[at] == '.') {
            int point = ++at;
            whole = digits(whole);
            decimals = at - point;
        }
        boolean exponent = text[at] == 'e' || text[at] == 'E';
        if (exponent) {
            at += text[at + 1] == '-' || text[at + 1] == '+' ? 2 : 1;
            digits(0);
        }
        if (count + decimals == 0 || text[at] > ' ') {
            return Double.NaN;
        }
        if (exponent || count + decimals > EXACT_DIGITS) {
            return Numerals.guess(new String(text, first, at - first, StandardCharsets.ISO_8859_1));
        }
        double size = whole / POWERS[decimals];
        return negative ? -size : size;
    }

    private boolean skipBlanks() {
        int from = at;
        while (text[at] == ' ' || text[at] == '\t') {
            at++;
        }
        return at > from;
    }

    /** Passes blanks, a comment and the end of the line, and says whether there was nothing else. */
    private boolean skipRest() {
        skipBlanks();
        if (text[at] == '%' || (text[at] == '#' && text[at + 1] == ' ')) {
            while (text[at] >= ' ' && text[at] != '"') {
                at++;
            }
        }
        at += text[at] == '\r' ? 1 : 0;
        return text[at++] == '\n';
    }
}
