package dev.polyad.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.core.internal.backend.LocalBackend;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CpObjectiveTest {
    private static final int[] SIZES = {4, 3, 5, 2, 3};

    private static CpObjective objective(Dataset data) {
        LocalBackend backend = new LocalBackend();
        return new CpObjective(
                backend.open(data, Parameters.of(backend, Map.of()), Parallel.sequential()), Parallel.sequential());
    }

    private static Dataset data(Planted planted, int[] sizes, boolean weighted) {
        Dataset data = Dataset.of(planted.tensor(sizes));
        return weighted
                ? data.withTensor(planted.withMissing(data.tensor().toDense(), 0.2))
                        .withWeights(planted.tensor(sizes).map(Math::abs))
                : data;
    }

    private static double directCost(Dataset data, Matrix[] factors) {
        double[] x = data.tensor().toDense().toArray();
        double[] m = CpModel.of(factors).reconstruct().toArray();
        double residual = 0;
        double norm = 0;
        for (int i = 0; i < x.length; i++) {
            double weight = data.weights().isPresent() ? data.weights().get().getFlat(i) : 1;
            residual += Double.isNaN(x[i]) ? 0 : weight * (x[i] - m[i]) * (x[i] - m[i]);
            norm += Double.isNaN(x[i]) ? 0 : weight * x[i] * x[i];
        }
        return residual / norm;
    }

    private static Matrix[] moved(Matrix[] factors, Matrix[] direction, double step) {
        Matrix[] moved = Arrays.stream(factors).map(Matrix::copy).toArray(Matrix[]::new);
        for (int mode = 0; mode < moved.length; mode++) {
            moved[mode].add(step, direction[mode]);
        }
        return moved;
    }

    private static double dot(Matrix[] a, Matrix[] b) {
        return DampedSystem.dot(CpObjective.flatten(a), CpObjective.flatten(b));
    }

    @Property(tries = 40, seed = "1")
    void gradientAndPolynomialMatchDirectEvaluation(
            @ForAll @IntRange(min = 2, max = 5) int order, @ForAll boolean weighted, @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        int[] sizes = Arrays.copyOf(SIZES, order);
        Dataset data = data(planted, sizes, weighted);
        CpObjective objective = objective(data);
        Matrix[] factors = planted.cp(3, sizes).factorsWithWeightsIn(0);
        Matrix[] direction = planted.cp(3, sizes).factorsWithWeightsIn(0);
        double cost = directCost(data, factors);
        assertEquals(cost, objective.cost(factors), 1e-11 * cost);
        double slope =
                (directCost(data, moved(factors, direction, 1e-5)) - directCost(data, moved(factors, direction, -1e-5)))
                        / 2e-5;
        assertEquals(slope, dot(objective.gradient(factors), direction), 1e-6 * cost);
        assertEquals(
                slope,
                2 * DampedSystem.dot(objective.linearize(factors).gradient(), CpObjective.flatten(direction)),
                1e-6 * cost);
        double[] polynomial = objective.polynomial(step -> moved(factors, direction, step), order, 0.8);
        assertEquals(2 * order + 1, polynomial.length);
        for (double step : new double[] {-1.5, 0, 0.3, 2}) {
            double direct = directCost(data, moved(factors, direction, step));
            assertEquals(direct, Polynomials.evaluate(polynomial, step), 1e-8 * direct);
        }
    }

    @Property(tries = 20, seed = "2")
    void gaussNewtonMatrixMatchesDifferencesOfTheModel(
            @ForAll @IntRange(min = 2, max = 5) int order, @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        int[] sizes = Arrays.copyOf(SIZES, order);
        CpObjective objective = objective(data(planted, sizes, false));
        Matrix[] factors = planted.cp(3, sizes).factorsWithWeightsIn(0);
        Matrix[] u = planted.cp(3, sizes).factorsWithWeightsIn(0);
        Matrix[] v = planted.cp(3, sizes).factorsWithWeightsIn(0);
        double expected = DampedSystem.dot(jacobianTimes(factors, u), jacobianTimes(factors, v))
                / objective.operator().squaredNorm();
        assertEquals(
                expected,
                DampedSystem.dot(
                        CpObjective.flatten(u), objective.linearize(factors).apply(CpObjective.flatten(v))),
                1e-6);
    }

    private static double[] jacobianTimes(Matrix[] factors, Matrix[] direction) {
        double[] ahead =
                CpModel.of(moved(factors, direction, 1e-5)).reconstruct().toArray();
        double[] behind =
                CpModel.of(moved(factors, direction, -1e-5)).reconstruct().toArray();
        return IntStream.range(0, ahead.length)
                .mapToDouble(i -> (ahead[i] - behind[i]) / 2e-5)
                .toArray();
    }

    @Test
    void comparisonIgnoresOrderScaleAndSign() {
        CpModel model = Planted.seed(3).cp(3, 6, 7, 8);
        Matrix[] shuffled =
                model.factors().stream().map(f -> f.selectColumns(2, 0, 1)).toArray(Matrix[]::new);
        shuffled[0].scaleColumns(new double[] {-2, 3, 0.1});
        Findings same = CpModels.compare(model, CpModel.of(shuffled));
        assertEquals(1, same.metric("match"), 1e-12);
        assertEquals(0, same.metric("distance"), 1e-6);
        Matrix axis = Matrix.of(new double[] {1}, new double[] {0});
        Matrix tilted = Matrix.of(new double[] {0.6}, new double[] {0.8});
        Findings apart = CpModels.compare(CpModel.of(axis, axis, axis), CpModel.of(axis, axis, tilted));
        assertEquals(0.6, apart.metric("match"), 1e-12);
        assertEquals(Math.sqrt(3 - 2.6 * 2.6 / 3), apart.metric("distance"), 1e-12);
    }
}
