package dev.polyad.fluorescence.internal.input;

import dev.polyad.data.Findings;
import dev.polyad.eem.Eem;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Grid;
import dev.polyad.eem.ScatterBand;
import dev.polyad.spi.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** The cells of raw data that a detector has clipped. */
final class Saturation {
    private static final int FEWEST_CELLS = 3;

    private final Stack stack;
    private final double limit;
    private final long[] cells;

    Saturation(Stack stack, Parameters options) {
        this.stack = stack;
        limit = options.isGiven("saturation") ? options.real("saturation") : plateau(stack);
        cells = Double.isNaN(limit)
                ? new long[0]
                : LongStream.range(0, stack.values.shape().cells())
                        .filter(cell -> stack.values.getFlat(cell) >= limit)
                        .toArray();
    }

    /** The largest value, if it is far commoner than the next and fills neighbouring cells, as no real peak does; else NaN. */
    private static double plateau(Stack stack) {
        double top = 0;
        double next = 0;
        long atTop = 0;
        long atNext = 0;
        boolean flat = false;
        int width = stack.excitation.size();
        for (long cell = 0; cell < stack.values.shape().cells(); cell++) {
            double value = stack.values.getFlat(cell);
            if (value > top) {
                next = top;
                atNext = atTop;
                top = value;
                atTop = 1;
                flat = false;
            } else if (value == top) {
                atTop++;
                flat |= (cell % width > 0 && stack.values.getFlat(cell - 1) == top)
                        || (cell / width % stack.emission.size() > 0 && stack.values.getFlat(cell - width) == top);
            } else if (value >= next) {
                atNext = value > next ? 1 : atNext + 1;
                next = value;
            }
        }
        return flat && next > 0 && atTop >= FEWEST_CELLS && atTop > 2 * atNext ? top : Double.NaN;
    }

    /** In the blanks too, whose scatter is as bright. */
    void mask(List<Eem> blanks, Findings.Builder remarks) {
        Arrays.stream(cells).forEach(cell -> stack.values.setFlat(cell, Double.NaN));
        for (Eem blank : blanks) {
            double[] values = blank.values().data();
            Arrays.setAll(values, i -> values[i] >= limit ? Double.NaN : values[i]);
        }
        remarks.note(
                cells.length == 0
                        ? "No cell is saturated."
                        : cells.length + " saturated cells, at " + Grid.format(limit) + ", are masked.");
    }

    /** Of those that are still in the data, and were not replaced as scatter. */
    void warn(List<ScatterBand> scatter, Findings.Builder remarks) {
        long[] left = Arrays.stream(cells)
                .filter(cell -> !Double.isNaN(stack.values.getFlat(cell))
                        && scatter.stream()
                                .noneMatch(band -> band.holds(stack.emissionOf(cell), stack.excitationOf(cell))))
                .toArray();
        if (left.length > 0) {
            remarks.warn(
                    left.length + " cells are clipped at " + Grid.format(limit) + ", in "
                            + Exports.some(Arrays.stream(left)
                                    .mapToObj(stack::nameOf)
                                    .distinct()
                                    .toList())
                            + ": the detector was saturated, and a fit would bend the spectra to them. --mask-saturated treats them as missing.");
        }
    }
}
