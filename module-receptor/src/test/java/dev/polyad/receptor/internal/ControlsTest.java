package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitResult;
import dev.polyad.data.Dataset;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlsTest {
    @TempDir
    Path folder;

    private FitResult<ReceptorModel> fit(Dataset data, int rank, String json) {
        return POLYAD.fit(data, Receptor.rank(rank).starts(4).set("settings", Cases.settings(folder, json)));
    }

    @Test
    void forcedZerosAreExactAndFindTheSeasonalSource() {
        Campaign campaign = new Campaign(3, 0.05);
        ReceptorModel model = fit(Cases.of(campaign), 5, """
                        {'periods': {'warm': {'from': '2021-04-01', 'to': '2021-07'}},
                         'sources': [{}, {'absent': ['warm'], 'profile': [{'species': 'Fe', 'value': 0}]}]}""").model();
        double[] salt = model.contributions().column(1);
        assertArrayEquals(new double[238], Arrays.copyOf(salt, 238));
        assertArrayEquals(new double[8], Tensors.fibre(model.profiles(), 1, 12, 0, 1));
        assertTrue(Statistics.correlation(salt, campaign.truth.contributions().column(0)) > 0.999);
        assertTrue(POLYAD.compare("receptor", campaign.truth, model).metric("worstMatch") > 0.99);
    }

    @Test
    void heldValuesAreKeptAsGiven() {
        Dataset data = Cases.table(40, 9, 3, 1, 1);
        FitResult<ReceptorModel> free = POLYAD.fit(data, Receptor.rank(3));
        FitResult<ReceptorModel> one = fit(data, 3, "{'sources': [{'profile': [{'species': 's0', 'value': 300}]}]}");
        assertEquals(300, one.model().profiles().get(0, 0));
        assertEquals(Cases.q(free), Cases.q(one), 0.01, "one held value only sets the scale");
        ReceptorModel two = fit(data, 3, """
                        {'sources': [{'profile': [{'species': 's0', 'value': 0.3}, {'species': 's3', 'value': 0.1}]}]}""").model();
        assertEquals(
                List.of(0.3, 0.1),
                List.of(two.profiles().get(0, 0), two.profiles().get(3, 0)));
    }

    @Test
    void smoothingLowersRoughnessStepByStep() {
        Dataset data = Cases.of(new Campaign(4, 0.3))
                .select(2, IntStream.range(300, 350).toArray());
        double previous = Double.POSITIVE_INFINITY;
        for (double strength : new double[] {0, 0.1, 1}) {
            FitResult<ReceptorModel> result = fit(data, 5, "{'smoothness': " + strength + "}");
            double roughness = 0;
            for (int fibre = 0; fibre < 24 * 5; fibre++) {
                double[] sizes = Tensors.fibre(result.model().profiles(), 1, fibre / 5, 0, fibre % 5);
                for (int j = 1; j < 8; j++) {
                    roughness += Math.pow(sizes[j] - sizes[j - 1], 2);
                }
            }
            assertTrue(roughness < previous, strength + ": " + roughness);
            previous = roughness;
        }
    }

    /** The last species is the total: three times the sum of the others. */
    private static Dataset withTotal() {
        Dataset data = Cases.table(60, 10, 3, 0, 2);
        for (int k = 0; k < 60; k++) {
            double[] row = Tensors.fibre(Cases.values(data), 1, k, 0);
            Cases.values(data)
                    .set(new int[] {k, 9}, 3 * Arrays.stream(row, 0, 9).sum());
        }
        return data;
    }

    @Test
    void regressionTurnsContributionsIntoMasses() {
        Dataset data = withTotal();
        FitResult<ReceptorModel> result = fit(data, 3, "{'totalMass': 's9'}");
        Matrix masses = result.model().contributions();
        for (int k = 0; k < 60; k++) {
            assertEquals(
                    Cases.values(data).get(k, 9), Arrays.stream(masses.row(k)).sum(), 1e-5);
        }
        double[] february = Cases.column(result.findings(), "Mass by source and period", "2020-02");
        assertEquals(Arrays.stream(masses.column(0), 31, 60).sum() / 29, february[0], 1e-5);
        assertEquals(100, february[3] + february[7] + february[11], 1e-9);
    }

    @Test
    void unmeasuredMassIsWhatTheOtherSpeciesLeave() {
        Dataset data = withTotal();
        FitResult<ReceptorModel> result =
                fit(data, 3, "{'totalMass': 's9', 'unmeasuredMass': true, 'massFactors': {'s1': 2}, 'bad': ['s0']}");
        double[] row = Tensors.fibre(Cases.values(data), 1, 1, 0);
        assertEquals("unmeasured mass", result.data().axes().get(1).label(8));
        assertEquals(
                row[9] - Arrays.stream(row, 1, 9).sum() - row[1],
                Cases.values(result.data()).get(1, 8),
                1e-12);
        assertEquals(
                row[9], Arrays.stream(result.model().contributions().row(1)).sum(), 1e-5);
    }
}
