package dev.polyad.report.internal.plot;

import dev.polyad.data.Table;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Bars on a logarithmic axis at the left, and dots with their intervals on a linear one at the right. */
final class ProfilePlot {
    private static final double HEIGHT = 170;
    private static final double RIGHT_AXIS_WIDTH = 58;
    private static final int MOST_BARS_AT_HALF_WIDTH = 20;
    private static final int MOST_DECADES = 6;
    private static final String DOTS = Colours.series(1, 2);

    private final Table table;
    private final Positions x;
    private final Table.Column bars;
    private final List<Table.Column> dots;
    private final Svg svg = new Svg();

    private ProfilePlot(Table table) {
        this.table = table;
        List<Table.Column> columns = table.columns();
        x = Positions.of(columns.get(0)).asCategories();
        bars = columns.get(columns.size() - 1);
        dots = columns.subList(1, columns.size() - 1);
    }

    static Optional<ProfilePlot> of(Table table) {
        return Optional.of(new ProfilePlot(table))
                .filter(plot -> !plot.dots.isEmpty() && numbers(plot.bars).anyMatch(value -> value > 0));
    }

    private static DoubleStream numbers(Table.Column column) {
        return IntStream.range(0, column.size()).mapToDouble(column::number).filter(Double::isFinite);
    }

    Plot draw() {
        Plot.Size size = x.count() > MOST_BARS_AT_HALF_WIDTH ? Plot.Size.FULL : Plot.Size.HALF;
        DoubleSummaryStatistics heights =
                numbers(bars).filter(value -> value > 0).summaryStatistics();
        double top = Math.ceil(Math.log10(heights.getMax()));
        double foot = Math.pow(
                10, Math.max(top - MOST_DECADES, Math.min(top - 2, Math.floor(Math.log10(heights.getMin() / 1.5)))));
        Frame frame = new Frame(
                x.scale(55), Scale.logarithmic(foot, Math.pow(10, top)), 12, size.pixels() - RIGHT_AXIS_WIDTH, HEIGHT);
        frame.drawGrid(svg);
        double width = Math.min(50, 0.76 * frame.width() / x.count());
        for (int i = 0; i < x.count(); i++) {
            if (bars.number(i) > foot && Double.isFinite(bars.number(i))) {
                double y = frame.y(bars.number(i));
                svg.rectangle(frame.x(i) - width / 2, y, width, frame.y(foot) - y, "fill='#9ecae6'", tooltip(bars, i));
            }
        }
        DoubleSummaryStatistics range =
                dots.stream().flatMapToDouble(ProfilePlot::numbers).summaryStatistics();
        range.accept(0);
        // A whisker past 100% ends at the top, so that one uncertain entry does not squeeze the rest.
        Scale right = Scale.linear(
                range.getMin(),
                table.valueName().endsWith("(%)") || range.getMax() == 0 ? 100 : range.getMax(),
                false,
                30);
        DoubleUnaryOperator y = value -> frame.top() + HEIGHT * (1 - Math.min(1, right.share(value)));
        IntStream.range(0, x.count()).forEach(i -> drawDot(i, frame.x(i), y));
        frame.drawAxes(svg, table.columns().get(0).name(), bars.name());
        double edge = frame.left() + frame.width();
        svg.path("M" + Svg.point(edge, frame.top()) + "v" + Svg.at(HEIGHT), "stroke='" + DOTS + "'", "");
        svg.group("fill='" + DOTS + "'", () -> {
            right.ticks(HEIGHT)
                    .forEach(tick -> svg.text(edge + 6, y.applyAsDouble(tick.value()), "start", 0, tick.label(), 34));
            svg.text(size.pixels() - 11, frame.top() + HEIGHT / 2, "middle", -90, table.valueName(), HEIGHT + 16);
        });
        return new Plot(svg.finish(size.pixels(), frame.bottom(), table.title()), size, "");
    }

    private void drawDot(int i, double at, DoubleUnaryOperator y) {
        if (dots.size() > 2
                && Double.isFinite(dots.get(1).number(i) + dots.get(2).number(i))) {
            double low = y.applyAsDouble(dots.get(1).number(i));
            double high = y.applyAsDouble(dots.get(2).number(i));
            svg.path(
                    "M" + Svg.point(at - 4, low) + "h8m-4 0V" + Svg.at(high) + "m-4 0h8",
                    "fill='none' stroke='" + Svg.INK + "' stroke-width='1.2'",
                    "");
        }
        if (Double.isFinite(dots.get(0).number(i))) {
            svg.path(
                    "M" + Svg.point(at, y.applyAsDouble(dots.get(0).number(i))) + "h0",
                    "stroke='" + DOTS + "' stroke-width='6.5' stroke-linecap='round'",
                    tooltip(dots.get(0), i));
        }
    }

    private String tooltip(Table.Column column, int i) {
        return column.name() + " at " + x.label(i) + ": " + Text.number(column.number(i), 5);
    }
}
