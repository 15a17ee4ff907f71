package dev.polyad.cp.internal.search;

import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The Gram matrix of one unfolding of an incomplete tensor, with its diagonal left out: the products of the observed cells that
 * share a fibre. With few cells the diagonal would dominate the rest (Cai, Li, Poor and Chen 2019).
 */
final class ObservedPairs {
    private static final int POWER_STEPS = 60;
    private static final double EIGENVALUE_SHIFT = 0.3;
    private static final int STEPS_PER_ORTHONORMALIZATION = 6;

    private final int size;

    /** Of the fibres with two or more cells: where each begins, and each cell's row and value. */
    private final int[] starts;

    private final int[] rows;
    private final double[] values;

    /** The pairs along one mode. */
    ObservedPairs(SparseTensor observed, int mode) {
        size = observed.shape().size(mode);
        int[] modes = IntStream.concat(
                        IntStream.range(0, observed.shape().order()).filter(other -> other != mode), IntStream.of(mode))
                .toArray();
        SparseTensor fibres = SparseTensor.of(
                Shape.of(Arrays.stream(modes).map(observed.shape()::size).toArray()),
                Arrays.stream(modes).mapToObj(observed::indices).toArray(int[][]::new),
                observed.values());
        int[] paired = IntStream.range(0, fibres.values().length)
                .filter(entry -> continuesFibre(fibres, entry) || continuesFibre(fibres, entry + 1))
                .toArray();
        starts = IntStream.rangeClosed(0, paired.length)
                .filter(place -> place == paired.length || !continuesFibre(fibres, paired[place]))
                .toArray();
        rows = Arrays.stream(paired)
                .map(entry -> fibres.indices(modes.length - 1)[entry])
                .toArray();
        values = Arrays.stream(paired)
                .mapToDouble(entry -> fibres.values()[entry])
                .toArray();
        evenOutRows();
    }

    private static boolean continuesFibre(SparseTensor fibres, int entry) {
        boolean same = entry > 0 && entry < fibres.values().length;
        for (int mode = fibres.shape().order() - 2; same && mode >= 0; mode--) {
            same = fibres.indices(mode)[entry] == fibres.indices(mode)[entry - 1];
        }
        return same;
    }

    /** Normalises the rows, or the leading eigenvectors would be single rows that happen to have large pairs. The eigenvalues then lie between −1 and 1. */
    private void evenOutRows() {
        double[] degrees = new double[size];
        for (int fibre = 0; fibre + 1 < starts.length; fibre++) {
            double total = Arrays.stream(values, starts[fibre], starts[fibre + 1])
                    .map(Math::abs)
                    .sum();
            for (int cell = starts[fibre]; cell < starts[fibre + 1]; cell++) {
                degrees[rows[cell]] += Math.abs(values[cell]) * Math.max(0, total - Math.abs(values[cell]));
            }
        }
        double mean =
                Math.max(Double.MIN_NORMAL, Arrays.stream(degrees).average().orElseThrow());
        Arrays.setAll(values, cell -> values[cell] / Math.sqrt(degrees[rows[cell]] + mean));
    }

    /** Orthonormal columns near the eigenvectors of the largest eigenvalues. */
    Matrix leadingVectors(int count, Random random) {
        Matrix vectors = RandomStart.normal(random, size, Math.min(count, size));
        for (int step = 1; step <= POWER_STEPS; step++) {
            Matrix next = times(vectors);
            // The shift keeps the most negative eigenvalues from leading.
            next.add(EIGENVALUE_SHIFT, vectors);
            vectors = step % STEPS_PER_ORTHONORMALIZATION == 0 ? Factorizations.orthonormalize(next) : next;
        }
        return vectors;
    }

    private Matrix times(Matrix vectors) {
        int width = vectors.columns();
        double[] from = vectors.data();
        double[] to = new double[from.length];
        double[] sum = new double[width];
        for (int fibre = 0; fibre + 1 < starts.length; fibre++) {
            Arrays.fill(sum, 0);
            for (int cell = starts[fibre]; cell < starts[fibre + 1]; cell++) {
                for (int r = 0, at = rows[cell] * width; r < width; r++) {
                    sum[r] += values[cell] * from[at + r];
                }
            }
            for (int cell = starts[fibre]; cell < starts[fibre + 1]; cell++) {
                for (int r = 0, at = rows[cell] * width; r < width; r++) {
                    to[at + r] += values[cell] * (sum[r] - values[cell] * from[at + r]);
                }
            }
        }
        return Matrix.wrap(size, width, to);
    }
}
