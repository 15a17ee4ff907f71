package dev.polyad.report.internal.plot;

import java.math.BigDecimal;
import java.math.MathContext;

/** Text and numbers as they go into a page. */
public final class Text {
    /** The width of an average character of a plot's font, with some room to spare. */
    private static final double CHARACTER_WIDTH = 6.9;

    private Text() {}

    /** Text that stays text in HTML and XML, in an element or in a quoted attribute. */
    public static String escape(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.appendCodePoint(isAllowedInXml(c) ? c : 0xFFFD);
            }
        });
        return out.toString();
    }

    private static boolean isAllowedInXml(int c) {
        return c < ' ' ? c == '\n' || c == '\t' || c == '\r' : c < 0xD800 || (c >= 0xE000 && c < 0xFFFE) || c > 0xFFFF;
    }

    /** A number to some significant digits, with no digit of its whole part lost below 1e9; NaN is empty. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : value > 0 ? "∞" : "-∞";
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        int wholeDigits = exact.precision() - exact.scale();
        return number(exact.round(new MathContext(wholeDigits <= 9 ? Math.max(digits, wholeDigits) : digits)), -4, 8);
    }

    /** Plain notation where the leading digit's power of ten lies within the limits, scientific elsewhere. */
    static String number(BigDecimal value, int lowestPower, int highestPower) {
        BigDecimal stripped = value.stripTrailingZeros();
        int power = stripped.precision() - stripped.scale() - 1;
        return stripped.signum() == 0 || (power >= lowestPower && power <= highestPower)
                ? stripped.toPlainString()
                : stripped.scaleByPowerOfTen(-power).toPlainString() + "e" + power;
    }

    /** About how wide text is drawn. */
    static double width(String text) {
        return CHARACTER_WIDTH
                * text.codePoints().mapToDouble(Text::relativeWidth).sum();
    }

    private static double relativeWidth(int c) {
        if (" .,:;-()/'fijlrtI".indexOf(c) >= 0) {
            return 0.6;
        }
        return c >= 0x2E80 || "MWmw@%".indexOf(c) >= 0 ? 1.75 : Character.isUpperCase(c) ? 1.25 : 1;
    }

    /** The text, cut with an ellipsis where it is wider than the room. */
    static String fit(String text, double room) {
        if (width(text) <= room) {
            return text;
        }
        int end = 0;
        for (double used = 1.8 * CHARACTER_WIDTH; ; end = text.offsetByCodePoints(end, 1)) {
            used += CHARACTER_WIDTH * relativeWidth(text.codePointAt(end));
            if (used > room) {
                return text.substring(0, end) + "…";
            }
        }
    }
}
