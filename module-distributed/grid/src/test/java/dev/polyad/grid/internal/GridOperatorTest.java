package dev.polyad.grid.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GridOperatorTest {
    private final Workers workers = new Workers();
    private final Planted planted = Planted.seed(3);

    @AfterEach
    void stop() {
        workers.close();
    }

    private Matrix[] factors(int rank, Shape shape) {
        return planted.cp(rank, shape.sizes()).factorsWithWeightsIn(0);
    }

    private static double[] mttkrp(TensorOperator operator, int mode, Matrix[] factors) {
        Matrix result = factors[mode].copy();
        operator.mttkrp(mode, factors, result);
        return result.data();
    }

    /** The second shape leaves some shares of rows empty; the last needs several frames per factor and per block. */
    @ParameterizedTest
    @CsvSource({"7x9x11,6", "2x2x30x3,5", "5x4,4", "40000x3x5,2", "7x9x11,20"})
    void contractionsAgreeWithPlainLoops(String sizes, int count) throws IOException {
        DenseTensor tensor = planted.tensor(Rank.parse(sizes).terms()[0]);
        Matrix[] factors = factors(3, tensor.shape());
        try (TensorOperator grid = Workers.open(Dataset.of(tensor), "grid:workers=" + workers.start(count))) {
            assertEquals(Tensors.norm(tensor), Math.sqrt(grid.squaredNorm()), 1e-9);
            for (int mode = 0; mode < factors.length; mode++) {
                assertArrayEquals(Reference.mttkrp(tensor, mode, factors).data(), mttkrp(grid, mode, factors), 1e-9);
                factors[mode].scale(-0.5);
            }
            assertEquals(
                    Reference.relativeError(tensor, CpModel.of(factors)),
                    Math.sqrt(grid.squaredResidual(factors) / grid.squaredNorm()),
                    1e-12);
            Matrix[] onlyLast = new Matrix[factors.length];
            int last = factors.length - 1;
            onlyLast[last] = factors[last];
            assertArrayEquals(
                    Tensors.modeProduct(tensor, last, factors[last].transpose()).toArray(),
                    grid.project(onlyLast).toArray(),
                    1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGapInOneBlockAndCellWeightsCountAsTheyDoLocally(boolean weighted) throws IOException {
        DenseTensor tensor = planted.tensor(8, 7, 6);
        tensor.set(new int[] {7, 0, 1}, Double.NaN);
        Dataset data = weighted
                ? Dataset.of(tensor).withWeights(planted.tensor(8, 7, 6).map(Math::abs))
                : Dataset.of(tensor);
        Matrix[] factors = factors(2, tensor.shape());
        Matrix[] pairs = factors(3, tensor.shape());
        try (TensorOperator local = Workers.open(data, "local");
                TensorOperator grid = Workers.open(data, "grid:workers=" + workers.start(4))) {
            assertEquals(local.squaredResidual(factors), grid.squaredResidual(factors), 1e-9);
            for (int mode = 0; mode < 3; mode++) {
                assertArrayEquals(mttkrp(local, mode, factors), mttkrp(grid, mode, factors), 1e-10);
                assertArrayEquals(
                        mttkrp(local.weights().orElseThrow(), mode, pairs),
                        mttkrp(grid.weights().orElseThrow(), mode, pairs),
                        1e-10);
            }
        }
    }

    /** One corner, and so a whole block, is empty; another block takes several pieces. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aSparseTensorIsContractedAsItIsLocally(int count) throws IOException {
        Random random = new Random(1);
        int[][] indices = {
            random.ints(50_000, 0, 90).toArray(),
            random.ints(50_000, 0, 40).toArray(),
            random.ints(50_000, 0, 70).toArray()
        };
        Dataset data = Dataset.of(SparseTensor.of(
                Shape.of(200, 200, 70), indices, random.doubles(50_000).toArray()));
        Matrix[] factors = factors(3, data.shape());
        try (TensorOperator local = Workers.open(data, "sparse");
                TensorOperator grid = Workers.open(data, "grid:workers=" + workers.start(count))) {
            assertEquals(1, grid.squaredResidual(factors) / local.squaredResidual(factors), 1e-12);
            assertEquals(local.work(3), grid.work(3), 1e-6);
            for (int mode = 0; mode < 3; mode++) {
                assertArrayEquals(mttkrp(local, mode, factors), mttkrp(grid, mode, factors), 1e-10);
            }
        }
    }

    /** With twenty workers the driver calls eight, and each of those calls one or two more. */
    @Test
    void updatesPassThroughTheTreeOfCalls() throws IOException {
        DenseTensor tensor = planted.tensor(12, 11, 10);
        Matrix[] factors = factors(3, tensor.shape());
        try (TensorOperator local = Workers.open(Dataset.of(tensor), "local");
                TensorOperator grid = Workers.open(Dataset.of(tensor), "grid:workers=" + workers.start(20))) {
            for (int step = 0; step < 5; step++) {
                int mode = step % 3;
                NormalEquations problem = new CpObjective(local, Parallel.sequential()).normalEquations(mode, factors);
                Matrix expected = factors[mode].copy();
                problem.solve(expected, Parallel.sequential());
                Matrix product = expected.copy();
                assertTrue(grid.update(mode, factors, RowUpdate.plain(), product));
                assertArrayEquals(expected.data(), factors[mode].data(), 1e-9);
                assertArrayEquals(problem.rightHandSide().data(), product.data(), 1e-9);
            }
        }
    }

    /** Equation 6.7 of Kolomvakis (2019), summed over modes and processors; frame headers come on top. */
    @ParameterizedTest
    @CsvSource({"2,2x1x1", "4,2x2x1", "8,2x2x2"})
    void theBytesOfASweepFollowTheCostModel(int count, String parts) throws IOException {
        int size = 64;
        int rank = 20;
        DenseTensor tensor = planted.tensor(size, size, size);
        Matrix[] factors = factors(rank, tensor.shape());
        double words = 0;
        for (int cuts : Rank.parse(parts).terms()[0]) {
            words += 2.0 * size * rank * (count / cuts - 1) + count * rank * rank * Math.log(cuts) / Math.log(2);
        }
        try (TensorOperator grid = Workers.open(Dataset.of(tensor), "grid:workers=" + workers.start(count))) {
            Findings[] after = new Findings[2];
            for (int sweep = 0; sweep < 2; sweep++) {
                for (int mode = 0; mode < 3; mode++) {
                    assertTrue(grid.update(mode, factors, RowUpdate.plain(), null));
                }
                after[sweep] = grid.findings();
            }
            assertEquals(1, (after[1].metric("gridPeerBytes") - after[0].metric("gridPeerBytes")) / (8 * words), 0.01);
            double rowsToDriver = 8.0 * 3 * size * rank;
            assertEquals(
                    1, (after[1].metric("gridDriverBytes") - after[0].metric("gridDriverBytes")) / rowsToDriver, 0.06);
        }
    }

    @Test
    void aWorkerReadsOnlyATrueCopyOfTheFile(@TempDir Path folder) throws IOException {
        DenseTensor tensor = planted.tensor(6, 5, 4);
        Dataset data = Workers.onDisk(tensor, folder.resolve("x.npy"));
        Path stale = Files.createDirectory(folder.resolve("stale"));
        Workers.onDisk(planted.tensor(6, 5, 4), stale.resolve("x.npy"));
        String backend = "grid:workers=" + workers.start(Map.of("data", folder.toString())) + ","
                + workers.start(Map.of("data", stale.toString()));
        try (TensorOperator grid = Workers.open(data, backend)) {
            assertEquals(Tensors.norm(tensor), Math.sqrt(grid.squaredNorm()), 1e-12);
            assertTrue(grid.findings().notes().get(0).contains("1 read a file, and 1 had the block streamed"));
        }
        String refusal = assertThrows(InvalidInputException.class, () -> Workers.open(data, backend + ",file=x.npy"))
                .getMessage();
        assertTrue(refusal.contains("has no copy"), refusal);
    }

    @Test
    void anInterruptedCallerStillGetsItsAnswer() throws IOException {
        DenseTensor tensor = planted.tensor(6, 5, 4);
        try (TensorOperator grid = Workers.open(Dataset.of(tensor), "grid:workers=" + workers.start(2))) {
            Thread.currentThread().interrupt();
            assertEquals(Tensors.norm(tensor), Math.sqrt(grid.squaredNorm()), 1e-12);
        }
        assertTrue(Thread.interrupted());
    }
}
