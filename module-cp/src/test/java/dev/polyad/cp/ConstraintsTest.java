package dev.polyad.cp;

import static dev.polyad.cp.Problems.assertRefused;
import static dev.polyad.cp.Problems.fit;
import static dev.polyad.cp.Problems.match;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConstraintsTest {
    private final Planted planted = Planted.seed(1);
    private final CpModel truth = CpModel.of(peaks(), planted.uniform(9, 2), planted.uniform(8, 2));
    private final DenseTensor noisy = planted.noisy(truth.reconstruct(), 0.1);

    private static Matrix peaks() {
        Matrix peaks = Matrix.zeros(30, 2);
        Arrays.setAll(peaks.data(), i -> Math.exp(-Math.pow(((i >> 1) - 9 - 11 * (i % 2)) / 3.0, 2)));
        return peaks;
    }

    private CpModel fitted(boolean gaps, String... constraints) {
        FitRequest<CpModel> request = Cp.rank(2).starts(2);
        for (String constraint : constraints) {
            request = request.constrain(0, constraint);
        }
        return fit(gaps ? Planted.seed(2).withMissing(noisy, 0.2) : noisy, request)
                .model();
    }

    private static double roughness(double[] x) {
        return IntStream.range(2, x.length)
                .mapToDouble(i -> Math.pow(x[i] - 2 * x[i - 1] + x[i - 2], 2))
                .sum();
    }

    private static long peaksOf(double[] x) {
        double[] slopes = IntStream.range(1, x.length)
                .mapToDouble(i -> x[i] - x[i - 1])
                .filter(d -> Math.abs(d) > 1e-12)
                .toArray();
        return 1
                + IntStream.range(1, slopes.length)
                        .filter(i -> slopes[i - 1] < 0 && slopes[i] > 0)
                        .count();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachConstraintHoldsAndKeepsTheAnswer(boolean gaps) {
        CpModel free = fitted(gaps);
        assertTrue(peaksOf(free.factor(0).column(0)) > 1);
        CpModel unimodal = fitted(gaps, "unimodal", "nonnegative");
        assertEquals(1, peaksOf(unimodal.factor(0).column(0)));
        CpModel smooth = fitted(gaps, "smooth:strength=0.3", "nonnegative");
        assertTrue(roughness(smooth.factor(0).column(0))
                < 0.95 * roughness(free.factor(0).column(0)));
        CpModel sparse = fitted(gaps, "l1:strength=0.005", "nonnegative");
        assertTrue(Arrays.stream(sparse.factor(0).data()).filter(x -> x == 0).count() > 25);
        CpModel simplex = fitted(gaps, "simplex");
        assertEquals(1, Arrays.stream(simplex.factor(0).column(1)).sum(), 1e-12);
        CpModel hoyer = fitted(gaps, "hoyer:sparseness=0.6");
        assertEquals(
                0.6,
                (Math.sqrt(30)
                                - Arrays.stream(hoyer.factor(0).column(0))
                                        .map(Math::abs)
                                        .sum())
                        / (Math.sqrt(30) - 1),
                1e-6);
        CpModel orthogonal = fitted(gaps, "orthogonal");
        assertEquals(0, Products.gram(orthogonal.factor(0)).get(0, 1), 1e-12);
        CpModel ridge = fitted(gaps, "ridge:strength=0.05");
        assertTrue(Tensors.norm(ridge.reconstruct()) < 0.98 * Tensors.norm(free.reconstruct()));
        for (CpModel model : List.of(unimodal, smooth, sparse, simplex, hoyer, orthogonal)) {
            assertEquals(1, match(truth, model), 0.02);
        }
        for (CpModel model : List.of(unimodal, smooth, sparse, simplex)) {
            assertTrue(Arrays.stream(model.factor(0).data()).allMatch(x -> x >= 0));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void penaltiesShrinkARankOneTensorAsTheirFormulasSay(int mode) {
        DenseTensor flat = DenseTensor.zeros(Shape.of(4, 4, 4)).map(zero -> 1);
        assertEquals(
                8 / 1.25,
                fit(flat, Cp.rank(1).constrain(mode, "ridge:strength=0.25"))
                        .model()
                        .weights()[0],
                1e-6);
        assertEquals(
                8 * (1 - 0.1 * 2),
                fit(flat, Cp.rank(1).constrain(mode, "l1:strength=0.1")).model().weights()[0],
                1e-6);
    }

    @Test
    void aPenaltyMeansTheSameAtAnyScale() {
        FitRequest<CpModel> request = Cp.rank(2).constrain(0, "l1:strength=0.01");
        assertEquals(
                fit(noisy, request).relativeError(),
                fit(noisy.map(x -> x * 1e7), request).relativeError(),
                1e-7);
    }

    @Test
    void aProbabilityTensorHasEveryModeOnTheSimplex() {
        CpModel model = fit(truth.reconstruct(), Cp.rank(2).constrain(FitRequest.ALL_MODES, "simplex"))
                .model();
        assertEquals(0, Reference.relativeError(truth.reconstruct(), model), 1e-5);
        model.factors()
                .forEach(factor ->
                        assertEquals(1, Arrays.stream(factor.column(0)).sum(), 1e-12));
    }

    @Test
    void rowsOnTheSimplexAreMixingProportions() {
        Matrix shares = planted.uniform(12, 2);
        Arrays.setAll(shares.data(), i -> i % 2 == 0 ? shares.data()[i] : 1 - shares.data()[i - 1]);
        DenseTensor tensor =
                CpModel.of(shares, planted.normal(6, 2), planted.normal(7, 2)).reconstruct();
        FitResult<CpModel> result = fit(tensor, Cp.rank(2).constrain(0, "simplex:over=rows"));
        assertEquals(0, result.relativeError(), 1e-6);
        assertEquals(1, Arrays.stream(result.model().factor(0).row(3)).sum(), 1e-12);
    }

    @Test
    void fixedFactorsComeBackAsGiven() {
        CpModel start = CpModel.of(truth.factor(0), planted.uniform(9, 2), truth.factor(2));
        FitResult<CpModel> result = fit(
                truth.reconstruct(),
                Cp.rank(2).startFrom(start).nonnegative().constrain(0, "fixed").constrain(2, "fixed"));
        assertArrayEquals(truth.factor(0).data(), result.model().factor(0).data());
        assertArrayEquals(truth.factor(2).data(), result.model().factor(2).data());
        assertEquals(0, result.relativeError(), 1e-10);
    }

    @Test
    void aConstraintWithOnlyAProximalStepGoesThroughAdmm() {
        Registry registry = Registry.empty().discover(getClass().getClassLoader());
        registry.add(new Constraint() {
            @Override
            public String id() {
                return "clip";
            }

            @Override
            public String description() {
                return "Nonnegativity by its projection alone.";
            }

            @Override
            public void prox(Matrix factor, double step, Parameters parameters) {
                Arrays.setAll(factor.data(), i -> Math.max(0, factor.data()[i]));
            }
        });
        double viaAdmm = Polyad.using(registry)
                .fit(Dataset.of(noisy), Cp.rank(2).constrain(FitRequest.ALL_MODES, "clip"))
                .relativeError();
        assertEquals(fit(noisy, Cp.rank(2).nonnegative()).relativeError(), viaAdmm, 1e-7);
    }

    @Test
    void constraintsThatCannotHoldAreRefusedByName() {
        assertRefused("'orthogonal' and 'simplex' cannot hold together", () -> fitted(false, "orthogonal", "simplex"));
        assertRefused("'simplex' and 'l1' cannot hold together", () -> fitted(false, "simplex", "l1"));
        assertRefused(
                "mode 2: 'orthogonal' needs a rank of at most",
                () -> fit(noisy, Cp.rank(9).constrain(2, "orthogonal")));
        assertRefused("needs a given start", () -> fitted(false, "fixed"));
        assertRefused(
                "breaks the mode's other constraints",
                () -> fit(
                        noisy,
                        Cp.rank(2)
                                .startFrom(planted.cp(2, 30, 9, 8))
                                .nonnegative()
                                .constrain(1, "fixed")));
    }
}
