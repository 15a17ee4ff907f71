package dev.polyad.spark.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.spark.SparkTensors;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.function.Executable;

/** The driver program of {@link SparkIT}, on two executor processes. A case that fails ends it with its assertion. */
public final class ClusterCases {
    private static final int SWEEPS = 4;

    private final Polyad polyad;
    private final SparkSession spark;
    private final Path folder;
    private final Planted planted = Planted.seed(5);

    private ClusterCases(Polyad polyad, SparkSession spark, Path folder) {
        this.polyad = polyad;
        this.spark = spark;
        this.folder = folder;
    }

    public static void main(String[] arguments) throws IOException {
        try (Polyad polyad = Polyad.load();
                SparkSession spark = SparkSession.builder().getOrCreate()) {
            ClusterCases cases = new ClusterCases(polyad, spark, Path.of(arguments[0]));
            cases.filesOfEachOrder();
            cases.gapsAndWeightsInTheDriver();
            cases.table();
            cases.longMode();
            cases.compression();
            cases.badInput();
            cases.killedExecutor();
            assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty(), "each fit frees its blocks");
            System.out.println("All cases passed.");
        }
    }

    private FitRequest<CpModel> request(Shape shape) {
        return Cp.rank(3)
                .solver("als")
                .startFrom(planted.nonnegativeCp(3, shape.sizes()))
                .tolerance(0)
                .maxIterations(SWEEPS);
    }

    private Dataset noisy(int... sizes) {
        return Dataset.of(planted.noisy(planted.cp(3, sizes).reconstruct(), 0.1));
    }

    private Dataset onDisk(Dataset data) {
        Path file = folder.resolve(data.shape() + ".npy");
        polyad.write(data, file);
        return SparkTensors.npy(spark, file.toUri().toString());
    }

    private Findings assertLocalModel(Dataset local, Dataset remote, FitRequest<CpModel> request, int blocks) {
        FitResult<CpModel> expected = polyad.fit(local, request.onProgress(progress -> {}));
        FitResult<CpModel> actual = polyad.fit(remote, request.backend("spark:blocks=" + blocks));
        assertEquals(blocks, actual.findings().metric("sparkBlocks"));
        assertEquals(expected.relativeError(), actual.relativeError(), 1e-10);
        assertArrayEquals(
                expected.model().weights(),
                actual.model().weights(),
                1e-8 * expected.model().weights()[0]);
        for (int mode = 0; mode < local.shape().order(); mode++) {
            assertArrayEquals(
                    expected.model().factor(mode).data(),
                    actual.model().factor(mode).data(),
                    1e-8);
        }
        return actual.findings();
    }

    private void filesOfEachOrder() {
        for (int[] sizes : new int[][] {{23, 19, 17}, {11, 9, 10, 7}, {7, 5, 6, 8, 5}}) {
            Dataset data = noisy(sizes);
            Findings findings = assertLocalModel(data, onDisk(data), request(data.shape()), 7 - sizes.length);
            assertEquals(0, findings.metric("sparkBlocksRebuilt"));
            assertLocalModel(data, onDisk(data), request(data.shape()).nonnegative(), 2);
        }
    }

    private void gapsAndWeightsInTheDriver() {
        Dataset data = Dataset.of(planted.withMissing(noisy(9, 8, 7).tensor().toDense(), 0.1))
                .withWeights(planted.tensor(9, 8, 7).map(Math::abs));
        assertLocalModel(data, data, request(data.shape()).maxIterations(2), 2);
    }

    /** The long factor alone is larger than the limit on a job's results, and so are 20 terms of the projection, which take two levels. */
    private void longMode() {
        Dataset data = noisy(100_000, 3, 3);
        assertLocalModel(data, onDisk(data), request(data.shape()).maxIterations(1), 2);
        Dataset tall = noisy(4000, 200);
        Matrix[] factors = {planted.normal(4000, 60), null};
        Backend backend = polyad.registry().require(Backend.class, "", "spark");
        try (TensorOperator operator =
                backend.open(onDisk(tall), Parameters.of(backend, Map.of("blocks", "20")), Parallel.sequential())) {
            assertArrayEquals(
                    Products.project(tall.tensor().toDense(), 0, factors[0], Parallel.sequential())
                            .toArray(),
                    operator.project(factors).toArray(),
                    1e-7);
        }
    }

    private void compression() {
        Dataset data = Dataset.of(planted.withMissing(noisy(60, 55, 50).tensor().toDense(), 0.05));
        FitResult<CpModel> remote = polyad.fit(onDisk(data), Cp.rank(3).backend("spark:blocks=2"));
        assertTrue(
                remote.findings().notes().stream().anyMatch(note -> note.contains("6x6x6 core")),
                remote.findings().notes().toString());
        assertEquals(polyad.fit(data, Cp.rank(3)).relativeError(), remote.relativeError(), 1e-7);
    }

    /** Every entry comes as two halves, and one corner of the tensor, a whole block, is empty. */
    private void table() {
        DenseTensor tensor = planted.tensor(12, 10, 4).map(value -> value > 0.3 ? value : 0);
        List<Row> rows = new ArrayList<>();
        for (long cell = 0; cell < tensor.shape().cells(); cell++) {
            int[] at = tensor.shape().index(cell);
            if (at[0] < 6 && at[1] < 5) {
                tensor.setFlat(cell, 0);
            } else if (tensor.getFlat(cell) != 0) {
                rows.addAll(Collections.nCopies(2, RowFactory.create(at[0], at[1], at[2], tensor.getFlat(cell) / 2)));
            }
        }
        var table = frame(rows);
        Dataset data = SparkTensors.coordinates(table, List.of("user", "item", "day"), "count");
        assertArrayEquals(tensor.toArray(), data.tensor().toDense().toArray());
        assertLocalModel(Dataset.of(tensor), data, request(tensor.shape()), 4);
    }

    private org.apache.spark.sql.Dataset<Row> frame(List<Row> rows) {
        return spark.createDataFrame(rows, StructType.fromDDL("user int, item int, day int, count double"));
    }

    private static void assertRefused(String cause, Executable action) {
        String message = assertThrows(InvalidInputException.class, action).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private void badInput() {
        DenseTensor infinite = planted.tensor(4, 5, 6);
        infinite.set(new int[] {3, 4, 5}, Double.POSITIVE_INFINITY);
        assertRefused("[3, 4, 5] is infinite", () -> polyad.fit(onDisk(Dataset.of(infinite)), Cp.rank(2)));
        assertRefused("no such file", () -> SparkTensors.npy(spark, "absent.npy"));
        var table = frame(List.of(RowFactory.create(1, -1, 2, Double.NaN)));
        assertRefused("no column 'week'", () -> SparkTensors.coordinates(table, List.of("user", "week"), "count"));
        assertRefused("'item' is not an index", () -> SparkTensors.coordinates(table, List.of("user", "item"), "day"));
        assertRefused("not a finite number", () -> SparkTensors.coordinates(table, List.of("user", "day"), "count"));
        assertRefused(
                "cannot hold", () -> SparkTensors.coordinates(table, List.of("user", "day"), "item", Shape.of(2, 2)));
    }

    private void killedExecutor() {
        List<ProcessHandle> executors = ProcessHandle.current().children().toList();
        assertEquals(2, executors.size());
        Dataset data = noisy(15, 14, 13);
        FitRequest<CpModel> request = request(data.shape()).nonnegative().onProgress(progress -> {
            if (progress.iteration() == 2) {
                executors.get(0).destroyForcibly();
                executors.get(0).onExit().join();
            }
        });
        Findings findings = assertLocalModel(data, onDisk(data), request, 4);
        assertTrue(findings.metric("sparkBlocksRebuilt") > 0);
    }
}
