package dev.polyad.cp;

import static dev.polyad.cp.Problems.assertRefused;
import static dev.polyad.cp.Problems.fit;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.Rank;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that have broken other libraries. */
class HardInputsTest {
    private static void assertExact(DenseTensor tensor, FitRequest<CpModel> request) {
        FitResult<CpModel> result = fit(tensor, request);
        assertEquals(0, Reference.relativeError(tensor, result.model()), 1e-7, result.toString());
        assertEquals(0, result.relativeError(), 1e-7);
        assertTrue(result.converged(), result.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "als", "rals", "lm"})
    void aConstantTensorAtTooHighARank(String solver) {
        DenseTensor constant = DenseTensor.zeros(Shape.of(6, 5, 4)).map(zero -> 3);
        assertExact(constant, Cp.rank(3).solver(solver));
        assertExact(constant, Cp.rank(3).solver(solver).nonnegative());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void zeroSlicesGetZeroLoadings(boolean nonnegative) {
        CpModel truth = Planted.seed(1).nonnegativeCp(3, 8, 9, 10);
        Arrays.fill(truth.factor(0).data(), 0, 6, 0);
        Arrays.fill(truth.factor(2).data(), 27, 30, 0);
        FitRequest<CpModel> request = nonnegative ? Cp.rank(3).nonnegative() : Cp.rank(3);
        assertExact(truth.reconstruct(), request);
        assertArrayEquals(
                new double[3],
                fit(truth.reconstruct(), request).model().factor(0).row(1),
                1e-9);
    }

    @ParameterizedTest
    @CsvSource({"512x3x3x512, 4", "9x1x8, 2", "1x1x7, 1", "1x1, 1", "15x40x7000, 3", "12x9, 3", "3x3x3x3x3x3, 2"})
    void awkwardShapes(String shape, int rank) {
        assertExact(Planted.seed(2).cp(rank, Rank.parse(shape).terms()[0]).reconstruct(), Cp.rank(rank));
    }

    @Test
    void integerData() {
        Matrix[] factors = Planted.seed(3).cp(2, 6, 7, 8).factorsWithWeightsIn(0);
        for (Matrix factor : factors) {
            Arrays.setAll(factor.data(), i -> Math.rint(3 * factor.data()[i]));
        }
        assertExact(CpModel.of(factors).reconstruct(), Cp.rank(2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-250, 1e-100, 1e-25, 1e25, 1e100, 1e250})
    void extremeMagnitudes(double scale) {
        DenseTensor tensor =
                Planted.seed(4).nonnegativeCp(2, 6, 7, 8).scaled(scale).reconstruct();
        for (String solver : List.of("auto", "als", "rals", "lm")) {
            assertExact(tensor, Cp.rank(2).solver(solver));
        }
        assertExact(tensor, Cp.rank(2).nonnegative());
        assertExact(
                tensor, Cp.rank(2).startFrom(fit(tensor, Cp.rank(2)).model()).maxIterations(20));
    }

    @Test
    void ninetyPercentMissing() {
        Planted planted = Planted.seed(5);
        CpModel truth = planted.cp(3, 25, 25, 25);
        DenseTensor gappy = planted.withMissing(truth.reconstruct(), 0.9);
        List<Progress> history = fit(
                        planted.withMissing(planted.noisy(truth.reconstruct(), 0.05), 0.9),
                        Cp.rank(3).solver("als").maxIterations(100))
                .history();
        for (int i = 1; i < history.size(); i++) {
            assertTrue(history.get(i).relativeError() <= history.get(i - 1).relativeError() * (1 + 1e-10));
        }
        assertEquals(
                0,
                Reference.relativeError(
                        truth.reconstruct(), fit(gappy, Cp.rank(3)).model()),
                1e-6);
    }

    @Test
    void aWhollyMissingSliceIsNamed() {
        DenseTensor tensor = Planted.seed(6).cp(2, 3, 6, 7).reconstruct();
        for (int cell = 42; cell < 84; cell++) {
            tensor.setFlat(cell, Double.NaN);
        }
        Dataset data = Dataset.of(tensor)
                .withAxes(List.of(Axis.of("sample", List.of("a", "b", "c")), Axis.plain(), Axis.plain()));
        FitResult<CpModel> result = Problems.POLYAD.fit(data, Cp.rank(2));
        assertTrue(result.findings().warnings().get(0).contains("Slice 1 (b) along sample"));
        assertEquals(0, result.relativeError(), 1e-7);
        assertArrayEquals(new double[2], result.model().factor(0).row(1), 1e-12);
    }

    @Test
    void theSameSeedGivesTheSameBits() {
        Planted planted = Planted.seed(7);
        DenseTensor tensor = planted.noisy(planted.cp(4, 30, 31, 32).reconstruct(), 0.1);
        FitRequest<CpModel> request = Cp.rank(4).seed(9).threads(3);
        for (FitRequest<CpModel> variant :
                List.of(request, request.solver("als").starts(5))) {
            assertArrayEquals(
                    fit(tensor, variant).model().reconstruct().toArray(),
                    fit(tensor, variant).model().reconstruct().toArray());
        }
        assertNotEquals(
                fit(tensor, request.maxIterations(1)).relativeError(),
                fit(tensor, request.maxIterations(1).seed(10)).relativeError());
    }

    @Test
    void negativeDataUnderNonnegativityGiveAZeroModelAndSaySo() {
        FitResult<CpModel> result = fit(
                DenseTensor.zeros(Shape.of(4, 4, 4)).map(zero -> -1), Cp.rank(2).nonnegative());
        assertEquals(1, result.relativeError(), 1e-12);
        assertTrue(result.findings().warnings().toString().contains("are zero: 1, 2"));
    }

    @Test
    void badInputIsRefusedByName() {
        DenseTensor tensor = Planted.seed(8).tensor(3, 4, 5);
        assertRefused("rank 0", () -> fit(tensor, Cp.rank(0)));
        assertRefused("limit", () -> fit(tensor, Cp.rank(2_000_000_000)));
        assertRefused(
                "unknown solver 'nope' for cp; available: als",
                () -> fit(tensor, Cp.rank(2).solver("nope")));
        assertRefused(
                "no parameter 'lambda'",
                () -> fit(tensor, Cp.rank(2).solver("als").set("lambda", 1)));
        assertRefused(
                "does not support the constraint 'l1'",
                () -> fit(tensor, Cp.rank(2).solver("lm").constrain(0, "l1")));
        assertRefused(
                "does not support a step size",
                () -> fit(tensor, Cp.rank(2).solver("mu").step("els")));
        assertRefused("modes 0 to 2", () -> fit(tensor, Cp.rank(2).constrain(3, "l1")));
        assertRefused(
                "has rank 3",
                () -> fit(tensor, Cp.rank(2).startFrom(Planted.seed(1).cp(3, 3, 4, 5))));
        assertRefused(
                "several starts",
                () -> fit(
                        tensor,
                        Cp.rank(3).startFrom(Planted.seed(1).cp(3, 3, 4, 5)).starts(2)));
        assertRefused("nothing to fit", () -> fit(tensor.map(x -> 0), Cp.rank(2)));
        assertRefused("nothing to fit", () -> fit(tensor.map(x -> Double.NaN), Cp.rank(2)));
        assertRefused("no negative value", () -> fit(tensor, Cp.rank(2).solver("mu")));
        tensor.set(new int[] {1, 2, 3}, Double.NEGATIVE_INFINITY);
        assertRefused(
                "x.npy: the value at [1, 2, 3] is infinite",
                () -> Problems.POLYAD.fit(Dataset.of(tensor).withSource(Path.of("x.npy")), Cp.rank(2)));
    }
}
