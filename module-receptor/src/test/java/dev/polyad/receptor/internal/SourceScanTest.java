package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static dev.polyad.receptor.internal.Cases.warns;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Receptor;
import dev.polyad.receptor.internal.SourceAdvice.Row;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceScanTest {
    private static Findings advise(int species, boolean calibrated, double... ratios) {
        List<Row> rows = IntStream.range(0, ratios.length)
                .mapToObj(i -> new Row(i + 1, 5000 * ratios[i], 0, 5000, 5000))
                .toList();
        Findings.Builder findings = Findings.builder();
        return findings.metric("sources", SourceAdvice.recommend(rows, species, calibrated, findings))
                .build();
    }

    @Test
    void stopsWhereQReachesItsExpectedValue() {
        Findings found = advise(20, true, 8, 4, 2, 1.03, 0.6, 0.35);
        assertEquals(4, found.metric("sources"));
        assertEquals(List.of(), found.warnings());
        assertEquals(List.of(), advise(20, true, 8, 4, 2, 1.03).warnings());
        assertTrue(warns(advise(20, true, 8, 4, 2), "scan further"));
        assertEquals(6, advise(20, false, 8, 4, 2, 1.03, 0.6, 0.35).metric("sources"));
    }

    @Test
    void staysClearOfTheNumberOfSpecies() {
        Findings found = advise(8, true, 900, 500, 300, 170, 100, 55, 2);
        assertEquals(6, found.metric("sources"));
        assertTrue(warns(found, "has not levelled off"));
        assertFalse(warns(found, "scan further"));
    }

    @Test
    void seesThroughUncertaintiesThatAreTooLarge() {
        Findings found = advise(20, true, 2, 0.8, 0.1, 0.099, 0.098);
        assertEquals(3, found.metric("sources"));
        assertTrue(warns(found, "too large"));
        assertTrue(warns(advise(20, true, 0.3, 0.2, 0.1), "too large"));
    }

    @ParameterizedTest
    @CsvSource({"6, 4, 1, 1", "6, 2, 1, 2", "8, 3, 0.3, 3", "8, 3, 2, 4", "8, 5, 1, 5"})
    void findsPlantedSourcesAmongFewSpecies(int species, int sources, double noise, long seed) {
        Findings scan = POLYAD.scanRanks(
                Cases.table(100, species, sources, noise, seed),
                Receptor.rank(1).starts(2).maxIterations(100),
                species - 1);
        assertEquals(sources, scan.metric("recommendedRank"));
    }

    @Test
    void stLouisReachesItsExpectedQWithSevenSources() throws IOException {
        Dataset data = Cases.sample("StLouis-con").withUncertainty(Cases.sample("StLouis-unc"));
        Findings scan = POLYAD.scanRanks(data, Receptor.rank(1).starts(4).maxIterations(100), 8);
        assertEquals(7, scan.metric("recommendedRank"));
        assertFalse(warns(scan, "scan further"));
    }

    @Test
    void aCancelledScanNamesTheRanksThatItRestsOn() {
        Dataset data = Cases.table(40, 12, 4, 1, 1);
        FitRequest<?> request = Receptor.rank(1).starts(1).threads(1).maxIterations(3);
        AtomicInteger polls = new AtomicInteger();
        POLYAD.scanRanks(data, request.cancelWhen(() -> polls.incrementAndGet() < 0), 3);
        Findings scan = POLYAD.scanRanks(data, request.cancelWhen(() -> polls.decrementAndGet() <= 1), 5);
        assertTrue(warns(scan, "rests only on ranks 1 to 2 of the 5"), scan.warnings()::toString);
        assertArrayEquals(new double[] {1, 2}, Cases.column(scan, "Q by number of sources", "sources"));
        assertEquals(
                Map.of(),
                POLYAD.scanRanks(data, request.cancelWhen(() -> true), 5).metrics());
    }
}
