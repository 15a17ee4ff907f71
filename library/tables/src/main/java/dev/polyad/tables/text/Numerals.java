package dev.polyad.tables.text;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** How single numbers and missing values are spelled. */
public final class Numerals {
    private static final int LONGEST_NUMBER = 400;
    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "-nan", "+nan", "null", "none", "nil",
            "missing", "-", "--", "---", ".", "?", "\u2013", "\u2014", "\\n");
    private static final Pattern GROUPED_WITH_POINT =
            Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[, '\u2019]\\d{3})++(?:\\.\\d*)?");
    private static final Pattern GROUPED_WITH_COMMA =
            Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[. '\u2019]\\d{3})++(?:,\\d*)?");
    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(inf|infinity|\u221e)");

    private Numerals() {}

    /** Whether a cell is empty or a usual spelling of "not available". */
    public static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether a cell is a number with either decimal mark. */
    public static boolean isNumber(String cell) {
        return !Double.isNaN(guess(cell));
    }

    /** Whether a cell is a number, below a limit or missing, as the cells of a column of values are. */
    public static boolean isValue(String cell) {
        return isNumber(cell) || isMissing(cell) || isNumber(limit(cell));
    }

    /** What follows the sign in a cell such as {@code <0.02}; otherwise empty. */
    static String limit(String cell) {
        return !cell.isEmpty() && (cell.charAt(0) == '<' || cell.charAt(0) == '\u2264')
                ? cell.replaceFirst("^.=?\\h*", "")
                : "";
    }

    /** A cell's number with whichever decimal mark gives one, for judging a layout; otherwise NaN. */
    public static double guess(String cell) {
        double value = parse(cell, '.');
        return Double.isNaN(value) ? parse(cell, ',') : value;
    }

    /** A cell's number with a given decimal mark; NaN if it is none. */
    static double parse(String cell, char mark) {
        if (cell.isEmpty() || cell.length() > LONGEST_NUMBER) {
            return Double.NaN;
        }
        if (isPlain(cell, mark)) {
            return NumberInput.parseDouble(cell.replace(mark, '.'), true);
        }
        String text = cell.chars().allMatch(c -> c <= '~') ? cell : ascii(cell);
        if (INFINITY.matcher(text).matches()) {
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return text.equalsIgnoreCase("true") ? 1 : 0;
        }
        if ((mark == '.' ? GROUPED_WITH_POINT : GROUPED_WITH_COMMA)
                .matcher(text)
                .matches()) {
            text = text.replaceAll("[^-\\d" + mark + "]", "");
        }
        // Fortran writes 1.5D+03.
        text = text.replace("D+", "e+").replace("D-", "e-");
        return isPlain(text, mark) ? Double.parseDouble(text.replace(mark, '.')) : Double.NaN;
    }

    /** Full-width digits, no-break spaces and typographic minus signs; but never a superscript as a digit. */
    private static String ascii(String cell) {
        boolean superscript = cell.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER);
        return superscript
                ? cell
                : Normalizer.normalize(cell, Normalizer.Form.NFKC)
                        .replace('\u2212', '-')
                        .replace('\u2013', '-');
    }

    private static boolean isPlain(String text, char mark) {
        int start = afterSign(text, 0);
        int at = afterDigits(text, start);
        int digits = at - start;
        if (at < text.length() && text.charAt(at) == mark) {
            start = at + 1;
            at = afterDigits(text, start);
            digits += at - start;
        }
        if (at < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
            start = afterSign(text, at + 1);
            at = afterDigits(text, start);
            digits = at > start ? digits : 0;
        }
        return digits > 0 && at == text.length();
    }

    private static int afterSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int afterDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    /** The shortest text that reads back as the same number. */
    public static String format(double value) {
        String text = NumberOutput.toString(value, true);
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }

    /** Whether numbers only rise or only fall, as the coordinates of an axis do. */
    public static boolean isMonotonic(double[] values) {
        double direction = values.length < 2 ? 0 : Math.signum(values[1] - values[0]);
        return IntStream.range(1, values.length).allMatch(i -> (values[i] - values[i - 1]) * direction > 0);
    }
}
