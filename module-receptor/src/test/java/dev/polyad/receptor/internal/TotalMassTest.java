package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static dev.polyad.receptor.internal.Cases.warns;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Receptor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TotalMassTest {
    private static final String TOTAL = "looks like a total";

    @TempDir
    Path folder;

    private Findings fit(Dataset data, String settings) {
        return POLYAD.fit(data, Receptor.rank(3).starts(1).set("settings", Cases.settings(folder, settings)))
                .findings();
    }

    /** Species s9 is the others' sum times a factor, with 5% noise and one gap. */
    private static Dataset withTotal(double factor, long seed) {
        Dataset data = Cases.table(60, 10, 3, 1, seed);
        DenseTensor values = Cases.values(data);
        Random random = new Random(seed);
        for (int k = 0; k < 60; k++) {
            double sum = Arrays.stream(Tensors.fibre(values, 1, k, 0), 0, 9).sum();
            values.set(new int[] {k, 9}, k == 5 ? Double.NaN : factor * sum * (1 + 0.05 * random.nextGaussian()));
        }
        return data;
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 2", "2, 3", "4, 4"})
    void anUnnamedTotalIsWarnedOfWhileItCounts(double factor, long seed) {
        Dataset data = withTotal(factor, seed);
        assertTrue(warns(fit(data, "{}"), "'s9' " + TOTAL));
        assertTrue(warns(fit(data, "{}"), "totalMass"));
        for (String settings : List.of("{'totalMass': 's9'}", "{'bad': ['s9']}", "{'massFactors': {'s9': 0}}")) {
            assertFalse(warns(fit(data, settings), TOTAL), settings);
        }
    }

    @Test
    void ordinarySpeciesAreNoTotals() {
        for (int seed = 0; seed < 24; seed++) {
            assertFalse(warns(fit(Cases.table(40, 5 + seed / 3, 1 + seed % 3, 1, seed), "{}"), TOTAL), "seed " + seed);
        }
        assertFalse(warns(fit(withTotal(50, 1), "{}"), TOTAL), "a major species among traces");
    }

    @Test
    void aTotalInOtherUnitsIsKnownByItsName() {
        Dataset data = withTotal(0.002, 1).select(1, 0, 1, 2, 9).withUncertainty(null);
        Axis species = Axis.of("", List.of("Fe", "mass 57", "Pm", "PM2.5"));
        assertTrue(warns(fit(data.withAxes(List.of(data.axes().get(0), species)), "{}"), "'PM2.5' " + TOTAL));
    }

    @Test
    void massThatNoSourceExplainsIsWarnedOf() {
        Dataset data = withTotal(1, 1);
        assertFalse(warns(fit(data, "{'totalMass': 's9'}"), "add up to"));
        for (int k = 0; k < 60; k += 4) {
            Cases.values(data).set(new int[] {k, 9}, 100);
            Cases.uncertainties(data).set(new int[] {k, 9}, 1000);
        }
        assertTrue(warns(fit(data, "{'totalMass': 's9'}"), "% of the measured s9"));
    }

    @ParameterizedTest
    @CsvSource({"StLouis, 12", "BatonRouge, 40"})
    void theTotalsOfEpaSamplesAreFoundWithoutTheirNames(String site, int total) throws IOException {
        Dataset data = Cases.sample(site + "-con");
        assertTrue(warns(fit(data, "{}"), "'" + total + "' " + TOTAL));
        assertFalse(warns(fit(data, "{'bad': ['" + total + "']}"), TOTAL));
    }
}
