package dev.polyad.report.internal.plot;

import dev.polyad.data.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lines, points, bars and intervals. */
final class SeriesPlot {
    private static final int MOST_SERIES = 60;
    private static final int MOST_MARKERS = 40;
    private static final int MOST_TOOLTIPS = 600;
    private static final double HEIGHT = 220;
    private static final double LEGEND_ROW_HEIGHT = 17;
    private static final double LONGEST_NAME = 200;

    private final Table table;
    private final Positions x;
    private final List<Table.Column> series;
    private final boolean bars;
    private final boolean logarithmic;
    private final Svg svg = new Svg();

    private SeriesPlot(Table table) {
        this.table = table;
        this.bars = table.view() == Table.View.BARS || table.view() == Table.View.INTERVALS;
        this.series = numericColumns(table)
                .limit(table.view() == Table.View.INTERVALS ? 3 : MOST_SERIES)
                .toList();
        Positions positions = Positions.of(table.columns().get(0));
        this.x = bars && positions.areNumbers() && table.rows() <= 12 ? positions.asCategories() : positions;
        this.logarithmic = table.view() == Table.View.LOG_LINES && values().anyMatch(value -> value > 0);
    }

    static Optional<SeriesPlot> of(Table table) {
        return Optional.of(new SeriesPlot(table))
                .filter(plot -> plot.values().findAny().isPresent());
    }

    private static Stream<Table.Column> numericColumns(Table table) {
        return table.columns().stream().skip(1).filter(Table.Column::isNumeric);
    }

    private DoubleStream values() {
        return series.stream()
                .flatMapToDouble(column -> IntStream.range(0, x.count()).mapToDouble(i -> column.number(x.row(i))))
                .filter(Double::isFinite);
    }

    private boolean drawable(double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }

    Plot draw() {
        int drawn = table.view() == Table.View.INTERVALS ? 1 : series.size();
        boolean crowded = drawn > 12
                || (x.kind() == Positions.Kind.CATEGORIES && (x.count() > 36 || (bars && x.count() * drawn > 100)))
                || (table.view() != Table.View.SCATTER && x.count() > (x.areNumbers() ? 1500 : 300) && drawn > 1);
        boolean timeSeries = table.view() == Table.View.LINES && !x.areNumbers();
        Plot.Size size = crowded && !table.isFigure()
                ? Plot.Size.FULL
                : !table.isFigure() || !table.marks().isEmpty()
                        ? Plot.Size.HALF
                        : timeSeries ? Plot.Size.FULL : Plot.Size.SMALL;
        double height = table.isFigure() && timeSeries ? HEIGHT * 0.6 : HEIGHT;
        double top = drawn > 1 ? legend(size.pixels()) : 12;
        DoubleSummaryStatistics range = values().filter(this::drawable).summaryStatistics();
        if (bars) {
            range.accept(0);
        }
        Scale vertical = Scale.around(range.getMin(), range.getMax(), logarithmic);
        Frame frame = new Frame(horizontalScale(), vertical, top, size.pixels() - 16, height);
        frame.drawGrid(svg);
        for (Dates.Gap gap : x.longGaps()) {
            double left = frame.x(gap.from());
            svg.rectangle(left, top, frame.x(gap.to()) - left, height, "fill='#e3e6ea'", "no data");
        }
        // The first series is usually the strongest, so it is drawn last, on top.
        for (int s = drawn - 1; s >= 0; s--) {
            int index = s;
            svg.group(style(s, drawn), () -> drawSeries(frame, index, drawn));
        }
        if (table.view() == Table.View.INTERVALS && series.size() == 3) {
            drawWhiskers(frame);
        }
        table.guides().forEach(guide -> frame.drawGuide(svg, guide));
        drawMarks(frame);
        frame.drawAxes(svg, table.columns().get(0).name(), Plot.valueTitle(table));
        return new Plot(svg.finish(size.pixels(), frame.bottom(), table.heading()), size, remark());
    }

    /** Each label goes on the side of its point that has more room, past any other marked point and below any label there. */
    private void drawMarks(Frame frame) {
        List<Table.Mark> marks = table.marks().stream()
                .filter(frame::holds)
                .sorted(Comparator.comparingDouble(mark -> -mark.up()))
                .toList();
        List<double[]> placed = new ArrayList<>();
        for (Table.Mark mark : marks) {
            double width = Math.min(frame.width() / 2 - 8, Text.width(mark.label()));
            double at = frame.x(mark.across());
            double level = frame.y(mark.up());
            int side = at > frame.left() + frame.width() / 2 ? -1 : 1;
            double near = at
                    + side
                            * (7
                                    + marks.stream()
                                            .filter(other -> Math.abs(frame.y(other.up()) - level) < 20)
                                            .mapToDouble(other -> side * (frame.x(other.across()) - at))
                                            .filter(apart ->
                                                    apart < Math.min(width + 10, frame.width() / 2 - 8 - width))
                                            .max()
                                            .orElse(0));
            double left = side < 0 ? near - width : near;
            double y = level;
            for (double[] other : placed) {
                y = left < other[1] && other[0] < left + width && Math.abs(y - other[2]) < 13 ? other[2] + 13 : y;
            }
            placed.add(new double[] {left, left + width, y});
            svg.path(
                    "M" + Svg.point(at, level) + "L" + Svg.point(near - side * 2, y),
                    "stroke='#9aa3ad' stroke-width='0.8'",
                    "");
            svg.path(
                    "M" + Svg.point(at, level) + "h0",
                    "stroke='#d55e00' stroke-width='7' stroke-linecap='round'",
                    mark.label());
            svg.text(left, y, "start", 0, mark.label(), width);
        }
    }

    private Scale horizontalScale() {
        if (table.view() != Table.View.SCATTER || !x.areNumbers()) {
            return x.scale(55);
        }
        double margin = Math.max(x.usualStep() / 2, 0.03 * (x.value(x.count() - 1) - x.value(0)));
        return Scale.linear(x.value(0) - margin, x.value(x.count() - 1) + margin, x.usualStep() == 1, 55);
    }

    private String remark() {
        long all = numericColumns(table).count();
        long hidden = values().filter(value -> !drawable(value)).count();
        return (all > series.size() && table.view() != Table.View.INTERVALS
                        ? "The first " + series.size() + " of " + all + " series are drawn. "
                        : "")
                + (x.longGaps().isEmpty() ? "" : "A grey band stands for a long time without data. ")
                + (hidden > 0 ? "The logarithmic axis leaves out values of zero or less (" + hidden + " here)." : "");
    }

    private static String style(int index, int count) {
        return "data-series='" + index + "' stroke='" + Colours.series(index, count) + "' fill='"
                + Colours.series(index, count) + "' stroke-linecap='round' stroke-linejoin='round'";
    }

    /** Draws the legend above the plot, and returns where it ends. */
    private double legend(double width) {
        double left = 24;
        double y = 10;
        if (!table.seriesName().isEmpty()) {
            svg.text(left, y, "start", 0, table.seriesName() + ":", LONGEST_NAME);
            left += Math.min(LONGEST_NAME, Text.width(table.seriesName())) + 14;
        }
        for (int s = 0; s < series.size(); s++) {
            String name = series.get(s).name();
            double room = Math.min(LONGEST_NAME, Text.width(name)) + 30;
            if (left + room > width) {
                left = 24;
                y += LEGEND_ROW_HEIGHT;
            }
            boolean line = !bars && table.view() != Table.View.SCATTER;
            String sample = line
                    ? "stroke-width='2.5' stroke-dasharray='" + Colours.dashes(s, series.size()) + "'"
                    : "stroke-width='9'";
            svg.group(
                    "class='key' transform='translate(" + Svg.point(left, y) + ")' " + style(s, series.size()), () -> {
                        svg.path(line ? "M0 0h17" : "M10 0h0", sample, "");
                        svg.group(
                                "stroke='none' fill='" + Svg.INK + "'",
                                () -> svg.text(22, 0, "start", 0, name, LONGEST_NAME));
                    });
            left += room;
        }
        return y + LEGEND_ROW_HEIGHT + 2;
    }

    private void drawSeries(Frame frame, int index, int count) {
        Table.Column column = series.get(index);
        if (bars) {
            drawBars(frame, column, index, count);
            return;
        }
        if (table.view() != Table.View.SCATTER) {
            drawLine(frame, column, Colours.dashes(index, count));
        }
        if (table.view() == Table.View.SCATTER || x.count() <= MOST_MARKERS) {
            drawPoints(frame, column);
        }
    }

    /** The points to draw, in order. Of many within one pixel's width, only the lowest and the highest show. */
    private int[] visible(Frame frame, Table.Column column) {
        IntStream.Builder kept = IntStream.builder();
        for (int from = 0, to; from < x.count(); from = to) {
            int lowest = from;
            int highest = from;
            int pixel = (int) frame.x(x.value(from));
            for (to = from; to < x.count() && (int) frame.x(x.value(to)) == pixel; to++) {
                double value = column.number(x.row(to));
                if (drawable(value)) {
                    boolean first = !drawable(column.number(x.row(lowest)));
                    lowest = first || value < column.number(x.row(lowest)) ? to : lowest;
                    highest = first || value > column.number(x.row(highest)) ? to : highest;
                }
            }
            kept.add(Math.min(lowest, highest));
            if (lowest != highest) {
                kept.add(Math.max(lowest, highest));
            }
        }
        return kept.build().toArray();
    }

    private void drawLine(Frame frame, Table.Column column, String dashes) {
        StringBuilder path = new StringBuilder();
        boolean joined = false;
        int previous = 0;
        for (int i : visible(frame, column)) {
            double value = column.number(x.row(i));
            joined &= IntStream.rangeClosed(previous + 1, i).noneMatch(x::gapBefore);
            if (drawable(value)) {
                // A stroke of no length shows a point that has no neighbour.
                path.append(joined ? 'L' : 'M')
                        .append(Svg.point(frame.x(x.value(i)), frame.y(value)))
                        .append(joined ? "" : "h0");
            }
            joined = drawable(value);
            previous = i;
        }
        double width =
                x.count() > frame.width() / 2 || series.size() > 12 ? 1.1 : x.count() <= MOST_MARKERS ? 1.4 : 1.9;
        svg.path(path, "fill='none' stroke-width='" + width + "' stroke-dasharray='" + dashes + "'", column.name());
    }

    private void drawPoints(Frame frame, Table.Column column) {
        boolean tooltips = x.count() * series.size() <= MOST_TOOLTIPS;
        Set<String> dots = new LinkedHashSet<>();
        for (int i = 0; i < x.count(); i++) {
            double value = column.number(x.row(i));
            if (drawable(value) && tooltips) {
                svg.path(
                        "M" + Svg.point(frame.x(x.value(i)), frame.y(value)) + "h0",
                        "stroke-width='6'",
                        tooltip(column, i));
            } else if (drawable(value)) {
                dots.add("M" + Svg.point(Math.rint(frame.x(x.value(i))), Math.rint(frame.y(value))) + "h0");
            }
        }
        svg.path(String.join("", dots), "stroke-width='4' stroke-opacity='0.65'", column.name());
    }

    private void drawBars(Frame frame, Table.Column column, int index, int count) {
        double width = barWidth(frame) / count;
        boolean tooltips = x.count() * count <= MOST_TOOLTIPS;
        String style = "stroke-linecap='butt' stroke-width='" + Svg.at(Math.max(0.8, width)) + "'"
                + (table.view() == Table.View.INTERVALS ? " stroke-opacity='0.6'" : "");
        StringBuilder path = new StringBuilder();
        for (int i : visible(frame, column)) {
            double value = column.number(x.row(i));
            if (drawable(value)) {
                double middle = frame.x(x.value(i)) + (index - (count - 1) / 2.0) * width;
                path.append('M')
                        .append(Svg.point(middle, frame.y(0)))
                        .append('V')
                        .append(Svg.at(frame.y(value)));
            }
            if (tooltips) {
                svg.path(path, style, tooltip(column, i));
                path.setLength(0);
            }
        }
        svg.path(path, style, column.name());
    }

    private double barWidth(Frame frame) {
        return Math.min(70, 0.76 * (frame.x(x.value(0) + x.usualStep()) - frame.x(x.value(0))));
    }

    private void drawWhiskers(Frame frame) {
        double cap = Math.min(10, barWidth(frame) / 2);
        StringBuilder path = new StringBuilder();
        for (int i = 0; i < x.count(); i++) {
            double from = series.get(1).number(x.row(i));
            double to = series.get(2).number(x.row(i));
            if (drawable(from) && drawable(to)) {
                double middle = frame.x(x.value(i));
                path.append('M')
                        .append(Svg.point(middle, frame.y(from)))
                        .append('V')
                        .append(Svg.at(frame.y(to)));
                for (double end : new double[] {from, to}) {
                    path.append('M')
                            .append(Svg.point(middle - cap / 2, frame.y(end)))
                            .append('h')
                            .append(Svg.at(cap));
                }
            }
        }
        svg.path(
                path,
                "stroke='" + Svg.INK + "' stroke-width='1.2'",
                series.get(1).name() + " to " + series.get(2).name());
    }

    private String tooltip(Table.Column column, int i) {
        return column.name() + " at " + x.label(i) + ": " + Text.number(column.number(x.row(i)), 5);
    }
}
