package dev.polyad.benchmarks;

import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Summaries of measurements, and their Markdown. */
public final class Figures {
    private Figures() {}

    /** The median; NaN if there are no values. */
    public static double median(double... values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    /** The median time per iteration, leaving out the first ones. It is taken over pairs, since sweeps that share a pass alternate in cost. */
    public static double secondsPerIteration(FitResult<?> result, int skipped) {
        List<Progress> history = result.history();
        return median(IntStream.range(skipped + 1, history.size())
                .mapToDouble(i -> (history.get(i).seconds() - history.get(i - 2).seconds()) / 2)
                .toArray());
    }

    /** A tensor of values uniform between 0 and 1. */
    public static Dataset uniform(Shape shape) {
        DenseTensor tensor = DenseTensor.zeros(shape);
        SplittableRandom random = new SplittableRandom(0);
        tensor.blocks().forEach(block -> Arrays.setAll(block, i -> random.nextDouble()));
        return Dataset.of(tensor);
    }

    /** Reads a shape such as {@code 400x400x400}. */
    public static Shape shape(String text) {
        return Shape.of(Rank.parse(text).terms()[0]);
    }

    /** A table's two header lines. */
    public static String header(String... names) {
        return "\n| " + String.join(" | ", names) + " |\n" + "|---".repeat(names.length) + "|";
    }

    /** A table's row, from a format whose cells are separated by bars. A missing figure shows as a dash. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static String row(String format, Object... cells) {
        return "| " + String.format(Locale.ROOT, format, cells).replaceAll("NaN%?", "–") + " |";
    }
}
