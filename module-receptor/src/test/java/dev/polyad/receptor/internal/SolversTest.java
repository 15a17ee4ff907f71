package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static dev.polyad.receptor.internal.Cases.assertRefused;
import static dev.polyad.receptor.internal.Cases.q;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolversTest {
    @ParameterizedTest
    @CsvSource({"BatonRouge,6,63821.1", "BatonRouge,4,83682.3", "StLouis,4,21368.2"})
    void reachesTheBestKnownQOnEpaSamples(String site, int rank, double best) throws IOException {
        Dataset data = Cases.sample(site + "-con").withUncertainty(Cases.sample(site + "-unc"));
        FitResult<ReceptorModel> result = POLYAD.fit(data, Receptor.rank(rank));
        assertEquals(best, q(result), 1e-4 * best);
        assertTrue(result.converged());
    }

    @Test
    void recoversTheCampaign() {
        Campaign campaign = new Campaign(1, 0.05);
        FitResult<ReceptorModel> result = POLYAD.fit(Cases.of(campaign), Receptor.rank(5));
        assertTrue(POLYAD.compare("receptor", campaign.truth, result.model()).metric("worstMatch") > 0.99);
        assertEquals(1, q(result) / result.findings().metric("qExpected"), 0.03);
        assertEquals(Shape.of(24, 8, 5), result.model().profiles().shape());
    }

    @Property(tries = 15, seed = "1")
    void walsDescendsToAPointThatMeetsTheOptimalityConditions(
            @ForAll @IntRange(min = 1, max = 3) int rank, @ForAll long seed, @ForAll boolean extrapolate) {
        Dataset data = Cases.table(25, 9, 3, 1, seed);
        FitResult<ReceptorModel> result = POLYAD.fit(
                data,
                Receptor.rank(rank)
                        .solver("wals")
                        .set("extrapolate", extrapolate)
                        .tolerance(1e-12)
                        .seed(seed));
        for (int i = 1; i < result.history().size(); i++) {
            assertTrue(result.history().get(i).relativeError()
                    <= result.history().get(i - 1).relativeError() * (1 + 1e-9));
        }
        DenseTensor fitted = result.model().reconstruct();
        double qTrue = 0;
        double qRobust = 0;
        for (int k = 0; k < 25; k++) {
            double[] gradient = new double[rank];
            for (int i = 0; i < 9; i++) {
                double u = Cases.uncertainties(data).get(k, i);
                double r = (Cases.values(data).get(k, i) - fitted.get(k, i)) / u;
                qTrue += r * r;
                qRobust += Math.min(r * r, 4 * Math.abs(r));
                for (int s = 0; s < rank; s++) {
                    gradient[s] -= r / u * result.model().profiles().get(i, s);
                }
            }
            for (int s = 0; s < rank; s++) {
                assertEquals(
                        0, Math.min(gradient[s], result.model().contributions().get(k, s)), 0.02);
            }
        }
        assertEquals(qTrue, q(result), 1e-9 * qTrue);
        assertEquals(qRobust, result.findings().metric("qRobust"), 1e-9 * qTrue);
        assertEquals(25 * 9 - rank * (25 + 9), result.findings().metric("qExpected"));
    }

    @Test
    void walsWaitsForTheVolumeAsWellAsForQ() {
        Dataset data = Cases.table(60, 12, 3, 1, 2);
        FitRequest<ReceptorModel> request = Receptor.rank(4).solver("wals").tolerance(1e-6);
        assertTrue(POLYAD.fit(data, request).iterations()
                > POLYAD.fit(data, request.set("volume", false)).iterations());
    }

    @Test
    void svdLeavesOnlyTheTrailingSingularValues() {
        Dataset weighted = Cases.table(30, 8, 4, 1, 3);
        Dataset data = weighted.withUncertainty(null);
        double[] eigenvalues = Factorizations.eigen(Products.gram(Matrix.of(Cases.values(data))))
                .values();
        FitRequest<ReceptorModel> request = Receptor.rank(2).solver("svd");
        assertEquals(Arrays.stream(eigenvalues, 2, 8).sum(), q(POLYAD.fit(data, request)), 1e-9);
        assertRefused(weighted, request, "weights");
        assertRefused(data, request.set("bootstrap", 5), "bootstrap");
    }

    @Test
    void robustFitShrugsOffOutliers() {
        Dataset data = Cases.table(80, 15, 3, 1, 4);
        ReceptorModel clean = POLYAD.fit(data, Receptor.rank(3)).model();
        for (int cell = 7; cell < 80 * 15; cell += 53) {
            Cases.values(data).setFlat(cell, Cases.values(data).getFlat(cell) + 1.5);
        }
        FitResult<ReceptorModel> plain = POLYAD.fit(data, Receptor.rank(3));
        FitResult<ReceptorModel> robust = POLYAD.fit(data, Receptor.rank(3).set("robust", true));
        assertTrue(robust.findings().metric("qRobust") < plain.findings().metric("qRobust"));
        assertTrue(1 - POLYAD.compare("receptor", clean, robust.model()).metric("match")
                < (1 - POLYAD.compare("receptor", clean, plain.model()).metric("match")) / 3);
    }

    @Test
    void givesTheSameBitsOnAnyNumberOfThreadsAndHonoursStarts() {
        Dataset data = Cases.table(40, 10, 3, 1, 5);
        FitRequest<ReceptorModel> request = Receptor.rank(4).starts(7);
        FitResult<ReceptorModel> one = POLYAD.fit(data, request.threads(1));
        assertArrayEquals(
                one.model().contributions().data(),
                POLYAD.fit(data, request.threads(3)).model().contributions().data());
        assertEquals(7, one.starts().size());
        assertTrue(one.starts().stream().allMatch(start -> start.seed() >= 0 && start.seed() <= Integer.MAX_VALUE));
        assertEquals(7, Cases.column(one.findings(), "Q by start", "Q(true)").length);
        assertEquals(q(one), q(POLYAD.fit(data, request.starts(1).startFrom(one.model()))), 1e-3);
    }

    @Test
    void fitsExactDataExactlyEvenWithSpareSources() {
        Dataset data = Cases.table(30, 10, 2, 0, 6);
        assertTrue(POLYAD.fit(data, Receptor.rank(2)).relativeError() < 1e-9);
        assertTrue(POLYAD.fit(data, Receptor.rank(4)).relativeError() < 1e-6);
        assertRefused(data, Receptor.rank(11), "cannot determine 11 sources");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void scanFindsThePlantedNumberOfSources(int sources) {
        Findings scan = POLYAD.scanRanks(
                Cases.table(80, 20, sources, 1, sources), Receptor.rank(1).starts(4), 6);
        assertEquals(sources, scan.metric("recommendedRank"));
        assertEquals(1, Cases.column(scan, "Q by number of sources", "Q/Q(expected)")[sources - 1], 0.15);
    }
}
