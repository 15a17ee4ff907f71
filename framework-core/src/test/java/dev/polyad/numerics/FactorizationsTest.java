package dev.polyad.numerics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FactorizationsTest {
    /** A matrix of the given rank, sometimes with a zero column. */
    private static Matrix ofRank(int rows, int columns, int rank, long seed) {
        Planted planted = Planted.seed(seed);
        Matrix a = Matrices.multiply(planted.normal(rows, rank), planted.normal(rank, columns));
        if (seed % 3 == 0) {
            a.setColumn((int) Math.abs(seed % columns), new double[rows]);
        }
        return a;
    }

    private static double[] rebuilt(Factorizations.Spectrum spectrum) {
        Matrix left = spectrum.left().copy();
        left.scaleColumns(spectrum.values());
        return Matrices.multiply(left, spectrum.right().transpose()).data();
    }

    private static void assertOrthonormal(Matrix q) {
        assertArrayEquals(Matrix.identity(q.columns()).data(), Products.gram(q).data(), 1e-12);
    }

    @Property(tries = 300, seed = "1")
    void factorizationsRebuildMatricesOfAnyRank(
            @ForAll @IntRange(min = 1, max = 12) int rows,
            @ForAll @IntRange(min = 1, max = 12) int columns,
            @ForAll @IntRange(min = 1, max = 12) int rank,
            @ForAll long seed) {
        Matrix a = ofRank(rows, columns, rank, seed);
        Factorizations.Spectrum svd = Factorizations.svd(a);
        assertArrayEquals(a.data(), rebuilt(svd), 1e-10);
        assertOrthonormal(svd.left());
        Matrix gram = Products.gram(a);
        Factorizations.Spectrum eigen = Factorizations.eigen(gram);
        assertArrayEquals(gram.data(), rebuilt(eigen), 1e-9);
        assertOrthonormal(eigen.left());
        assertEquals(svd.values()[0] * svd.values()[0], eigen.values()[0], 1e-9);
        assertEquals(eigen.values()[0], Factorizations.realEigenvalues(gram)[columns - 1], 1e-8);
        if (rows >= columns) {
            Matrix q = Factorizations.orthonormalize(a);
            assertOrthonormal(q);
            assertArrayEquals(
                    a.data(),
                    Products.multiply(q, Products.transposeMultiply(q, a)).data(),
                    1e-10);
        }
        Matrix side = Products.multiply(Planted.seed(seed + 1).normal(3, rows), a);
        assertArrayEquals(
                side.data(),
                Products.multiply(Factorizations.solve(gram, side), gram).data(),
                1e-6);
    }

    @Property(tries = 500, seed = "2")
    void nonnegativeRowsMeetTheKarushKuhnTuckerConditions(
            @ForAll @IntRange(min = 1, max = 10) int size,
            @ForAll @IntRange(min = 1, max = 14) int rank,
            @ForAll long seed) {
        Matrix a = ofRank(14, size, rank, seed);
        Planted planted = Planted.seed(seed + 1);
        NormalEquations problem = NormalEquations.of(Products.gram(a), Products.multiply(planted.normal(1, 14), a));
        Matrix x = planted.normal(1, size);
        problem.solveNonnegative(x);
        double[] gradient = problem.gradient(x).data();
        for (int i = 0; i < size; i++) {
            assertTrue(x.data()[i] >= 0);
            assertEquals(0, x.data()[i] > 0 ? gradient[i] : Math.min(0, gradient[i]), 1e-6);
        }
    }

    @Property(tries = 100, seed = "3")
    void assignmentMatchesExhaustiveSearch(
            @ForAll @IntRange(min = 1, max = 6) int rows,
            @ForAll @IntRange(min = 1, max = 6) int columns,
            @ForAll long seed) {
        Matrix scores = Planted.seed(seed).uniform(rows, columns);
        int[] partner = Assignment.maximize(scores);
        assertEquals(
                Math.min(rows, columns),
                Arrays.stream(partner).filter(j -> j >= 0).distinct().count());
        assertEquals(
                best(scores, 0, 0),
                IntStream.range(0, rows)
                        .filter(i -> partner[i] >= 0)
                        .mapToDouble(i -> scores.get(i, partner[i]))
                        .sum(),
                1e-12);
    }

    private static double best(Matrix scores, int row, int used) {
        if (row == scores.rows()) {
            return 0;
        }
        double best = best(scores, row + 1, used);
        for (int j = 0; j < scores.columns(); j++) {
            if ((used >> j & 1) == 0) {
                best = Math.max(best, scores.get(row, j) + best(scores, row + 1, used | 1 << j));
            }
        }
        return best;
    }

    @Property(tries = 100, seed = "4")
    void polynomialMinimumBeatsAGrid(@ForAll @IntRange(min = 1, max = 6) int halfDegree, @ForAll long seed) {
        double[] coefficients = Planted.seed(seed).normal(1, 2 * halfDegree + 1).data();
        coefficients[2 * halfDegree] = 0.5;
        assertArrayEquals(
                coefficients,
                Polynomials.interpolate(2 * halfDegree, x -> Polynomials.evaluate(coefficients, x)),
                1e-9);
        double least = Polynomials.evaluate(coefficients, Polynomials.argmin(coefficients));
        for (double x = -8; x < 8; x += 0.01) {
            assertTrue(least <= Polynomials.evaluate(coefficients, x) + 1e-9);
        }
    }
}
