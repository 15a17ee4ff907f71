package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Settles the signs that a model leaves open. Besides the usual ones of each component, a sample's scores
 * and profiles may all change sign together, and so may those of any group of components that is orthogonal to the
 * rest.
 */
final class Signs {
    /** Profiles with a smaller cosine do not tie each other's signs. */
    private static final double COSINE_TOLERANCE = 1e-9;

    private Signs() {}

    /**
     * The same tensor with mostly positive loadings, and with scores or profiles that are as positive as they can be,
     * whichever can be more so. Factors that have a bound come first.
     */
    static Terms resolve(Terms terms, Bounds bounds) {
        int rank = terms.rank();
        int samples = terms.scores().rows();
        Matrix ofScores = leaning(terms.scores());
        Matrix ofProfiles =
                Matrix.of(terms.profiles().stream().map(Signs::leanings).toArray(double[][]::new));
        ofProfiles.scale(1.0 / samples);

        Matrix flips = Matrix.zeros(samples, rank);
        double[] turned = Columns.sums(leaning(terms.loadings()));
        Arrays.setAll(turned, r -> sign(turned[r]));
        double[] ofScore = new double[rank];
        double[] ofProfile = new double[rank];
        for (int[] group : groups(terms.cross())) {
            double[] byScores = sampleSigns(ofScores.selectColumns(group));
            double[] byProfiles = sampleSigns(ofProfiles.selectColumns(group));
            boolean profilesDecide = !bounds.scores()
                    && (bounds.profiles()
                            || agreement(byProfiles, ofProfiles.selectColumns(group))
                                    > agreement(byScores, ofScores.selectColumns(group)));
            double[] signs = profilesDecide ? byProfiles : byScores;
            for (int r : group) {
                flips.setColumn(r, signs);
                double scoreLean = Vectors.dot(signs, ofScores.column(r));
                double profileLean = Vectors.dot(signs, ofProfiles.column(r));
                ofScore[r] = sign(scoreLean);
                ofProfile[r] = sign(profileLean);
                if (ofScore[r] * ofProfile[r] * turned[r] < 0) {
                    // One of the three must lean the wrong way.
                    if (bounds.scores() && bounds.profiles()) {
                        turned[r] *= bounds.loadings() ? 1 : -1;
                        ofProfile[r] *= bounds.loadings() ? -1 : 1;
                    } else if (profilesDecide) {
                        ofScore[r] *= -1;
                    } else {
                        ofProfile[r] *= -1;
                    }
                }
            }
        }
        Matrix scores = Columns.scaled(Matrices.hadamard(terms.scores(), flips), ofScore);
        return new Terms(
                scores, flipped(terms, Columns.scaled(flips, ofProfile)), Columns.scaled(terms.loadings(), turned));
    }

    /** Whether some scores are negative however the open signs are chosen. */
    static boolean hasMixedScores(Terms terms) {
        return Arrays.stream(
                        resolve(terms, new Bounds(true, false, false)).scores().data())
                .anyMatch(score -> score < 0);
    }

    /** The same tensor with every profile mostly positive, though its cross products may no longer be equal. */
    static Terms upright(Terms terms) {
        Matrix flips = Columns.mapped(
                Matrix.of(terms.profiles().stream().map(Signs::leanings).toArray(double[][]::new)), Signs::sign);
        return new Terms(Matrices.hadamard(terms.scores(), flips), flipped(terms, flips), terms.loadings());
    }

    private static List<Matrix> flipped(Terms terms, Matrix flips) {
        return IntStream.range(0, flips.rows())
                .mapToObj(k -> Columns.scaled(terms.profiles().get(k), flips.row(k)))
                .toList();
    }

    /** For each sample, how far each of its profiles leans to the positive side, from −1 to 1. */
    static double[] leanings(Matrix profiles) {
        return Columns.sums(leaning(profiles));
    }

    /** Each entry's share of its column's sum of squares, with its sign. */
    private static Matrix leaning(Matrix factor) {
        return Columns.mapped(Columns.unit(factor), value -> value * Math.abs(value));
    }

    /** A sign for each row that makes the rows as alike as they can be, whichever signs they came with. */
    private static double[] sampleSigns(Matrix leanings) {
        if (Arrays.stream(leanings.data()).allMatch(value -> value >= 0)) {
            return Columns.filled(leanings.rows(), 1);
        }
        double[] pattern = Factorizations.eigen(Products.gram(leanings)).left().column(0);
        double largest = Arrays.stream(pattern).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
        // Columns that share no sample say nothing of each other, and are left as they lean.
        double[] sums = Columns.sums(leanings);
        Arrays.setAll(
                pattern, r -> Math.abs(pattern[r]) > COSINE_TOLERANCE ? sign(pattern[r] * largest) : sign(sums[r]));
        return IntStream.range(0, leanings.rows())
                .mapToDouble(k -> sign(Vectors.dot(pattern, leanings.row(k))))
                .toArray();
    }

    private static double agreement(double[] signs, Matrix leanings) {
        return IntStream.range(0, leanings.columns())
                .mapToDouble(r -> Math.abs(Vectors.dot(signs, leanings.column(r))))
                .sum();
    }

    /** The sets of components that overlapping profiles link. */
    private static List<int[]> groups(Matrix cross) {
        int[] leader = IntStream.range(0, cross.rows()).toArray();
        for (int r = 0; r < leader.length; r++) {
            for (int s = 0; s < r; s++) {
                if (Math.abs(cross.get(r, s)) > COSINE_TOLERANCE * Math.sqrt(cross.get(r, r) * cross.get(s, s))) {
                    int from = leader[r];
                    int to = leader[s];
                    Arrays.setAll(leader, i -> leader[i] == from ? to : leader[i]);
                }
            }
        }
        return Arrays.stream(leader)
                .distinct()
                .mapToObj(own -> IntStream.range(0, leader.length)
                        .filter(r -> leader[r] == own)
                        .toArray())
                .toList();
    }

    private static double sign(double value) {
        return value < 0 ? -1 : 1;
    }
}
