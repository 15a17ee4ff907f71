package dev.polyad.core.internal.constraint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ProximalStepsTest {
    private static Matrix prox(Constraint constraint, Matrix input, double step, String... settings) {
        Matrix result = input.copy();
        constraint.prox(
                result,
                step,
                Parameters.of(
                        constraint,
                        settings.length == 0
                                ? Map.of()
                                : Choice.parse("x:" + String.join(",", settings))
                                        .values()));
        return result;
    }

    private static double squaredDistance(Matrix a, Matrix b) {
        Matrix gap = a.copy();
        gap.add(-1, b);
        return gap.dot(gap);
    }

    @Property(tries = 60, seed = "1")
    void noOtherAllowedPointIsNearerThanTheProjection(
            @ForAll @IntRange(min = 2, max = 12) int rows, @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        Matrix input = planted.normal(rows, 1);
        for (Constraint constraint : List.of(new Nonnegative(), new Simplex(), new Unimodal(), new HoyerSparseness())) {
            Matrix projected = prox(constraint, input, 1);
            assertEquals(0, squaredDistance(projected, prox(constraint, projected, 1)), 1e-14, constraint.id());
            for (int trial = 0; trial < 30; trial++) {
                Matrix nearby = projected.copy();
                nearby.add(Math.pow(0.8, trial), planted.normal(rows, 1));
                assertTrue(
                        squaredDistance(input, projected) <= squaredDistance(input, prox(constraint, nearby, 1)) + 1e-8,
                        constraint.id());
            }
        }
    }

    @Property(tries = 60, seed = "2")
    void smoothingSolvesItsNormalEquations(
            @ForAll @IntRange(min = 1, max = 12) int rows,
            @ForAll @IntRange(min = 1, max = 2) int order,
            @ForAll long seed) {
        Matrix input = Planted.seed(seed).normal(rows, 2);
        Matrix differences = Matrix.identity(rows);
        for (int k = 0; k < order && differences.rows() > 0; k++) {
            Matrix next = differences.rowRange(1, differences.rows());
            next.add(-1, differences.rowRange(0, differences.rows() - 1));
            differences = next;
        }
        Matrix system = Matrix.identity(rows);
        system.add(0.7 * 3, Products.gram(differences));
        assertArrayEquals(
                input.data(),
                Matrices.multiply(system, prox(new SmoothPenalty(), input, 0.7, "strength=3", "order=" + order))
                        .data(),
                1e-11);
    }

    @Test
    void knownProjections() {
        assertArrayEquals(
                new double[] {1, 2.5, 2.5, 5, 0},
                prox(new Unimodal(), Matrix.wrap(5, 1, new double[] {1, 3, 2, 5, 0}), 1)
                        .data(),
                1e-15);
        assertArrayEquals(
                new double[] {0.75, 0.25, 0},
                prox(new Simplex(), Matrix.wrap(1, 3, new double[] {1, 0.5, -2}), 1, "over=rows")
                        .data(),
                1e-15);
        assertArrayEquals(
                new double[] {0.5, 0, -1.5},
                prox(new L1Penalty(), Matrix.wrap(3, 1, new double[] {1, 0.2, -2}), 2, "strength=0.25")
                        .data(),
                1e-15);
        Matrix flat = prox(new HoyerSparseness(), Matrix.wrap(4, 1, new double[] {1, 1, 1, 1}), 1, "sparseness=0.5");
        assertEquals(1.5, Arrays.stream(flat.data()).sum() / flat.columnNorms()[0], 1e-5);
    }
}
