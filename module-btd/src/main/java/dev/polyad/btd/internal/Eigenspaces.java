package dev.polyad.btd.internal;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Repeated eigenvalues, which noise has split, and their subspaces. */
final class Eigenspaces {
    private static final double SINGULAR_VALUE_CUTOFF = 1e-14;

    private Eigenspaces() {}

    /** Orthonormal bases of what a square matrix comes closest to annihilating from either side. */
    record NullSpaces(Matrix left, Matrix right) {
        /** Those of {@code matrix − shift · other}. */
        static NullSpaces of(Matrix matrix, double shift, Matrix other, int dimension) {
            Matrix shifted = matrix.copy();
            shifted.add(-shift, other);
            Factorizations.Spectrum svd = Factorizations.svd(shifted);
            int[] smallest =
                    IntStream.range(matrix.rows() - dimension, matrix.rows()).toArray();
            return new NullSpaces(
                    svd.left().selectColumns(smallest), svd.right().selectColumns(smallest));
        }
    }

    /** The pseudo-inverse. */
    static Matrix inverse(Matrix square) {
        Factorizations.Spectrum svd = Factorizations.svd(square);
        double cutoff = SINGULAR_VALUE_CUTOFF * svd.values()[0];
        Matrix right = svd.right().copy();
        right.scaleColumns(Arrays.stream(svd.values())
                .map(value -> value > cutoff ? 1 / value : 0)
                .toArray());
        return Products.multiply(right, svd.left().transpose());
    }

    /**
     * Each term's eigenvalue, which each matrix has as often as the term's rank in that matrix's mode. The largest term
     * chooses first, and takes the tightest cluster of its size that is left.
     */
    static double[] ofTerms(List<TermRank> ranks, Map<Integer, Matrix> matrices) {
        // Angles, so that large eigenvalues are no more scattered than small ones.
        Map<Integer, List<Double>> angles = new TreeMap<>();
        matrices.forEach((mode, matrix) -> angles.put(
                mode,
                Arrays.stream(Arrays.copyOf(Factorizations.realEigenvalues(matrix), matrix.rows()))
                        .mapToObj(StrictMath::atan)
                        .collect(Collectors.toCollection(ArrayList::new))));
        double[] values = new double[ranks.size()];
        List<Integer> turns = IntStream.range(0, ranks.size())
                .boxed()
                .sorted(Comparator.comparing((Integer t) -> scatters(ranks.get(t), matrices.keySet()))
                        .thenComparingLong(t -> -ranks.get(t).core().cells()))
                .toList();
        for (int t : turns) {
            TermRank rank = ranks.get(t);
            double seed = angles.values().stream()
                    .flatMap(List::stream)
                    .min(Comparator.comparingDouble(angle -> cluster(angles, rank, angle)
                            .map(x -> Math.abs(x - angle))
                            .sum()))
                    .orElseThrow();
            values[t] = StrictMath.tan(cluster(angles, rank, seed).average().orElseThrow());
            angles.forEach((mode, left) -> nearest(left, seed, rank.in(mode)).forEach(left::remove));
        }
        return values;
    }

    /** Whether a term splits into pieces in these modes, so that it has no cluster and must take what is left. */
    private static boolean scatters(TermRank rank, Set<Integer> modes) {
        if (modes.size() != 2) {
            return rank.core().cells() == 1 || rank.equals(new TermRank(2, 2, 2));
        }
        int[] sizes = modes.stream().mapToInt(rank::in).toArray();
        return sizes[0] == sizes[1] && rank.core().cells() <= 2L * sizes[0] * sizes[1];
    }

    private static DoubleStream cluster(Map<Integer, List<Double>> angles, TermRank rank, double centre) {
        return angles.entrySet().stream()
                .flatMap(entry -> nearest(entry.getValue(), centre, rank.in(entry.getKey())).stream())
                .mapToDouble(x -> x);
    }

    private static List<Double> nearest(List<Double> values, double centre, int count) {
        return values.stream()
                .sorted(Comparator.comparingDouble(x -> Math.abs(x - centre)))
                .limit(count)
                .toList();
    }
}
