package dev.polyad.hooi.internal.nonnegative;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Against whole tensors and finite differences, at orders 2 to 4 and with any ranks. */
class DerivativesTest {
    private static final double STEP = 1e-6;

    static LongStream seeds() {
        return LongStream.range(0, 12);
    }

    private static TuckerModel model(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] ranks = random.ints(2 + seed % 3, 1, 4).toArray();
        Shape shape = Shape.of(
                Arrays.stream(ranks).map(rank -> rank + random.nextInt(4)).toArray());
        return NonnegativeModels.random(shape, ranks, random);
    }

    private static TuckerModel signedLike(TuckerModel model, long seed) {
        Planted planted = Planted.seed(seed);
        return TuckerModels.orthonormal(TuckerModel.of(
                planted.tensor(model.core().shape().sizes()),
                model.factors().stream()
                        .map(f -> planted.normal(f.rows(), f.columns()))
                        .toArray(Matrix[]::new)));
    }

    /** A row for each variable, and a column for each cell. */
    private static Matrix transposedJacobian(TuckerModel model) {
        Variables variables = new Variables(model);
        double[][] rows = new double[variables.count()][];
        for (int i = 0; i < rows.length; i++) {
            // The tensor is linear in each variable alone.
            double[] moved = variables.pack(model);
            moved[i] += 1;
            rows[i] = difference(variables.unpack(moved).reconstruct(), model.reconstruct());
        }
        return Matrix.of(rows);
    }

    private static double[] difference(DenseTensor a, DenseTensor b) {
        double[] difference = a.toArray();
        Vectors.add(difference, -1, b.toArray());
        return difference;
    }

    private static double[] times(Matrix matrix, double[] vector) {
        return Arrays.stream(Vectors.rows(matrix))
                .mapToDouble(row -> Vectors.dot(row, vector))
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theDistanceAndItsGradientAreThoseOfTheTensors(long seed) {
        TuckerModel model = model(seed);
        Target target = new Target(signedLike(model, seed));
        double[] residual = difference(model.reconstruct(), target.tensor().reconstruct());
        assertEquals(Vectors.dot(residual, residual), target.squaredDistance(model), 1e-11);
        assertArrayEquals(
                times(transposedJacobian(model), residual), new Variables(model).pack(target.gradient(model)), 1e-11);
        assertEquals(0, new Target(TuckerModels.orthonormal(model)).squaredDistance(model), 1e-27);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theDirectSystemInvertsTheCurvature(long seed) {
        TuckerModel model = model(seed);
        Matrix jacobian = transposedJacobian(model);
        SplittableRandom random = new SplittableRandom(seed);
        double[] vector = random.doubles(jacobian.rows(), -1, 1).toArray();
        double[] product = times(jacobian, times(jacobian.transpose(), vector));
        Curvature curvature = new Curvature(model);
        assertArrayEquals(product, curvature.times(vector), 1e-11);
        double[] added = random.doubles(vector.length, -4, 2)
                .map(power -> Math.pow(10, power))
                .toArray();
        Arrays.setAll(product, i -> product[i] + added[i] * vector[i]);
        assertArrayEquals(vector, new DirectSystem(curvature).inverse(added).apply(product), 1e-7);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theTangentProjectionKeepsTheGradient(long seed) {
        TuckerModel model = model(seed);
        DenseTensor data = Planted.seed(seed).tensor(model.shape().sizes());
        TuckerModel orthonormal = TuckerModels.orthonormal(model);
        Matrix[] bases = orthonormal.factors().toArray(Matrix[]::new);
        TuckerModel halfway =
                new TangentProjection(orthonormal, mode -> Cores.projectExcept(data, bases, mode, -1)).at(0.5);
        Matrix jacobian = transposedJacobian(model);
        assertArrayEquals(
                times(jacobian, difference(model.reconstruct(), data)),
                times(
                        jacobian,
                        difference(
                                model.scaled(2).reconstruct(), halfway.scaled(2).reconstruct())),
                1e-11);
        assertTrue(TuckerModels.isOrthonormal(halfway));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRotationsGradientIsThatOfItsCost(long seed) {
        TuckerModel signed = signedLike(model(seed), seed);
        Rotation rotation = new Rotation(signed.scaled(1 / Tensors.norm(signed.core())), 3, 0.05);
        int count = Arrays.stream(signed.core().shape().sizes())
                .map(rank -> rank * rank)
                .sum();
        double[] point = Planted.seed(seed).normal(1, count).data();
        rotation.rebalance(point);
        double[] gradient = rotation.linearize(point).gradient();
        for (int i = 0; i < count; i++) {
            double slope = (costNear(rotation, point, i, STEP) - costNear(rotation, point, i, -STEP)) / (2 * STEP);
            assertEquals(slope / 2, gradient[i], 1e-5 * (1 + Math.abs(slope) + rotation.cost(point)));
        }
    }

    private static double costNear(Rotation rotation, double[] point, int variable, double step) {
        double[] moved = point.clone();
        moved[variable] += step;
        rotation.rebalance(moved);
        return rotation.cost(moved);
    }
}
