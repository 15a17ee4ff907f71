package dev.polyad.report.internal.plot;

import java.util.Base64;

/** Collects SVG elements. Attributes come from this package; text from anywhere is escaped here. */
final class Svg {
    static final String INK = "#24292f";

    private final StringBuilder body = new StringBuilder();

    /** A coordinate to a tenth of a pixel. */
    static String at(double pixels) {
        long tenths = Math.round(pixels * 10);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
    }

    static String point(double x, double y) {
        return at(x) + " " + at(y);
    }

    /** Adds an element; a tooltip may be empty. */
    void element(String name, String attributes, String tooltip) {
        body.append('<').append(name).append(' ').append(attributes);
        body.append(tooltip.isEmpty() ? "/>" : ">" + title(tooltip) + "</" + name + ">");
    }

    void path(CharSequence data, String attributes, String tooltip) {
        if (data.length() > 0) {
            element("path", "d='" + data + "' " + attributes, tooltip);
        }
    }

    void rectangle(double x, double y, double width, double height, String attributes, String tooltip) {
        element("rect", box(x, y, width, height) + " " + attributes, tooltip);
    }

    void image(double x, double y, double width, double height, byte[] png) {
        element(
                "image",
                box(x, y, width, height) + " preserveAspectRatio='none' xlink:href='data:image/png;base64,"
                        + Base64.getEncoder().encodeToString(png) + "'",
                "");
    }

    private static String box(double x, double y, double width, double height) {
        return "x='" + at(x) + "' y='" + at(y) + "' width='" + at(width) + "' height='" + at(height) + "'";
    }

    /** Adds text, centred on y before it is turned. What does not fit the room is cut, and shown as a tooltip. */
    void text(double x, double y, String anchor, int degrees, String text, double room) {
        String shown = Text.fit(text, room);
        body.append("<text transform='translate(")
                .append(point(x, y))
                .append(degrees == 0 ? ")" : ") rotate(" + degrees + ")")
                .append("' dy='4' text-anchor='")
                .append(anchor)
                .append("'>")
                .append(Text.escape(shown))
                .append(shown.equals(text) ? "" : title(text))
                .append("</text>");
    }

    void group(String attributes, Runnable content) {
        body.append("<g ").append(attributes).append('>');
        content.run();
        body.append("</g>");
    }

    String finish(double width, double height, String label) {
        return "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' role='img' aria-label='"
                + Text.escape(label) + "' width='" + at(width) + "' height='" + at(height) + "' viewBox='0 0 "
                + point(width, height) + "' font-family='Helvetica, Arial, sans-serif' font-size='12' fill='" + INK
                + "'><rect width='100%' height='100%' fill='#fff'/>" + body + "</svg>";
    }

    private static String title(String text) {
        return "<title>" + Text.escape(text) + "</title>";
    }
}
