package dev.polyad.report.internal.plot;

import dev.polyad.data.Table;
import java.util.List;

/** The plotting area with its two axes, whose margins follow the size of the labels. */
final class Frame {
    private static final double LONGEST_LABEL = 160;
    private static final double TITLE_WIDTH = 24;
    private static final double TICK_LENGTH = 4;

    private final Scale horizontal;
    private final Scale vertical;
    private final List<Scale.Tick> across;
    private final List<Scale.Tick> up;
    private final double left;
    private final double top;
    private final double width;
    private final double height;
    private final int turn;
    private final double labelDepth;

    /** Lays out an area of the given height, below {@code top} and left of {@code right}. */
    Frame(Scale horizontal, Scale vertical, double top, double right, double height) {
        this.horizontal = horizontal;
        this.vertical = vertical;
        this.top = top;
        this.height = height;
        up = vertical.ticks(height);
        left = TITLE_WIDTH + Math.max(26, widest(up)) + 2 * TICK_LENGTH;
        width = right - left;
        across = horizontal.ticks(width);
        double pitch = across.size() < 2
                ? width
                : x(across.get(1).value()) - x(across.get(0).value());
        boolean slantFits = pitch >= 18
                && across.stream()
                        .allMatch(tick -> 0.71 * Math.min(LONGEST_LABEL, Text.width(tick.label())) < x(tick.value()));
        turn = widest(across) + 6 <= pitch ? 0 : slantFits ? -45 : -90;
        labelDepth = turn == 0 ? 14 : widest(across) * (turn == -45 ? 0.71 : 1) + 6;
    }

    private static double widest(List<Scale.Tick> ticks) {
        return Math.min(
                LONGEST_LABEL,
                ticks.stream()
                        .mapToDouble(tick -> Text.width(tick.label()))
                        .max()
                        .orElse(0));
    }

    double x(double value) {
        return left + width * horizontal.share(value);
    }

    double y(double value) {
        return top + height * (1 - vertical.share(value));
    }

    boolean holds(Table.Mark mark) {
        return Math.abs(horizontal.share(mark.across()) - 0.5) <= 0.51
                && Math.abs(vertical.share(mark.up()) - 0.5) <= 0.51;
    }

    double left() {
        return left;
    }

    double top() {
        return top;
    }

    double width() {
        return width;
    }

    double height() {
        return height;
    }

    /** Where the labels and the title under the area end. */
    double bottom() {
        return top + height + 2 * TICK_LENGTH + labelDepth + TITLE_WIDTH;
    }

    void drawGrid(Svg svg) {
        for (Scale.Tick tick : up) {
            svg.path(
                    "M" + Svg.point(left, y(tick.value())) + "h" + Svg.at(width),
                    tick.value() == 0 ? "stroke='#9aa3ad'" : "stroke='#e9ecef'",
                    "");
        }
    }

    /** A guide is cut where it leaves the area. */
    void drawGuide(Svg svg, Table.Guide guide) {
        double[] origin = {guide.across(), guide.up()};
        double[] slope = {guide.run(), guide.rise()};
        Scale[] scales = {horizontal, vertical};
        double from = Double.NEGATIVE_INFINITY;
        double to = Double.POSITIVE_INFINITY;
        for (int k = 0; k < scales.length; k++) {
            double first = (scales[k].start() - origin[k]) / slope[k];
            double last = (scales[k].end() - origin[k]) / slope[k];
            from = Math.max(from, Math.min(first, last));
            to = Math.min(to, Math.max(first, last));
        }
        if (from < to && Double.isFinite(to - from)) {
            svg.path(
                    "M" + Svg.point(x(origin[0] + from * slope[0]), y(origin[1] + from * slope[1])) + "L"
                            + Svg.point(x(origin[0] + to * slope[0]), y(origin[1] + to * slope[1])),
                    "stroke='#57606a' stroke-dasharray='5 4'",
                    "");
        }
    }

    void drawAxes(Svg svg, String horizontalTitle, String verticalTitle) {
        double base = top + height;
        StringBuilder lines = new StringBuilder("M" + Svg.point(left, top) + "V" + Svg.at(base) + "h" + Svg.at(width));
        for (Scale.Tick tick : up) {
            lines.append('M')
                    .append(Svg.point(left, y(tick.value())))
                    .append("h-")
                    .append(Svg.at(TICK_LENGTH));
            svg.text(left - TICK_LENGTH - 3, y(tick.value()), "end", 0, tick.label(), LONGEST_LABEL);
        }
        for (Scale.Tick tick : across) {
            double x = x(tick.value());
            lines.append('M').append(Svg.point(x, base)).append('v').append(Svg.at(TICK_LENGTH));
            if (turn == 0) {
                double half = Math.min(LONGEST_LABEL, Text.width(tick.label())) / 2;
                svg.text(
                        Math.min(x, left + width + 14 - half),
                        base + TICK_LENGTH + 10,
                        "middle",
                        0,
                        tick.label(),
                        LONGEST_LABEL);
            } else {
                svg.text(x, base + TICK_LENGTH + 4, "end", turn, tick.label(), LONGEST_LABEL);
            }
        }
        svg.path(lines, "fill='none' stroke='#57606a'", "");
        svg.group("font-size='12.5' class='axis-titles'", () -> {
            svg.text(left + width / 2, bottom() - 12, "middle", 0, horizontalTitle, width);
            svg.text(11, top + height / 2, "middle", -90, verticalTitle, height + 16);
        });
    }
}
