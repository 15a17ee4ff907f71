package dev.polyad.parafac2.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.parafac2.Problems;
import dev.polyad.parafac2.Problems.Kind;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The solvers' parts, against a general SVD and finite differences. */
class NumericsTest {
    private static final double STEP = 1e-5;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void aPolarFactorIsOrthonormalAndAttainsTheNuclearNorm(int seed) {
        Random random = Problems.random(seed);
        int rows = 1 + random.nextInt(6);
        int rank = 1 + random.nextInt(rows);
        Matrix matrix = Matrices.multiply(
                Problems.drawn(rows, rank, random::nextGaussian),
                Problems.drawn(rank, rows + random.nextInt(4), random::nextGaussian));

        Matrix polar = Rotations.polar(matrix, Matrix.identity(rows));

        assertArrayEquals(
                Matrix.identity(rows).data(),
                Matrices.multiply(polar, polar.transpose()).data(),
                1e-13);
        assertEquals(Arrays.stream(Factorizations.svd(matrix).values()).sum(), polar.dot(matrix), 1e-12);
    }

    /** At an exact fit the Gauss-Newton matrix is the whole curvature; elsewhere only the gradient is checked. */
    private static void assertDerivatives(
            ToDoubleFunction<double[]> cost,
            double[] point,
            LevenbergMarquardt.Linearization model,
            boolean exact,
            Random random) {
        double[] direction = random.doubles(point.length, -1, 1).toArray();
        double[] costs = IntStream.rangeClosed(-1, 1)
                .mapToDouble(side -> {
                    double[] moved = point.clone();
                    Vectors.add(moved, side * STEP, direction);
                    return cost.applyAsDouble(moved);
                })
                .toArray();
        double expected =
                exact ? (costs[0] - 2 * costs[1] + costs[2]) / (2 * STEP * STEP) : (costs[2] - costs[0]) / (4 * STEP);
        assertEquals(
                expected,
                Vectors.dot(direction, exact ? model.apply(direction) : model.gradient()),
                1e-3 * Math.abs(expected));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "4, 0", "1, 0.1", "4, 0.1"})
    void theProcrustesProblemHasTheDerivativesOfItsCost(int rank, double noise) {
        Random random = Problems.random(rank);
        Parafac2Model truth = Problems.model(Kind.UNIFORM, 5, 7, rank, random);
        Samples samples = Samples.of(Problems.data(truth, noise, 0, random), rank, false);
        Factors at = samples.toTerms(truth).factors();
        ProcrustesProblem problem = new ProcrustesProblem(samples.slices(), at, Parallel.sequential());
        problem.cost(at.toVector());

        assertDerivatives(problem::cost, at.toVector(), problem.linearize(at.toVector()), noise == 0, random);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, false", "0, 0.2, false", "0.05, 0.2, false", "0.05, 0, true", "0.05, 0.2, true"})
    void theProfileProblemHasTheDerivativesOfItsCost(double noise, double missing, boolean nonnegative) {
        Random random = Problems.random(1);
        Parafac2Model truth = Problems.model(Kind.PEAKS, 5, 12, 3, random);
        Samples samples = Samples.of(Problems.data(truth, noise, missing, random), 3, nonnegative);
        Terms at = samples.toTerms(truth);
        Bounds bounds = new Bounds(false, nonnegative, false);
        double[] point = Vectors.join(at.scores().data(), at.loadings().data());
        ToDoubleFunction<double[]> cost = x -> {
            Matrix all = Matrix.wrap(x.length / 3, 3, x);
            Terms moved = new Terms(all.rowRange(0, 5), at.profiles(), all.rowRange(5, all.rows()));
            return new ProfileDescent(samples, moved, bounds, 1, Parallel.sequential()).cost();
        };

        assertDerivatives(
                cost,
                point,
                new ProfileDescent(samples, at, bounds, 1, Parallel.sequential()).linearize(point),
                noise == 0,
                random);
    }

    /** Newton's method on multipliers and the Procrustes solution share no code, but solve one problem. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void bothDescentsReachTheSameMinimum(int rank) {
        Random random = Problems.random(rank);
        Parafac2Model truth = Problems.model(Kind.PEAKS, 7, 9, rank, random);
        Samples samples = Samples.of(Problems.data(truth, 0.02, 0, random), rank, false);
        Terms at = samples.toTerms(truth);
        Bounds bounds = new Bounds(true, false, false);

        double[] costs = List.of(
                        new ProcrustesDescent(samples.slices(), at.factors(), bounds, 1e-4, Parallel.sequential()),
                        new ProfileDescent(samples, at, bounds, 1e-4, Parallel.sequential()))
                .stream()
                .mapToDouble(descent -> IntStream.range(0, 25)
                        .mapToDouble(step -> descent.step())
                        .min()
                        .orElseThrow())
                .toArray();

        assertEquals(costs[0], costs[1], 1e-7 * costs[0]);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void theInverseUndoesTheDampedMatrixOnTheFreeVariables(int rank) {
        Random random = Problems.random(rank);
        Factors at = Terms.of(Problems.model(Kind.NORMAL, 6, 8, rank, random)).factors();
        Curvature curvature = new Curvature(at);
        double[] vector = random.doubles(at.toVector().length).toArray();
        boolean[] held = new Bounds(true, false, true).mask(at, vector.length);
        for (int i = 0; i < held.length; i++) {
            held[i] &= random.nextInt(4) == 0;
            vector[i] = held[i] ? 0 : vector[i];
        }
        double[] product = curvature.apply(vector);
        Arrays.setAll(product, i -> held[i] ? 0 : product[i] + 0.01 * vector[i]);

        assertArrayEquals(vector, curvature.inverse(0.01, held).apply(product), 1e-7);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 6, 12})
    void wrongSignsOfOneSampleAreFound(int rank) {
        Parafac2Model truth = Problems.model(Kind.UNIFORM, 4, 15, rank, Problems.random(rank));
        Samples samples = Samples.of(Problems.data(truth), rank, false);
        Factors right = samples.toTerms(truth).factors();
        Matrix wrong = right.scores().copy();
        IntStream.range(0, Math.min(2, rank - 1)).forEach(r -> wrong.set(2, r, -wrong.get(2, r)));

        Matrix found = new SignSearch(right.withScores(wrong))
                .improved(samples.slices())
                .orElseThrow()
                .scores();

        assertEquals(1, Arrays.stream(found.row(2)).map(Math::signum).distinct().count());
        assertTrue(new SignSearch(right).improved(samples.slices()).isEmpty());
    }
}
