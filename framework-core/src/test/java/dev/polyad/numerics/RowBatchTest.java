package dev.polyad.numerics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RowBatchTest {
    @Property(tries = 120, seed = "3")
    void rowsSolvedTogetherAreThoseSolvedAlone(
            @ForAll @IntRange(min = 1, max = 150) int rows,
            @ForAll @IntRange(min = 1, max = 14) int rank,
            @ForAll boolean nonnegative,
            @ForAll long seed) {
        Planted planted = Planted.seed(seed);
        double[][] grams = new double[rows][];
        Matrix sides = Matrix.zeros(rows, rank);
        for (int i = 0; i < rows; i++) {
            // Every seventh row has too few cells to determine it.
            Matrix design = planted.normal(i % 7 == 3 ? 1 : 2 * rank + 3, rank);
            grams[i] = Products.gram(design).data();
            System.arraycopy(
                    Products.transposeMultiply(design, planted.normal(design.rows(), 1))
                            .data(),
                    0,
                    sides.data(),
                    i * rank,
                    rank);
        }
        Matrix factor = planted.normal(rows, rank);
        NormalEquations problem = NormalEquations.perRow(grams, sides);
        // The second round starts with the right zeros, as a late sweep does.
        for (int round = 0; round < 2; round++) {
            Matrix start = factor.copy();
            if (nonnegative) {
                problem.solveNonnegative(factor);
            } else {
                problem.solve(factor, Parallel.sequential());
            }
            for (int i = 0; i < rows; i++) {
                double[] alone = start.row(i);
                if (nonnegative) {
                    new RowSolver(rank).solveNonnegative(grams[i], sides.row(i), alone);
                } else {
                    new RowSolver(rank).solve(grams[i], sides.row(i), alone);
                }
                assertArrayEquals(alone, factor.row(i), 1e-8, "row " + i);
            }
            sides.scale(1.01);
        }
    }
}
