package dev.polyad.parafac2;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Parafac2;
import dev.polyad.model.Parafac2Model;
import dev.polyad.parafac2.Problems.Kind;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Default fits of planted models. The benchmark has more kinds, with 20 draws of each. */
@Tag("slow")
class RecoveryTest {
    private static final int DRAWS = 2;

    private final Polyad polyad = Polyad.load();

    private static FitRequest<Parafac2Model> request(int rank, String nonnegativeModes) {
        FitRequest<Parafac2Model> request = Parafac2.rank(rank);
        for (int i = 0; i < nonnegativeModes.length(); i++) {
            request = request.constrain(nonnegativeModes.charAt(i) - '0', "nonnegative");
        }
        return request;
    }

    private static void assertWithinBounds(Parafac2Model model, String modes) {
        Problems.assertEqualCrossProducts(model);
        for (int k = 0; k < model.scores().rows(); k++) {
            List<Matrix> factors = List.of(model.scores(), model.profiles(k), model.loadings());
            modes.chars()
                    .forEach(mode -> assertTrue(
                            Arrays.stream(factors.get(mode - '0').data()).allMatch(value -> value >= 0)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "NORMAL, 10, 3, '', 0",
        "NORMAL, 6, 2, '', 0",
        "NORMAL, 5, 1, '', 0",
        "UNIFORM, 6, 4, '', 0",
        "UNIFORM, 8, 3, 02, 0",
        "UNIFORM, 8, 3, '', 0.2",
        "PEAKS, 8, 3, '', 0",
        "PEAKS, 8, 3, 1, 0",
        "PEAKS, 8, 3, 012, 0",
        "PEAKS, 8, 3, 012, 0.2",
        "SPARSE, 10, 3, '', 0",
        "SPARSE, 10, 3, 012, 0"
    })
    void exactDataGiveTheirModel(Kind kind, int samples, int rank, String modes, double missing) {
        for (int seed = 0; seed < DRAWS; seed++) {
            Random random = Problems.random(seed);
            Parafac2Model truth = Problems.model(kind, samples, 16, rank, random);

            FitResult<Parafac2Model> fit = polyad.fit(Problems.data(truth, 0, missing, random), request(rank, modes));

            assertEquals(0, fit.relativeError(), 1e-8);
            assertEquals(1, polyad.compare("parafac2", fit.model(), truth).metric("worstMatch"), 1e-9);
            assertEquals(List.of(), fit.findings().warnings());
            assertWithinBounds(fit.model(), modes);
        }
    }

    @ParameterizedTest
    @CsvSource({"NORMAL, '', 0", "UNIFORM, 0, 0", "PEAKS, '', 0.1", "PEAKS, 012, 0", "PEAKS, 12, 0.1"})
    void noisyDataAreFittedAsWellAsFromTheTruth(Kind kind, String modes, double missing) {
        for (int seed = 0; seed < DRAWS; seed++) {
            Random random = Problems.random(seed);
            Parafac2Model truth = Problems.model(kind, 10, 12, 3, random);
            Dataset data = Problems.data(truth, 0.02, missing, random);

            FitResult<Parafac2Model> fit = polyad.fit(data, request(3, modes));

            double reference =
                    polyad.fit(data, request(3, modes).startFrom(truth)).relativeError();
            assertTrue(fit.converged());
            assertTrue(fit.relativeError() <= reference * (1 + 1e-4), fit.relativeError() + " against " + reference);
            assertTrue(reference < 0.021);
            assertWithinBounds(fit.model(), modes);
        }
    }

    /** The factors themselves, not only their products, so no sign may be left to chance. */
    @Test
    void positiveFactorsComeOutPositiveAndInOrder() {
        Parafac2Model truth = Problems.model(Kind.PEAKS, 8, 10, 3, Problems.random(1));
        Dataset data = Problems.data(truth);

        Parafac2Model free = polyad.fit(data, Parafac2.rank(3).seed(5)).model();
        Parafac2Model bounded = polyad.fit(data, Parafac2.rank(3).nonnegative()).model();

        assertArrayEquals(bounded.weights(), free.weights(), 1e-6);
        assertTrue(free.weights()[0] >= free.weights()[1] && free.weights()[1] >= free.weights()[2]);
        assertArrayEquals(bounded.scores().data(), free.scores().data(), 1e-7);
        assertArrayEquals(bounded.loadings().data(), free.loadings().data(), 1e-7);
        for (int k = 0; k < 8; k++) {
            assertArrayEquals(bounded.profiles(k).data(), free.profiles(k).data(), 1e-7);
            assertArrayEquals(new double[] {1, 1, 1}, free.profiles(k).columnNorms(), 1e-12);
        }
    }

    @Test
    void uncertaintiesDiscountNoisyChannels() {
        Random random = Problems.random(2);
        Parafac2Model truth = Problems.model(Kind.PEAKS, 8, 12, 2, random);
        DenseTensor values = Problems.data(truth).tensor().toDense();
        DenseTensor spread = values.copy();
        for (long cell = 0; cell < values.shape().cells(); cell++) {
            spread.setFlat(cell, cell % 3 == 0 ? 0.3 : 0.001);
            values.setFlat(cell, values.getFlat(cell) + spread.getFlat(cell) * random.nextGaussian());
        }
        Dataset data = Dataset.of(values);

        double[] mismatches = List.of(data, data.withUncertainty(Dataset.of(spread))).stream()
                .map(given -> polyad.fit(given, request(2, "0").starts(2)).model())
                .mapToDouble(
                        model -> 1 - polyad.compare("parafac2", model, truth).metric("match"))
                .toArray();

        assertTrue(mismatches[1] < mismatches[0] / 5, Arrays.toString(mismatches));
    }

    @Test
    void theScanRecommendsThePlantedRank() {
        Random random = Problems.random(3);
        Dataset data = Problems.data(Problems.model(Kind.PEAKS, 6, 12, 2, random), 0.02, 0, random);

        assertEquals(2, polyad.scanRanks(data, Parafac2.rank(1), 3).metric("recommendedRank"));
    }

    @Test
    void aBlankSampleAndExtremeUnitsDoNoHarm() {
        Parafac2Model truth = Problems.model(Kind.PEAKS, 7, 8, 2, Problems.random(4));
        IntStream.range(0, 2).forEach(r -> truth.scores().set(3, r, 0));
        DenseTensor values = Problems.data(truth).tensor().toDense();
        for (double unit : new double[] {1e-200, 1, 1e200}) {
            for (String modes : List.of("", "012")) {
                FitResult<Parafac2Model> fit = polyad.fit(Dataset.of(values.map(x -> x * unit)), request(2, modes));

                assertEquals(0, fit.relativeError(), 1e-8);
                assertWithinBounds(fit.model(), modes);
                assertTrue(fit.findings().notes().toString().contains("score of 0 in sample 3"));
            }
        }
    }
}
