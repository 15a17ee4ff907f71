package dev.polyad.report.internal.plot;

import dev.polyad.data.Table;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Coloured cells: a few as rectangles, many as an embedded picture. */
final class HeatMap {
    private static final int MOST_RECTANGLES = 600;
    private static final int COLOUR_LEVELS = 255;
    private static final double COLOUR_BAR_WIDTH = 88;
    private static final double PIXELS_PER_UNIT = 1.5;

    /** Values on both sides of zero get two hues once the lesser side reaches this share of the greater. */
    private static final double TWO_HUE_SHARE = 0.3;

    private final Table table;
    private final List<Table.Column> columns;
    private final Positions across;
    private final Positions up;
    private final DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    private final boolean diverging;
    private final Scale colours;
    private final Svg svg = new Svg();

    private HeatMap(Table table) {
        this.table = table;
        this.columns =
                table.columns().stream().skip(1).filter(Table.Column::isNumeric).toList();
        this.across = Positions.of(columns.stream().map(Table.Column::name).toList());
        this.up = Positions.of(table.columns().get(0));
        for (int j = 0; j < across.count(); j++) {
            for (int i = 0; i < up.count(); i++) {
                if (Double.isFinite(cell(i, j))) {
                    range.accept(cell(i, j));
                }
            }
        }
        Table.Range fixed = table.colourRange().orElse(null);
        if (fixed != null) {
            diverging = fixed.low() == -fixed.high();
            colours = Scale.linear(fixed.low(), fixed.high(), false, 36);
            return;
        }
        double reach = Math.max(-range.getMin(), range.getMax());
        diverging = Math.min(-range.getMin(), range.getMax()) > TWO_HUE_SHARE * reach;
        // An end that all but touches zero is taken there, so that the colour bar shows it.
        double low = range.getMin() > 0 && range.getMin() < reach / 100 ? 0 : range.getMin();
        double margin = low < range.getMax() ? 0 : reach > 0 ? reach / 10 : 1;
        colours = diverging
                ? Scale.linear(-reach, reach, false, 36)
                : Scale.linear(low - margin, range.getMax() + margin, false, 36);
    }

    static Optional<HeatMap> of(Table table) {
        return Optional.of(new HeatMap(table)).filter(map -> map.range.getCount() > 0);
    }

    private double cell(int i, int j) {
        return columns.get(across.row(j)).number(up.row(i));
    }

    Plot draw() {
        boolean wide = across.count() > (across.kind() == Positions.Kind.CATEGORIES ? 28 : 600);
        Plot.Size size = table.isFigure() ? Plot.Size.SMALL : wide ? Plot.Size.FULL : Plot.Size.HALF;
        double height = up.kind() == Positions.Kind.CATEGORIES
                ? Math.max(160, Math.min(720, 14.0 * up.count()))
                : table.isFigure() ? 250 : 260;
        Frame frame = drawCells(size, height);
        table.marks().stream().filter(frame::holds).forEach(mark -> drawMark(frame, mark));
        return finish(frame, size);
    }

    private void drawMark(Frame frame, Table.Mark mark) {
        double left = frame.x(mark.across());
        double top = frame.y(mark.up());
        String label = mark.label();
        String cross = "M" + Svg.point(left - 5, top) + "h10m-5 -5v10";
        svg.path(cross, "stroke='#fff' stroke-width='4' stroke-linecap='round'", "");
        svg.path(cross, "stroke='#000' stroke-width='1.5'", label);
        double width = Math.min(frame.width() - 4, Text.width(label) + 4);
        double boxLeft =
                Math.max(frame.left() + 2, Math.min(left - width / 2, frame.left() + frame.width() - width - 2));
        double boxTop = top - 34 > frame.top() ? top - 32 : top + 14;
        svg.rectangle(boxLeft, boxTop, width, 18, "rx='3' fill='#fff' fill-opacity='0.9'", "");
        svg.text(boxLeft + width / 2, boxTop + 9, "middle", 0, label, width);
    }

    private Plot finish(Frame frame, Plot.Size size) {
        return new Plot(
                svg.finish(size.pixels(), frame.bottom(), table.heading()),
                size,
                range.getCount() < (long) up.count() * across.count() && !table.isFigure()
                        ? "Grey cells have no value."
                        : "");
    }

    private Frame drawCells(Plot.Size size, double height) {
        Scale vertical = up.scale(32);
        if (up.kind() == Positions.Kind.CATEGORIES) {
            // Names read from the top down.
            vertical = vertical.reversed();
        }
        double labels = colours.ticks(height).stream()
                .mapToDouble(tick -> Text.width(tick.label()))
                .max()
                .orElse(0);
        double barRoom = Math.min(COLOUR_BAR_WIDTH + 40, COLOUR_BAR_WIDTH - 36 + labels);
        Frame frame = new Frame(across.scale(40), vertical, 12, size.pixels() - barRoom, height);
        if ((long) up.count() * across.count() <= MOST_RECTANGLES) {
            svg.group("shape-rendering='crispEdges'", () -> drawRectangles(frame));
        } else {
            svg.image(frame.left(), frame.top(), frame.width(), frame.height(), picture(frame));
        }
        frame.drawAxes(
                svg,
                table.seriesName().isEmpty() ? "column" : table.seriesName(),
                table.columns().get(0).name());
        drawColourBar(frame, size.pixels());
        return frame;
    }

    private void drawRectangles(Frame frame) {
        for (int i = 0; i < up.count(); i++) {
            double top = Math.min(frame.y(up.cellStart(i)), frame.y(up.cellEnd(i)));
            double height = Math.abs(frame.y(up.cellStart(i)) - frame.y(up.cellEnd(i)));
            for (int j = 0; j < across.count(); j++) {
                double left = frame.x(across.cellStart(j));
                double width = frame.x(across.cellEnd(j)) - left;
                int colour = colour(level(cell(i, j)));
                String tooltip = up.label(i) + ", " + across.label(j) + ": " + Text.number(cell(i, j), 5);
                svg.rectangle(left, top, width + 0.2, height + 0.2, "fill='" + Colours.hex(colour) + "'", tooltip);
                String number = Text.number(cell(i, j), 2);
                if (height >= 13 && Text.width(number) + 6 <= width) {
                    boolean dark = ((colour >> 8) & 0xFF) < 0x98;
                    svg.group(
                            "font-size='11' pointer-events='none' fill='" + (dark ? "#fff" : "#000") + "'",
                            () -> svg.text(left + width / 2, top + height / 2, "middle", 0, number, width));
                }
            }
        }
    }

    /** Each pixel shows the mean of the cells under it, so that no cell is skipped. */
    private byte[] picture(Frame frame) {
        int width = (int) (frame.width() * PIXELS_PER_UNIT);
        int height = (int) (frame.height() * PIXELS_PER_UNIT);
        int[][] rowSpans = spans(up, value -> (frame.y(value) - frame.top()) / frame.height(), height);
        int[][] columnSpans = spans(across, value -> (frame.x(value) - frame.left()) / frame.width(), width);
        double[][] sums = new double[height][width];
        int[][] counts = new int[height][width];
        for (int j = 0; j < across.count(); j++) {
            for (int i = 0; i < up.count(); i++) {
                double value = cell(i, j);
                for (int y = rowSpans[i][0]; y < rowSpans[i][1] && Double.isFinite(value); y++) {
                    for (int x = columnSpans[j][0]; x < columnSpans[j][1]; x++) {
                        sums[y][x] += value;
                        counts[y][x]++;
                    }
                }
            }
        }
        byte[][] pixels = new byte[height][width];
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                pixels[y][x] = (byte) level(sums[y][x] / counts[y][x]);
            }
        }
        return Png.encode(pixels, palette());
    }

    /** For each cell, the first pixel that it covers and the one after the last. */
    private static int[][] spans(Positions cells, DoubleUnaryOperator share, int pixels) {
        int[][] spans = new int[cells.count()][];
        for (int i = 0; i < spans.length; i++) {
            int a = (int) Math.round(pixels * share.applyAsDouble(cells.cellStart(i)));
            int b = (int) Math.round(pixels * share.applyAsDouble(cells.cellEnd(i)));
            int first = Math.max(0, Math.min(pixels - 1, Math.min(a, b)));
            spans[i] = new int[] {first, Math.min(pixels, Math.max(first + 1, Math.max(a, b)))};
        }
        return spans;
    }

    /** An index into the palette, whose last entry is for empty cells. */
    private int level(double value) {
        return Double.isFinite(value)
                ? (int) Math.round(Math.max(0, Math.min(1, colours.share(value))) * (COLOUR_LEVELS - 1))
                : COLOUR_LEVELS;
    }

    private int colour(int level) {
        return level == COLOUR_LEVELS
                ? Colours.EMPTY_CELL_COLOUR
                : Colours.ramp(level / (COLOUR_LEVELS - 1.0), diverging);
    }

    private int[] palette() {
        return IntStream.rangeClosed(0, COLOUR_LEVELS).map(this::colour).toArray();
    }

    private void drawColourBar(Frame frame, double right) {
        double left = frame.left() + frame.width() + 14;
        byte[][] pixels = new byte[COLOUR_LEVELS][];
        Arrays.setAll(pixels, y -> new byte[] {(byte) (COLOUR_LEVELS - 1 - y)});
        svg.image(left, frame.top(), 10, frame.height(), Png.encode(pixels, palette()));
        for (Scale.Tick tick : colours.ticks(frame.height())) {
            double y = frame.top() + frame.height() * (1 - colours.share(tick.value()));
            svg.text(left + 14, y, "start", 0, tick.label(), right - left - 36);
        }
        svg.text(right - 11, frame.top() + frame.height() / 2, "middle", -90, Plot.valueTitle(table), frame.height());
    }
}
