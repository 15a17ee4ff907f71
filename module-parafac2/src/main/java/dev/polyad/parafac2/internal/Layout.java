package dev.polyad.parafac2.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which rows of a padded array each sample has. A cell is observed unless it is NaN or has weight 0. */
final class Layout {
    private static final int MOST_NAMED = 10;

    private final Shape shape;
    private final Axis names;

    /** For each sample, the rows with an observed cell. */
    private final int[][] rows;

    /** How many cells each of those has. */
    private final int[][] seen;

    private Layout(Dataset data) {
        shape = data.shape();
        names = data.axes().get(0);
        rows = new int[shape.size(0)][];
        seen = new int[shape.size(0)][];
        DenseTensor values = data.tensor().toDense();
        DenseTensor weights = data.weights().orElse(null);
        double[] row = new double[columns()];
        double[] weight = Columns.filled(columns(), 1);
        for (int k = 0; k < rows.length; k++) {
            int[] counts = new int[shape.size(1)];
            for (int j = 0; j < counts.length; j++) {
                values.read(offset(k, j), row, 0, row.length);
                if (weights != null) {
                    weights.read(offset(k, j), weight, 0, row.length);
                }
                counts[j] = observed(row, weight);
            }
            rows[k] =
                    IntStream.range(0, counts.length).filter(j -> counts[j] > 0).toArray();
            seen[k] = Arrays.stream(counts).filter(count -> count > 0).toArray();
        }
    }

    /** Of data with three modes. */
    static Layout of(Dataset data) {
        return new Layout(data);
    }

    private static int observed(double[] values, double[] weights) {
        int count = 0;
        for (int m = 0; m < values.length; m++) {
            count += !Double.isNaN(values[m]) && weights[m] > 0 ? 1 : 0;
        }
        return count;
    }

    private long offset(int sample, int row) {
        return ((long) sample * shape.size(1) + row) * columns();
    }

    int samples() {
        return rows.length;
    }

    int columns() {
        return shape.size(2);
    }

    /** The observed rows of all the samples. */
    long rowCount() {
        return Arrays.stream(rows).mapToLong(own -> own.length).sum();
    }

    /** The observed cells of all the samples. */
    long cellCount() {
        return Arrays.stream(seen).flatMapToInt(Arrays::stream).asLongStream().sum();
    }

    /** The cells that are not observed, without the padding. */
    long gapCount() {
        return IntStream.range(0, samples()).mapToLong(this::length).sum() * columns() - cellCount();
    }

    /** The fewest observed rows of any sample. */
    int fewestRows() {
        return Arrays.stream(rows).mapToInt(own -> own.length).min().orElseThrow();
    }

    /** A sample's rows before its padding. */
    int length(int sample) {
        return rows[sample].length == 0 ? 0 : rows[sample][rows[sample].length - 1] + 1;
    }

    int longest() {
        return IntStream.range(0, samples()).map(this::length).max().orElseThrow();
    }

    /** Whether a sample has a row before its last with no observed cell. */
    boolean skipsRows(int sample) {
        return rows[sample].length < length(sample);
    }

    /** The fewest cells in any observed row of a sample. */
    int fewestCells(int sample) {
        return Arrays.stream(seen[sample]).min().orElse(0);
    }

    /** Whether a sample's observed rows have no gap. */
    boolean isComplete(int sample) {
        return fewestCells(sample) == columns();
    }

    boolean isComplete() {
        return IntStream.range(0, samples()).allMatch(this::isComplete);
    }

    void requireRoomFor(int rank) {
        if (fewestRows() == 0) {
            throw new InvalidInputException(
                    "no cell is observed in " + named(k -> rows[k].length == 0) + "; leave out empty samples");
        } else if (fewestRows() < rank) {
            throw new InvalidInputException("rank " + rank + " needs " + rank + " rows in every sample, but there are"
                    + " fewer in " + named(k -> rows[k].length < rank) + "; the shortest has " + fewestRows());
        }
    }

    /** As in "samples 0 (blank), 4 (s5)"; empty if there are none. */
    String named(IntPredicate affected) {
        List<String> labels = IntStream.range(0, samples())
                .filter(affected)
                .mapToObj(k -> names.labels().isEmpty() ? Integer.toString(k) : k + " (" + names.label(k) + ")")
                .toList();
        return labels.isEmpty() ? "" : (labels.size() == 1 ? "sample " : "samples ") + listed(labels);
    }

    /** The first few, and how many more there are. */
    static String listed(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(MOST_NAMED, items.size())))
                + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
    }

    /** A copy of a sample's observed rows, from an array of the data's shape. */
    Matrix slice(DenseTensor values, int sample) {
        Matrix slice = Matrix.zeros(rows[sample].length, columns());
        for (int j = 0; j < slice.rows(); j++) {
            values.read(offset(sample, rows[sample][j]), slice.data(), j * columns(), columns());
        }
        return slice;
    }

    /** Profiles on a sample's observed rows, as ones of its whole length that are 0 in the others. */
    Matrix spread(Matrix profiles, int sample) {
        int rank = profiles.columns();
        Matrix whole = Matrix.zeros(length(sample), rank);
        for (int j = 0; j < profiles.rows(); j++) {
            System.arraycopy(profiles.data(), j * rank, whole.data(), rows[sample][j] * rank, rank);
        }
        return whole;
    }

    /** The inverse of {@link #spread}, for profiles of any length. */
    Matrix gather(Matrix whole, int sample) {
        int rank = whole.columns();
        Matrix profiles = Matrix.zeros(rows[sample].length, rank);
        for (int j = 0; j < profiles.rows() && rows[sample][j] < whole.rows(); j++) {
            System.arraycopy(whole.data(), rows[sample][j] * rank, profiles.data(), j * rank, rank);
        }
        return profiles;
    }
}
