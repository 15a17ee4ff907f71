package dev.polyad.report.internal.plot;

import dev.polyad.data.Table;
import java.util.Optional;

/**
 * A drawn table.
 *
 * @param remark says what could not be drawn; empty if everything was
 */
public record Plot(String svg, Size size, String remark) {
    /** How much of the page's width a plot takes. */
    public enum Size {
        /** A third. */
        SMALL(380),
        /** Half. */
        HALF(560),
        /** All of it. */
        FULL(1150);

        private final int pixels;

        Size(int pixels) {
            this.pixels = pixels;
        }

        int pixels() {
            return pixels;
        }
    }

    /** Draws a table as its view says; nothing if that is a plain table, or if it has no number to draw. */
    public static Optional<Plot> of(Table table) {
        if (table.view() == Table.View.TABLE || table.columns().size() < 2) {
            return Optional.empty();
        }
        if (table.view() == Table.View.INTERVALS && !table.logBars().isEmpty()) {
            return ProfilePlot.of(table).map(ProfilePlot::draw);
        }
        return table.view() == Table.View.HEATMAP
                ? HeatMap.of(table).map(HeatMap::draw)
                : SeriesPlot.of(table).map(SeriesPlot::draw);
    }

    static String valueTitle(Table table) {
        return !table.valueName().isEmpty()
                ? table.valueName()
                : table.columns().size() == 2 ? table.columns().get(1).name() : "value";
    }
}
