package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static dev.polyad.receptor.internal.Cases.assertRefused;
import static dev.polyad.receptor.internal.Cases.column;
import static dev.polyad.receptor.internal.Cases.q;
import static dev.polyad.receptor.internal.Cases.warns;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Displacement, rotation and EPA PMF's conventions. */
class RefitTest {
    private static final String DISPLACED = "Displacement intervals of the profiles";
    private static final FitRequest<ReceptorModel> THREE = Receptor.rank(3).starts(4);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "1, Displacement intervals of the profiles, 4",
        "2, Displacement intervals of the profiles, 4",
        "3, Displacement at dQ 25, 25"
    })
    void anIndependentOptimiserFindsTheSameRiseAtEachBound(long seed, String title, double rise) {
        Dataset data = Cases.table(30, 7, 3, 1, seed);
        FitResult<ReceptorModel> result = POLYAD.fit(data, THREE.set("displace", true));
        for (String end : List.of("low", "high")) {
            double[] bounds = column(result.findings(), title, end);
            for (int row = 0; row < bounds.length; row += 2) {
                double found = new PlainFit(data, result.model()).least(row % 7, row / 7, bounds[row]) - q(result);
                assertEquals(rise, bounds[row] == 0 ? Math.max(rise, found) : found, 0.03 * rise, end + " " + row);
            }
        }
        assertArrayEquals(new double[3], column(result.findings(), "Displacement swaps", "dQ 25"));
    }

    /** With a spare source, Q is flat in some directions and then rises steeply. */
    @Property(tries = 4, seed = "1")
    void noBoundFallsBackOnTheEstimate(@ForAll long seed) {
        Findings found = POLYAD.fit(Cases.table(30, 6, 2, 1, seed), THREE.set("displace", true))
                .findings();
        double[] estimates = column(found, DISPLACED, "estimate");
        double[] low = column(found, DISPLACED, "low");
        double[] high = column(found, DISPLACED, "high");
        for (int i = 0; i < estimates.length; i++) {
            assertFalse(high[i] == estimates[i] || (low[i] == estimates[i] && low[i] > 0), "row " + i);
        }
        assertEquals(found.metric("displacementBoundsNotFound") > 0, warns(found, "were not found"));
    }

    @Test
    void heldRatiosAndSmoothingHoldDuringDisplacement() {
        Dataset data = Cases.of(new Campaign(4, 0.1))
                .select(2, IntStream.range(300, 330).toArray())
                .select(0, 3, 4, 12);
        Path settings = Cases.settings(
                folder,
                "{'smoothness': 0.01, 'sources': [{'profile': [{'species': 'S', 'value': 0}, {'species': 'Fe', 'size': '5-10', 'value': 2}]}]}");
        Findings found = POLYAD.fit(data, THREE.set("settings", settings).set("displace", true))
                .findings();
        assertEquals(0, column(found, DISPLACED, "high")[1]);
        assertTrue(column(found, DISPLACED, "high")[2] > column(found, DISPLACED, "estimate")[2]);
        assertEquals(0, found.metric("displacementLargestDrop"), 0.1);
        assertEquals(0, found.metric("displacementBoundsNotFound"));
    }

    @Test
    void bsDispIsWiderThanTheBootstrapAndShowsProgress() {
        AtomicInteger runs = new AtomicInteger();
        Findings found = POLYAD.fit(
                        Cases.table(60, 7, 3, 1, 1),
                        THREE.set("bootstrap", 20)
                                .set("bs-disp", true)
                                .onProgress(step -> runs.addAndGet(step.stage().equals("BS-DISP") ? 1 : 0)))
                .findings();
        assertEquals(List.of(20, 20.0), List.of(runs.get(), found.metric("bsDispAccepted")));
        for (int i = 0; i < 21; i++) {
            assertTrue(column(found, "BS-DISP intervals of the profiles", "high")[i]
                    > column(found, "Bootstrap intervals of the profiles", "high")[i]);
            assertTrue(column(found, "BS-DISP intervals of the profiles", "low")[i]
                    <= column(found, "Bootstrap intervals of the profiles", "low")[i]);
        }
        assertRefused(Cases.table(60, 7, 3, 1, 1), THREE.set("bs-disp", true), "no effect without 'bootstrap'");
    }

    /** The slope of Huber's loss is the same for every free contribution of a source, since only their mean is fixed. */
    @Test
    void epasConventionsGiveAMinimumOfHubersLossAboveTheFloor() {
        Dataset data = Cases.table(60, 9, 3, 2, 4);
        IntStream.range(0, 12)
                .forEach(k ->
                        Cases.values(data).setFlat(41 * k, Cases.values(data).getFlat(41 * k) + 1));
        FitResult<ReceptorModel> result =
                POLYAD.fit(data, THREE.set("epa", true).tolerance(1e-13).maxIterations(20_000));
        ReceptorModel model = result.model();
        for (int r = 0; r < 3; r++) {
            DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
            for (int k = 0; k < 60; k++) {
                double slope = 0;
                for (int j = 0; j < 9; j++) {
                    double u = Cases.uncertainties(data).get(k, j);
                    slope += Math.max(-4, Math.min(4, (Cases.values(data).get(k, j) - model.valueAt(k, j)) / u))
                            / u
                            * model.profiles().get(j, r);
                }
                assertTrue(model.contributions().get(k, r) > -0.2 - 1e-9);
                if (model.contributions().get(k, r) > -0.199) {
                    slopes.accept(slope);
                }
            }
            assertEquals(slopes.getMin(), slopes.getMax(), 0.01);
            assertEquals(1, Statistics.mean(model.contributions().column(r)), 1e-9);
        }
        assertTrue(Arrays.stream(model.contributions().data()).min().orElseThrow() < -0.01);
        ReceptorModel again = POLYAD.model(POLYAD.project(POLYAD.toFile(result), data), ReceptorModel.class);
        assertTrue(Statistics.correlation(
                        model.contributions().data(), again.contributions().data())
                > 0.99);
        assertEquals(-0.1, Arrays.stream(again.contributions().data()).min().orElseThrow(), 0.1 + 1e-9);
    }

    private static double spread(FitResult<ReceptorModel> result) {
        return Statistics.deviation(result.model().contributions().data());
    }

    @Test
    void fpeakTradesSharpContributionsForSharpProfiles() {
        Dataset data = Cases.table(60, 9, 3, 1, 2);
        FitResult<ReceptorModel> base = POLYAD.fit(data, THREE);
        FitResult<ReceptorModel> above = POLYAD.fit(data, THREE.set("fpeak", 0.5));
        assertTrue(spread(above) < spread(base) && spread(base) < spread(POLYAD.fit(data, THREE.set("fpeak", -0.5))));
        assertEquals(q(above) - q(base), above.findings().metric("qRise"), 0.01);
        assertTrue(above.converged() && q(above) > q(base));
    }

    private FitResult<ReceptorModel> pulled(String pulls) {
        return POLYAD.fit(
                Cases.table(60, 9, 3, 1, 2),
                THREE.set(
                        "settings",
                        Cases.settings(
                                folder,
                                "{'periods': {'early': {'from': '2020-01-01', 'to': '2020-01-20'}}, 'sources': [{'pull': ["
                                        + pulls + "]}]}")));
    }

    @Test
    void aPullGoesAsFarAsItsRiseAllowsWhichIsWhereDisplacementEnds() {
        FitResult<ReceptorModel> base = POLYAD.fit(Cases.table(60, 9, 3, 1, 2), THREE.set("displace", true));
        FitResult<ReceptorModel> up = pulled("{'species': 'S4', 'to': 'up', 'dQ': 4}");
        double end = column(base.findings(), DISPLACED, "high")[4];
        assertEquals(3.9, q(up) - q(base), 0.1);
        assertEquals(
                end,
                up.model().profiles().get(4, 0),
                0.03 * (end - base.model().profiles().get(4, 0)));
        FitResult<ReceptorModel> both =
                pulled("{'period': 'early', 'to': 'down', 'dQ': 10}, {'species': 's4', 'to': 'up', 'dQPercent': 1}");
        assertTrue(q(both) <= 1.01 * q(base) + 10.01);
        assertTrue(column(both.findings(), "Pulls", "after")[0] < column(both.findings(), "Pulls", "before")[0]);
    }

    @Test
    void aRatioIsMetOrTheMissIsWarnedOf() {
        DenseTensor base = pulled("").model().profiles();
        int over = IntStream.range(1, 9)
                .reduce((a, b) -> base.get(a, 0) > base.get(b, 0) ? a : b)
                .orElseThrow();
        double wanted = base.get(0, 0) / base.get(over, 0) + 0.03;
        FitResult<ReceptorModel> met =
                pulled("{'species': 's0', 'over': 's" + over + "', 'min': " + wanted + ", 'dQ': 500}");
        assertEquals(
                wanted,
                met.model().profiles().get(0, 0) / met.model().profiles().get(over, 0),
                1e-4);
        assertFalse(warns(met.findings(), "reached only"));
        assertTrue(warns(
                pulled("{'species': 's0', 'over': 's" + over + "', 'to': 50, 'dQ': 1}")
                        .findings(),
                "reached only"));
        assertTrue(assertThrows(InvalidInputException.class, () -> pulled("{'species': 's0'}"))
                .getMessage()
                .contains("a pull has 'to'"));
    }

    @Test
    void extraUncertaintyIsAShareOfEachConcentration() {
        Dataset data = Cases.table(20, 6, 2, 1, 1);
        double weight = POLYAD.fit(data, Receptor.rank(2).set("extra-uncertainty", 10))
                .data()
                .weights()
                .orElseThrow()
                .get(3, 1);
        assertEquals(
                Cases.uncertainties(data).get(3, 1)
                        + 0.1 * Math.abs(Cases.values(data).get(3, 1)),
                1 / Math.sqrt(weight),
                1e-12);
    }

    @Test
    void namesChangeNeitherTheFitNorItsOrder() {
        Dataset data = Cases.table(40, 9, 3, 1, 1);
        Path names = Cases.settings(folder, "{'sources': [{'name': 'a'}, {'name': 'b'}, {'name': 'c'}]}");
        for (int seed = 0; seed < 4; seed++) {
            assertArrayEquals(
                    POLYAD.fit(data, THREE.seed(seed)).model().profiles().toArray(),
                    POLYAD.fit(data, THREE.seed(seed).set("settings", names))
                            .model()
                            .profiles()
                            .toArray());
        }
    }

    @Test
    void equallyGoodStartsThatShareOutTheMassDifferentlyAreWarnedOf() {
        Random random = new Random(1);
        Matrix contributions = Matrix.zeros(40, 2);
        Arrays.setAll(contributions.data(), i -> 1 + random.nextDouble());
        DenseTensor values = ReceptorModel.of(
                        Matrix.of(new double[] {3, 1}, new double[] {1, 3}, new double[] {2, 2}, new double[] {1, 2})
                                .asTensor(),
                        contributions)
                .reconstruct()
                .map(x -> x + 0.1 * random.nextGaussian());
        assertTrue(warns(
                POLYAD.fit(Dataset.of(values).withUncertainty(Dataset.of(values.map(x -> 0.1))), Receptor.rank(2))
                        .findings(),
                "leave a rotation open"));
        assertEquals(
                List.of(),
                POLYAD.fit(Cases.table(60, 9, 3, 1, 2), Receptor.rank(3))
                        .findings()
                        .warnings());
    }
}
