package dev.polyad.core.internal.scan;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Groups of samples that a split must keep together: those that the user has named, or else those that are nearly equal. */
final class Replicates {
    private static final int COMPARED_CELLS = 512;
    private static final int MOST_SAMPLES = 2000;
    private static final int LARGEST_GROUP = 6;

    /** Replicates are this many times nearer to each other than to any other sample, and to zero. */
    private static final double LEAST_DISTANCE_RATIO = 8;

    private Replicates() {}

    /** The samples of each group, every sample being in one. */
    static List<List<Integer>> of(Dataset data) {
        int count = data.shape().size(0);
        List<?> keys = !data.groups().isEmpty()
                ? data.groups()
                : count > MOST_SAMPLES
                        ? IntStream.range(0, count).boxed().toList()
                        : neighbours(data.tensor().toDense());
        Map<Object, List<Integer>> groups = new LinkedHashMap<>();
        IntStream.range(0, count)
                .forEach(i -> groups.computeIfAbsent(keys.get(i), key -> new ArrayList<>())
                        .add(i));
        return List.copyOf(groups.values());
    }

    /** For each sample, itself and those that are far nearer to it than the rest. Replicates get equal sets. */
    private static List<Set<Integer>> neighbours(DenseTensor values) {
        int count = values.shape().size(0);
        long cells = values.shape().cells() / count;
        long[] compared = cells <= COMPARED_CELLS
                ? LongStream.range(0, cells).toArray()
                : new SplittableRandom(0).longs(COMPARED_CELLS, 0, cells).toArray();
        double[][] rows = new double[count][];
        Arrays.setAll(
                rows,
                i -> Arrays.stream(compared)
                        .mapToDouble(cell -> values.getFlat(i * cells + cell))
                        .toArray());
        List<Set<Integer>> sets = new ArrayList<>();
        for (double[] own : rows) {
            double[] distances = Arrays.stream(rows)
                    .mapToDouble(other -> distance(own, other))
                    .toArray();
            double size = distance(own, new double[own.length]);
            int[] nearest = IntStream.range(0, count)
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> distances[j]))
                    .limit(LARGEST_GROUP + 1)
                    .mapToInt(j -> j)
                    .toArray();
            int members = nearest.length - 1;
            while (members > 1
                    && !(LEAST_DISTANCE_RATIO * distances[nearest[members - 1]]
                            < Math.min(size, distances[nearest[members]]))) {
                members--;
            }
            sets.add(
                    members > 1
                            ? Arrays.stream(nearest, 0, members).boxed().collect(Collectors.toSet())
                            : Set.of(sets.size()));
        }
        return sets;
    }

    /** The root mean square difference over the cells that both have. */
    private static double distance(double[] a, double[] b) {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < a.length; i++) {
            double difference = a[i] - b[i];
            if (!Double.isNaN(difference)) {
                sum += difference * difference;
                count++;
            }
        }
        return count == 0 ? Double.POSITIVE_INFINITY : Math.sqrt(sum / count);
    }
}
