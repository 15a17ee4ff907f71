package dev.polyad.cp;

import static dev.polyad.cp.Problems.POLYAD;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Cp;
import dev.polyad.testkit.Planted;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RankScanTest {
    private static final FitRequest<?> QUICK = Cp.rank(1).starts(1).threads(1).maxIterations(60);

    private static Dataset planted(int rank, double noise, long seed) {
        Planted planted = Planted.seed(seed);
        return Dataset.of(planted.noisy(planted.cp(rank, 20, 17, 14).reconstruct(), noise));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void warnsOnlyWhereHigherRanksExplainMuchMore(long seed) {
        String tooLow =
                POLYAD.scanRanks(planted(12, 0.05, seed), QUICK, 5).warnings().toString();
        assertTrue(tooLow.contains("The nearest candidate is rank"), tooLow);
        assertFalse(tooLow.contains("stands out from the noise"), tooLow);
        assertEquals(
                List.of(), POLYAD.scanRanks(planted(2, 0.3, seed), QUICK, 4).warnings());
    }

    @Test
    void aCancelledScanNamesTheRanksThatItRestsOn() {
        Dataset data = planted(4, 0.05, 1);
        AtomicInteger polls = new AtomicInteger();
        POLYAD.scanRanks(data, QUICK.cancelWhen(() -> polls.incrementAndGet() < 0), 3);
        // This falls in the split-half check of rank 3.
        Findings scan = POLYAD.scanRanks(data, QUICK.cancelWhen(() -> polls.decrementAndGet() <= 1), 5);
        assertTrue(scan.warnings().get(0).contains("rests only on ranks 1 to 2 of the 5"), scan.warnings()::toString);
        assertEquals(2, scan.tables().get(0).rows());
        assertEquals(
                Map.of(),
                POLYAD.scanRanks(data, QUICK.cancelWhen(() -> true), 5).metrics());
    }
}
