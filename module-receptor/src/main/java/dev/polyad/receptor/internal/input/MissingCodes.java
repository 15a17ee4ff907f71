package dev.polyad.receptor.internal.input;

import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Recognises numbers that stand for a missing value, though nobody has said so. */
final class MissingCodes {
    private static final Pattern USUAL = Pattern.compile("-?(9+|8{2,}|7{3,}|1{3,})(\\.9+)?");
    /** A code lies this many times beyond its species' real readings. */
    private static final double DISTANCE_FACTOR = 3;

    private MissingCodes() {}

    /** Warns of each, in a sample × channel matrix. */
    static void warn(Matrix values, Layout layout, double[] declared, Findings.Builder findings) {
        Map<Double, List<String>> cells = new TreeMap<>();
        for (int channel = 0; channel < values.columns(); channel++) {
            double[] x = values.column(channel);
            double[] real = Arrays.stream(x)
                    .filter(value -> Double.isFinite(value) && !looksLikeOne(value))
                    .toArray();
            double usual = Statistics.median(Arrays.stream(real).map(Math::abs).toArray());
            double lowest =
                    Math.min(-usual / DISTANCE_FACTOR, Arrays.stream(real).min().orElse(0));
            double highest = Arrays.stream(real).max().orElse(Double.POSITIVE_INFINITY);
            for (int sample = 0; sample < x.length; sample++) {
                if (looksLikeOne(x[sample])
                        && (x[sample] < 0
                                ? !(x[sample] >= DISTANCE_FACTOR * lowest)
                                : x[sample] > DISTANCE_FACTOR * highest)) {
                    cells.computeIfAbsent(x[sample], code -> new ArrayList<>())
                            .add(layout.cell(sample * values.columns() + channel));
                }
            }
        }
        cells.forEach((code, places) ->
                findings.warn("The value " + Axis.of("", code).label(0)
                        + " looks like a code for a missing value, but was fitted as a concentration: "
                        + Names.some(places) + ". If it is one, give --set missing="
                        + String.join(
                                ",",
                                Axis.of(
                                                "",
                                                DoubleStream.concat(Arrays.stream(declared), DoubleStream.of(code))
                                                        .toArray())
                                        .labels())
                        + "."));
    }

    private static boolean looksLikeOne(double value) {
        return (value <= -1 && value == Math.rint(value))
                || ((value <= -9 || value >= 99)
                        && USUAL.matcher(Axis.of("", value).label(0)).matches());
    }

    /** A reader's findings without its advice to declare a code, since this family judges the codes itself. */
    static Findings withoutAdvice(Findings read) {
        Findings.Builder kept = Findings.builder();
        read.notes().forEach(kept::note);
        read.tables().forEach(kept::table);
        read.metrics().forEach((name, value) -> kept.metric(name, value));
        read.warnings().stream()
                .filter(warning -> !warning.contains("--missing="))
                .forEach(kept::warn);
        return kept.build();
    }
}
