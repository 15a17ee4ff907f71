package dev.polyad.core.internal.backend;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.VectorCode;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GapsTest {
    private static final int[] SIZES = {1, 2, 3, 5, 9, 13, 33, 70};

    private record Problem(Dataset data, DenseTensor complete, DenseTensor weights, Matrix[] factors) {
        static Problem of(GapKind kind, int[] sizes, int mode, int rank, long seed) {
            Planted planted = Planted.seed(seed);
            DenseTensor complete = planted.tensor(sizes);
            DenseTensor weights = kind.weights(complete.shape(), mode, new Random(seed));
            return new Problem(
                    kind.data(complete, weights),
                    complete,
                    weights,
                    planted.cp(rank, sizes).factorsWithWeightsIn(0));
        }

        static Problem drawn(GapKind kind, int order, int rank, long seed) {
            Random random = new Random(seed);
            int mode = random.nextInt(order);
            while (true) {
                int[] sizes =
                        random.ints(order, 0, SIZES.length).map(i -> SIZES[i]).toArray();
                sizes[mode] = 20 + random.nextInt(20);
                if (Shape.of(sizes).cells() < 9000) {
                    return of(kind, sizes, mode, rank, seed);
                }
            }
        }

        List<TensorOperator> operators() {
            Dataset inBlocks =
                    data.withTensor(OperatorTest.inBlocks(data.tensor().toDense(), 64));
            return List.of(
                    LocalBackend.open(data, VectorCode.orSkip(), OperatorTest.THREE),
                    LocalBackend.open(
                            data.weights()
                                    .map(w -> inBlocks.withWeights(OperatorTest.inBlocks(w, 32)))
                                    .orElse(inBlocks),
                            Kernels.scalar(),
                            Parallel.sequential()));
        }

        /** Each row's Gram matrix, cell by cell. */
        Matrix[] grams(int mode) {
            int rank = factors[0].columns();
            Matrix[] grams = new Matrix[factors[mode].rows()];
            Arrays.setAll(grams, i -> Matrix.zeros(rank, rank));
            for (long cell = 0; cell < weights.shape().cells(); cell++) {
                int[] index = weights.shape().index(cell);
                Matrix row = Matrix.zeros(1, rank);
                Arrays.fill(row.data(), 1);
                for (int other = 0; other < index.length; other++) {
                    if (other != mode) {
                        row.scaleColumns(factors[other].row(index[other]));
                    }
                }
                grams[index[mode]].add(weights.getFlat(cell), Matrices.multiply(row.transpose(), row));
            }
            return grams;
        }

        void check() {
            double[] before = data.tensor().toDense().toArray();
            double[] weightsBefore = data.weights().orElse(weights).toArray();
            List<TensorOperator> operators = operators();
            DenseTensor weighted = Tensors.hadamard(weights, complete);
            for (int mode = 0; mode < factors.length; mode++) {
                Matrix[] grams = grams(mode);
                Matrix product = Reference.mttkrp(weighted, mode, factors);
                for (TensorOperator operator : operators) {
                    NormalEquations problem =
                            new CpObjective(operator, OperatorTest.THREE).normalEquations(mode, factors);
                    assertClose(product.data(), problem.rightHandSide().data());
                    for (int i = 0; i < grams.length; i++) {
                        assertClose(grams[i].data(), problem.gram(i).data());
                    }
                }
            }
            for (TensorOperator operator : operators) {
                checkSums(operator, weighted);
                checkCurvature((WeightOperator) operator.weights().orElseThrow());
            }
            assertArrayEquals(before, data.tensor().toDense().toArray());
            assertArrayEquals(weightsBefore, data.weights().orElse(weights).toArray());
        }

        private void checkSums(TensorOperator operator, DenseTensor weighted) {
            DenseTensor model = CpModel.of(factors).reconstruct();
            double norm = Tensors.inner(weighted, complete);
            double residual =
                    norm - 2 * Tensors.inner(weighted, model) + Tensors.inner(Tensors.hadamard(weights, model), model);
            assertEquals(norm, operator.squaredNorm(), 1e-11 * norm);
            assertEquals(residual, operator.squaredResidual(factors), 1e-10 * residual);
            assertEquals(
                    Tensors.inner(weights, weights),
                    operator.weights().orElseThrow().squaredNorm(),
                    1e-7);
            for (int mode = 0; mode < factors.length; mode++) {
                Matrix[] one = new Matrix[factors.length];
                one[mode] = factors[mode];
                assertClose(
                        Tensors.modeProduct(weighted, mode, one[mode].transpose())
                                .toArray(),
                        operator.project(one).toArray());
            }
        }

        /** JᵀWJ v is the MTTKRP of W times the model's change along v. */
        private void checkCurvature(WeightOperator operator) {
            Planted planted = Planted.seed(1);
            Matrix[] direction = new Matrix[factors.length];
            Matrix[] result = new Matrix[factors.length];
            Matrix change = Matrix.zeros(1, (int) weights.shape().cells());
            for (int mode = 0; mode < factors.length; mode++) {
                direction[mode] = planted.normal(factors[mode].rows(), factors[mode].columns());
                result[mode] = Matrix.zeros(factors[mode].rows(), factors[mode].columns());
                Matrix[] moved = factors.clone();
                moved[mode] = direction[mode];
                change.add(
                        1,
                        Matrix.wrap(
                                1,
                                change.columns(),
                                CpModel.of(moved).reconstruct().toArray()));
            }
            operator.curvature(factors).addProduct(direction, result);
            DenseTensor weighted = Tensors.hadamard(weights, DenseTensor.wrap(weights.shape(), change.data()));
            for (int mode = 0; mode < factors.length; mode++) {
                assertClose(Reference.mttkrp(weighted, mode, factors).data(), result[mode].data());
            }
        }
    }

    private static void assertClose(double[] expected, double[] actual) {
        assertArrayEquals(
                expected,
                actual,
                1e-10 * Arrays.stream(expected).map(Math::abs).max().orElseThrow() + 1e-300);
    }

    @Property(tries = 250, seed = "14")
    void everyPathGivesThePlainProductsAndLeavesTheDataAlone(
            @ForAll GapKind kind,
            @ForAll @IntRange(min = 2, max = 5) int order,
            @ForAll @IntRange(min = 1, max = 9) int rank,
            @ForAll long seed) {
        Problem problem = Problem.drawn(kind, order, rank, seed);
        Assume.that(Arrays.stream(problem.weights.toArray()).anyMatch(weight -> weight != 1));
        problem.check();
    }

    @ParameterizedTest
    @CsvSource({
        "ONE_CELL, ones less gaps",
        "SCATTERED, ones less gaps",
        "HALF, dense",
        "NEARLY_ALL, list",
        "SHARED, 1 patterns",
        "SHARED_MOSTLY_MISSING, 1 patterns",
        "THREE_PATTERNS, 3 patterns",
        "SHARED_WITH_EXCEPTIONS, 1 patterns less gaps",
        "ZERO_WEIGHTS, dense",
        "WEIGHTS, dense",
        "FEW_WEIGHTED, list",
        "SHARED_WEIGHTS, 1 patterns",
        "SHARED_WEIGHTS_WITH_GAPS, 1 patterns less gaps"
    })
    void eachKindTakesItsOwnPathAlongAnyMode(GapKind kind, String path) {
        for (int mode = 0; mode < 3; mode++) {
            int[] sizes = {31, 23, 70};
            sizes[mode] = 67;
            Problem problem = Problem.of(kind, sizes, mode, 4, mode);
            assertEquals(
                    path, problem.operators().get(0).weights().orElseThrow().toString(), "mode " + mode);
            problem.check();
        }
    }

    @Test
    void aWhollyMissingSliceGivesExactZeros() {
        Problem problem = Problem.of(GapKind.EMPTY_SLICE, new int[] {30, 20, 25}, 1, 3, 5);
        NormalEquations equations =
                new CpObjective(problem.operators().get(0), OperatorTest.THREE).normalEquations(1, problem.factors);
        assertArrayEquals(new double[9], equations.gram(1).data());
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED", "SHARED_WEIGHTS"})
    void aCoreWithSharedGapsActsAsTheTensorThatItExpandsTo(GapKind kind) {
        Problem small = Problem.of(kind, new int[] {7, 5, 9}, 1, 3, 8);
        Matrix basis = Factorizations.orthonormalize(Planted.seed(2).normal(14, 5));
        DenseTensor weights = Tensors.select(small.weights, 1, new int[14]);
        DenseTensor complete = Tensors.modeProduct(small.complete, 1, basis);
        Problem whole = new Problem(
                small.data, complete, weights, Planted.seed(3).cp(3, 7, 14, 9).factorsWithWeightsIn(0));
        TensorOperator operator = new CompressedOperator(
                new CompressedTensor(small.data, new Bases(Map.of(1, basis))), OperatorTest.THREE);
        whole.checkSums(operator, Tensors.hadamard(weights, complete));
        whole.checkCurvature((WeightOperator) operator.weights().orElseThrow());
        for (int mode = 0; mode < 3; mode++) {
            NormalEquations problem =
                    new CpObjective(operator, OperatorTest.THREE).normalEquations(mode, whole.factors);
            assertClose(
                    Reference.mttkrp(Tensors.hadamard(weights, complete), mode, whole.factors)
                            .data(),
                    problem.rightHandSide().data());
            assertClose(whole.grams(mode)[4].data(), problem.gram(4).data());
        }
    }

    @Test
    void aComponentThatLiesInTheGapsKeepsItsDigits() {
        Problem problem = Problem.of(GapKind.ONE_CELL, new int[] {20, 9, 30}, 0, 3, 5);
        long gap = 0;
        while (problem.weights.getFlat(gap) != 0) {
            gap++;
        }
        int[] index = problem.weights.shape().index(gap);
        problem.factors[1].set(index[1], 0, 1e6);
        problem.factors[2].set(index[2], 0, 1e6);
        NormalEquations equations =
                new CpObjective(problem.operators().get(0), OperatorTest.THREE).normalEquations(0, problem.factors);
        assertClose(problem.grams(0)[index[0]].data(), equations.gram(index[0]).data());
    }

    @Test
    void manyColumnsGoThroughTheTreeInBlocks() {
        Problem wide = Problem.of(GapKind.WEIGHTS, new int[] {70_000, 2}, 0, 67, 6);
        Matrix result = wide.factors[1].copy();
        wide.operators().get(0).weights().orElseThrow().mttkrp(1, wide.factors, result);
        assertClose(Reference.mttkrp(wide.weights, 1, wide.factors).data(), result.data());
    }

    @Property(tries = 80, seed = "15")
    void aFilledTensorActsAsTheOneThatIsStored(
            @ForAll GapKind kind, @ForAll @IntRange(min = 2, max = 5) int order, @ForAll long seed) {
        Problem problem = Problem.drawn(kind, order, 3, seed);
        Planted planted = Planted.seed(seed + 1);
        int[] twos = new int[order];
        Arrays.fill(twos, 2);
        CpModel cp = CpModel.of(new double[] {2, -1, 0.5}, problem.factors);
        TuckerModel tucker = TuckerModel.of(
                planted.tensor(twos), planted.cp(2, cp.shape().sizes()).factorsWithWeightsIn(0));
        DenseTensor expected = cp.reconstruct();
        DenseTensor other = tucker.reconstruct();
        double residual = 0;
        for (long cell = 0; cell < cp.shape().cells(); cell++) {
            double guess = expected.getFlat(cell) + other.getFlat(cell);
            double gap = problem.complete.getFlat(cell) - guess;
            residual += problem.weights.getFlat(cell) * gap * gap;
            expected.setFlat(cell, guess + Math.min(1, problem.weights.getFlat(cell)) * gap);
        }
        FilledTensor filled = FilledTensor.of(problem.data, OperatorTest.THREE)
                .blendedBelow(1)
                .filledFrom(cp, tucker);
        assertEquals(residual, filled.squaredResidual(), 1e-10 * residual);
        assertClose(expected.toArray(), filled.toDense().toArray());
        for (int mode = 0; mode < order; mode++) {
            DenseTensor projected = Tensors.modeProduct(expected, mode, problem.factors[mode].transpose());
            assertClose(
                    projected.toArray(),
                    filled.project(mode, problem.factors[mode]).toArray());
            assertClose(
                    Matrices.multiply(
                                    Tensors.unfold(expected, mode),
                                    Tensors.unfold(projected, mode).transpose())
                            .data(),
                    filled.unfoldingProduct(projected, mode).data());
        }
    }
}
