package dev.polyad.grid.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class EqualityTest {
    private final Polyad polyad = Polyad.load();
    private final Processes processes = new Processes();
    private List<Processes.Worker> workers;

    @BeforeAll
    void start() throws IOException {
        workers = processes.workers(8, "64m");
    }

    @AfterAll
    void stop() {
        processes.close();
    }

    private String grid(int count) {
        return "grid:timeout=60,workers=" + Processes.addresses(workers.subList(0, count));
    }

    private FitResult<CpModel> assertSameOnGrid(Problem problem, int count) {
        FitResult<CpModel> result = problem.fit(polyad, grid(count));
        assertEquals(count, result.findings().metric("gridWorkers"));
        problem.assertIsLocalModel(polyad, result.model());
        return result;
    }

    static Stream<Arguments> grids() {
        return IntStream.rangeClosed(1, 8)
                .boxed()
                .flatMap(count ->
                        Stream.of("23x19x17", "11x9x10x7", "7x5x6x8x5").map(sizes -> Arguments.of(count, sizes)));
    }

    @ParameterizedTest
    @MethodSource("grids")
    void everyGridGivesTheLocalModel(int count, String sizes) {
        Problem problem = Problem.of(Rank.parse(sizes).terms()[0]);
        assertSameOnGrid(problem, count);
        assertSameOnGrid(problem.with(FitRequest::nonnegative), count);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rals", "lm", "als-lm", "auto"})
    void otherSolversRunUnchanged(String solver) {
        assertSameOnGrid(Problem.of(13, 11, 9).with(fit -> fit.solver(solver).maxIterations(6)), 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nonnegative:method=hals", "nonnegative:method=nesterov", "unimodal", "l1"})
    void soDoOtherConstraints(String constraint) {
        assertSameOnGrid(Problem.of(13, 11, 9).with(fit -> fit.constrain(1, constraint)), 6);
    }

    @Test
    void aLineSearchMayMoveTheFactorsBetweenSweeps() {
        assertSameOnGrid(Problem.of(13, 11, 9).with(fit -> fit.step("backtracking")), 4);
    }

    @Test
    void missingCellsAreLeftOut() {
        Problem complete = Problem.of(13, 11, 9);
        Dataset data =
                Dataset.of(Planted.seed(1).withMissing(complete.data().tensor().toDense(), 0.2));
        assertSameOnGrid(new Problem(data, complete.request()), 4);
    }

    @Test
    void theDefaultSolverRunsAllItsStartsOnTheWorkers() {
        Dataset data = Problem.of(13, 11, 9).data();
        FitRequest<CpModel> request = Cp.rank(3).starts(2).maxIterations(10);
        assertEquals(
                polyad.fit(data, request).relativeError(),
                polyad.fit(data, request.backend(grid(2))).relativeError(),
                1e-7);
    }

    @ParameterizedTest
    @CsvSource({"0,false,false", "0,true,false", "0.1,false,false", "0.1,true,true"})
    void theDefaultSolverCompressesAndFindsTheLocalModel(double missing, boolean nonnegative, boolean weighted) {
        Planted planted = Planted.seed(2);
        Dataset data = Dataset.of(planted.withMissing(
                planted.noisy(planted.nonnegativeCp(3, 60, 55, 50).reconstruct(), 0.05), missing));
        data = weighted ? data.withWeights(planted.tensor(60, 55, 50).map(x -> 1 + x * x)) : data;
        FitRequest<CpModel> request = nonnegative ? Cp.rank(3).nonnegative() : Cp.rank(3);
        FitResult<CpModel> local = polyad.fit(data, request);
        FitResult<CpModel> remote = polyad.fit(data, request.backend(grid(4)));
        assertTrue(
                remote.findings().notes().stream().anyMatch(note -> note.contains("6x6x6 core")),
                remote.findings().notes().toString());
        assertEquals(1, remote.relativeError() / local.relativeError(), 1e-6);
        assertEquals(1, polyad.compare("cp", local.model(), remote.model()).metric("match"), 1e-5);
    }

    @Test
    void gapsAreFilledFromATuckerModelWhereTheBlocksAre() {
        Planted planted = Planted.seed(3);
        Backend backend = polyad.registry().require(Backend.class, "", "grid");
        DenseTensor tensor = planted.tensor(8, 7, 6);
        TuckerModel model = TuckerModel.of(
                planted.tensor(2, 3, 2), planted.normal(8, 2), planted.normal(7, 3), planted.normal(6, 2));
        DenseTensor filled = tensor.copy();
        for (int[] cell : new int[][] {{7, 0, 1}, {6, 1, 5}}) {
            tensor.set(cell, Double.NaN);
            filled.set(cell, model.valueAt(cell));
        }
        Matrix[] factors = {planted.normal(8, 3), null, planted.normal(6, 4)};
        try (TensorOperator grid = backend.open(
                Dataset.of(tensor), Parameters.of(backend, Choice.parse(grid(4)).values()), Parallel.sequential())) {
            assertArrayEquals(
                    Tensors.modeProduct(
                                    Tensors.modeProduct(filled, 0, factors[0].transpose()), 2, factors[2].transpose())
                            .toArray(),
                    ((TuckerProducts) grid).projectFilled(factors, model).toArray(),
                    1e-10);
            assertEquals(
                    Reference.relativeError(filled, model) * Tensors.norm(filled),
                    Math.sqrt(((TuckerProducts) grid).squaredResidual(model)),
                    1e-10);
        }
    }

    @Test
    void aSecondRunGivesTheSameBits() {
        Problem problem = Problem.of(23, 19, 17);
        assertArrayEquals(
                problem.fit(polyad, grid(7)).model().factor(1).data(),
                problem.fit(polyad, grid(7)).model().factor(1).data());
    }
}
