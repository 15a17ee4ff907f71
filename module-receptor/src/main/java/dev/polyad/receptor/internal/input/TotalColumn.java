package dev.polyad.receptor.internal.input;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises a species that is a total of the others. Data cannot prove that, so this is only grounds for a warning. */
final class TotalColumn {
    /** A total may be in other units than its parts, and can then be recognised only by its name. */
    private static final Pattern USUAL_NAME =
            Pattern.compile("(?i)total|(total[ _]?)?mass|tsp|pm[ _]?\\d+([._]\\d+)?([ _]?mass)?");

    /** With fewer species, one often exceeds and correlates with the rest by chance. */
    private static final int FEWEST_PARTS = 3;

    private static final int FEWEST_SAMPLES = 10;

    /** A total is no less than its parts, but for errors of measurement and a few bad samples. */
    private static final double LEAST_TOTAL_OVER_SUM = 0.8;

    private static final double MOST_SAMPLES = 0.9;

    /** At this correlation the parts explain half of the total's variance. */
    private static final double LEAST_CORRELATION = Math.sqrt(0.5);

    /** Without this limit, one major species beside trace species would look like a total. */
    private static final double LEAST_SUM_OVER_TOTAL = 0.2;

    private TotalColumn() {}

    /** The first of the given species that looks like their total. The values are sample × channel, NaN if missing. */
    static Optional<String> find(Matrix values, Layout layout, int[] species) {
        List<double[]> amounts = Arrays.stream(species)
                .mapToObj(one -> amounts(values, one * layout.sizeCount(), layout.sizeCount()))
                .toList();
        double[] all = new double[values.rows()];
        Arrays.setAll(
                all,
                k -> amounts.stream()
                        .mapToDouble(amount -> amount[k])
                        .filter(Double::isFinite)
                        .sum());
        return IntStream.range(0, species.length)
                .filter(i -> (species.length > 1
                                && USUAL_NAME
                                        .matcher(layout.species().label(species[i]))
                                        .matches())
                        || (species.length > FEWEST_PARTS && holdsTheRest(amounts.get(i), all)))
                .mapToObj(i -> layout.species().label(species[i]))
                .findFirst();
    }

    private static double[] amounts(Matrix values, int first, int sizes) {
        return IntStream.range(0, values.rows())
                .mapToDouble(k -> IntStream.range(first, first + sizes)
                        .mapToDouble(channel -> values.get(k, channel))
                        .sum())
                .toArray();
    }

    private static boolean holdsTheRest(double[] amounts, double[] all) {
        int[] present = IntStream.range(0, all.length)
                .filter(k -> !Double.isNaN(amounts[k]))
                .toArray();
        double[] own = Arrays.stream(present).mapToDouble(k -> amounts[k]).toArray();
        double[] rest =
                Arrays.stream(present).mapToDouble(k -> all[k] - amounts[k]).toArray();
        long above = IntStream.range(0, own.length)
                .filter(k -> own[k] >= LEAST_TOTAL_OVER_SUM * rest[k])
                .count();
        return own.length >= FEWEST_SAMPLES
                && above >= MOST_SAMPLES * own.length
                && Statistics.mean(rest) >= LEAST_SUM_OVER_TOTAL * Statistics.mean(own)
                && Statistics.correlation(own, rest) >= LEAST_CORRELATION;
    }
}
