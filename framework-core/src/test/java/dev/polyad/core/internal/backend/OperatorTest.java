package dev.polyad.core.internal.backend;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.core.internal.dense.TallProducts;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.VectorCode;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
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
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorTest {
    private static final int[] AWKWARD = {1, 1, 2, 3, 5, 7, 8, 9, 17, 31, 33, 67};

    /** Claims three threads, so that work is split, and runs the tasks backwards. */
    static final Parallel THREE = new Parallel() {
        @Override
        public int threads() {
            return 3;
        }

        @Override
        public void forEach(int count, IntConsumer task) {
            for (int i = count - 1; i >= 0; i--) {
                task.accept(i);
            }
        }
    };

    private static int[] sizes(int order, Random random) {
        while (true) {
            int[] sizes =
                    random.ints(order, 0, AWKWARD.length).map(i -> AWKWARD[i]).toArray();
            if (Shape.of(sizes).cells() < 6000) {
                return sizes;
            }
        }
    }

    /** The same values in small storage blocks, as a tensor past 2^31 cells has them in large ones. */
    static DenseTensor inBlocks(DenseTensor tensor, int length) {
        double[] values = tensor.toArray();
        return DenseTensor.wrapBlocks(
                tensor.shape(),
                IntStream.range(0, (values.length + length - 1) / length)
                        .mapToObj(
                                b -> Arrays.copyOfRange(values, b * length, Math.min(values.length, (b + 1) * length)))
                        .toList());
    }

    private static List<TensorOperator> operators(DenseTensor tensor) {
        Kernel vector = VectorCode.orSkip();
        SparseBackend sparse = new SparseBackend();
        return List.of(
                LocalBackend.open(Dataset.of(tensor), vector, THREE),
                LocalBackend.open(Dataset.of(tensor), Kernels.scalar(), Parallel.sequential()),
                LocalBackend.open(Dataset.of(inBlocks(tensor, 64)), vector, THREE),
                sparse.open(Dataset.of(tensor), Parameters.of(sparse, Map.of()), THREE));
    }

    private static void assertMttkrp(DenseTensor expected, TensorOperator operator, int mode, Matrix[] factors) {
        Matrix result = Matrix.zeros(factors[mode].rows(), factors[mode].columns());
        Arrays.fill(result.data(), 7);
        operator.mttkrp(mode, factors, result);
        assertArrayEquals(Reference.mttkrp(expected, mode, factors).data(), result.data(), 1e-8);
    }

    @Property(tries = 60, seed = "2")
    void vectorScalarSparseAndNaiveAgreeAsFactorsChange(
            @ForAll @IntRange(min = 2, max = 6) int order,
            @ForAll @IntRange(min = 1, max = 35) int rank,
            @ForAll long seed) {
        Random random = new Random(seed);
        Planted planted = Planted.seed(seed);
        int[] sizes = sizes(order, random);
        DenseTensor tensor = planted.tensor(sizes);
        for (TensorOperator operator : operators(tensor)) {
            Matrix[] factors = planted.cp(rank, sizes).factorsWithWeightsIn(0);
            for (int call = 0; call < order + 3; call++) {
                assertMttkrp(tensor, operator, call < order ? call : random.nextInt(order), factors);
                Matrix changed = factors[call < order ? call : random.nextInt(order)];
                changed.data()[random.nextInt(changed.data().length)] += 1;
            }
            double error = Math.sqrt(operator.squaredResidual(factors) / operator.squaredNorm());
            assertEquals(Reference.relativeError(tensor, CpModel.of(factors)), error, 1e-10 * error);
        }
    }

    @ParameterizedTest
    @CsvSource({"130,50,61", "3,2,40000", "20000,9,2", "5,30000,3", "1,700,700", "700,1,700", "9,61,99", "30,19,203"})
    void largeEnoughToBeSplitAmongThreads(int first, int second, int third) {
        Planted planted = Planted.seed(3);
        DenseTensor tensor = planted.tensor(first, second, third);
        Matrix[] factors = planted.cp(9, first, second, third).factorsWithWeightsIn(0);
        double expected = Reference.relativeError(tensor, CpModel.of(factors));
        List<Matrix> products = IntStream.range(0, 3)
                .mapToObj(mode -> Reference.mttkrp(tensor, mode, factors))
                .toList();
        for (TensorOperator operator : operators(tensor)) {
            for (int mode = 0; mode < 3; mode++) {
                Matrix result = factors[mode].copy();
                operator.mttkrp(mode, factors, result);
                assertArrayEquals(products.get(mode).data(), result.data(), 1e-8);
            }
            assertEquals(expected, Math.sqrt(operator.squaredResidual(factors) / operator.squaredNorm()), 1e-9);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1", "7,3", "61,9", "4001,33"})
    void tallProductsMatchThePlainOnes(int rows, int columns) {
        Planted planted = Planted.seed(8);
        Matrix a = planted.normal(rows, columns);
        Matrix first = planted.normal(columns, columns);
        Matrix second = planted.normal(columns, columns);
        Matrix expected = Matrices.multiply(Matrices.multiply(a, first), second);
        assertArrayEquals(
                Matrices.multiply(a.transpose(), a).data(),
                TallProducts.gram(a, Kernels.best(), THREE).data(),
                1e-9);
        TallProducts.multiply(a, List.of(first, second), a, Kernels.best(), THREE);
        assertArrayEquals(expected.data(), a.data(), 1e-9);
    }

    @Test
    void theRotatingTreeFollowsSweepsAndJumps() {
        Planted planted = Planted.seed(7);
        DenseTensor tensor = planted.tensor(171, 149, 167);
        Matrix[] factors = planted.cp(2, 171, 149, 167).factorsWithWeightsIn(0);
        List<TensorOperator> operators = operators(tensor);
        for (int call = 0; call < 15; call++) {
            int mode = call % 3;
            Matrix expected = factors[mode].copy();
            operators.get(3).mttkrp(mode, factors, expected);
            for (TensorOperator operator : operators.subList(0, 3)) {
                Matrix result = factors[mode].copy();
                operator.mttkrp(mode, factors, result);
                assertArrayEquals(expected.data(), result.data(), 1e-8, "call " + call);
            }
            factors[mode] = planted.normal(factors[mode].rows(), 2);
            factors[call == 10 ? 0 : mode].data()[0] += 1;
        }
    }

    @Property(tries = 40, seed = "4")
    void modeProductsMatchThePlainAlgebra(@ForAll @IntRange(min = 2, max = 5) int order, @ForAll long seed) {
        Random random = new Random(seed);
        Planted planted = Planted.seed(seed);
        DenseTensor tensor = planted.tensor(sizes(order, random));
        Matrix[] factors = new Matrix[order];
        DenseTensor expected = tensor;
        for (int mode = 0; mode < order; mode++) {
            Matrix factor = planted.normal(tensor.shape().size(mode), 1 + random.nextInt(4));
            DenseTensor other = Products.project(tensor, mode, factor, THREE);
            assertArrayEquals(
                    Matrices.multiply(
                                    Tensors.unfold(tensor, mode),
                                    Tensors.unfold(other, mode).transpose())
                            .data(),
                    Products.unfoldingProduct(inBlocks(tensor, 32), other, mode, THREE)
                            .data(),
                    1e-8);
            if (random.nextBoolean()) {
                factors[mode] = factor;
                expected = Tensors.modeProduct(expected, mode, factor.transpose());
            }
        }
        for (TensorOperator operator : operators(tensor)) {
            assertArrayEquals(expected.toArray(), operator.project(factors).toArray(), 1e-8);
        }
    }

    @Test
    void aTinyResidualIsResolved() {
        Planted planted = Planted.seed(6);
        CpModel model = planted.cp(3, 8, 9, 10);
        DenseTensor tensor = planted.noisy(model.reconstruct(), 1e-11);
        for (TensorOperator operator : operators(tensor)) {
            double error = Math.sqrt(operator.squaredResidual(model.factorsWithWeightsIn(0)) / operator.squaredNorm());
            assertEquals(Reference.relativeError(tensor, model), error, 1e-14);
        }
    }
}
