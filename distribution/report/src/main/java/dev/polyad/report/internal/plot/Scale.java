package dev.polyad.report.internal.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Maps values onto an axis.
 *
 * @param warp a rising function in whose values the axis is even
 * @param marks gives the ticks for an axis of some length in pixels
 */
record Scale(double start, double end, DoubleUnaryOperator warp, DoubleFunction<List<Tick>> marks) {
    private static final double MARGIN = 0.04;

    /** A labelled value. */
    record Tick(double value, String label) {}

    /** A scale over exactly this range, with ticks at least some pixels apart. */
    static Scale linear(double low, double high, boolean whole, double spacing) {
        return new Scale(low, high, value -> value, length -> roundTicks(low, high, length / spacing, whole));
    }

    /** A vertical scale over exactly this range of positive values. */
    static Scale logarithmic(double low, double high) {
        return new Scale(low, high, Math::log, length -> logTicks(low, high, length / 26));
    }

    /** A vertical scale that leaves a margin round the values, except beyond a zero that they end at. */
    static Scale around(double least, double most, boolean logarithmic) {
        double magnitude = Math.max(Math.abs(least), Math.abs(most));
        boolean flat = most - least <= 1e-6 * magnitude || magnitude < 1e-300;
        if (logarithmic) {
            double factor = flat ? 2 : Math.exp(MARGIN * (Math.log(most) - Math.log(least)));
            double low = Math.max(Double.MIN_VALUE, least / factor);
            double high = Math.min(Double.MAX_VALUE, most * factor);
            return logarithmic(low, high);
        }
        double margin = flat ? (magnitude < 1e-300 ? 1 : magnitude / 10) : MARGIN * most - MARGIN * least;
        return linear(
                least == 0 && !flat ? 0 : Math.max(-Double.MAX_VALUE, least - margin),
                Math.min(Double.MAX_VALUE, most + margin),
                false,
                36);
    }

    /** How far along the axis a value lies, from 0 to 1. */
    double share(double value) {
        double origin = warp.applyAsDouble(start) / 2;
        return (warp.applyAsDouble(value) / 2 - origin) / (warp.applyAsDouble(end) / 2 - origin);
    }

    Scale reversed() {
        return new Scale(/* start= */ end, /* end= */ start, warp, marks);
    }

    List<Tick> ticks(double length) {
        return marks.apply(length);
    }

    /** Multiples of 1, 2 or 5 times a power of ten, in decimal arithmetic so that the labels are exact. */
    private static List<Tick> roundTicks(double low, double high, double most, boolean whole) {
        double least = Math.max(whole ? 1 : Double.MIN_NORMAL, high / Math.max(2, most) - low / Math.max(2, most));
        int power = (int) Math.floor(Math.log10(least));
        double leading = least / Math.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10, -power);
        double magnitude = Math.max(Math.abs(low), Math.abs(high));
        int plainPowers = magnitude >= 1e-3 && magnitude < 1e6 ? Integer.MAX_VALUE : 0;
        List<Tick> ticks = new ArrayList<>();
        BigDecimal value =
                BigDecimal.valueOf(low).divide(step, 0, RoundingMode.CEILING).multiply(step);
        for (; value.compareTo(BigDecimal.valueOf(high)) <= 0; value = value.add(step)) {
            ticks.add(new Tick(value.doubleValue(), Text.number(value, -plainPowers, plainPowers)));
        }
        return ticks;
    }

    private static List<Tick> logTicks(double low, double high, double most) {
        double decades = Math.log10(high) - Math.log10(low);
        if (decades < 1) {
            return roundTicks(low, high, most, false);
        }
        int stride = (int) Math.ceil(decades / most);
        int[] leading = decades * 3 <= most ? new int[] {1, 2, 5} : new int[] {1};
        List<Tick> ticks = new ArrayList<>();
        for (int power = (int) Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
            for (int digit : leading) {
                BigDecimal value = BigDecimal.valueOf(digit, -power);
                if (power % stride == 0 && value.doubleValue() >= low && value.doubleValue() <= high) {
                    ticks.add(new Tick(value.doubleValue(), Text.number(value, -3, 4)));
                }
            }
        }
        return ticks;
    }
}
