package dev.polyad.core.internal.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Findings;
import dev.polyad.spi.RankRules;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankAdviceTest {
    /** Each rank lowers the error by a quarter, so only the two checks can validate it. */
    private static ScannedRank row(int rank, double consistency, double agreement) {
        double error = 0.6 * Math.pow(0.75, rank - 1);
        double before = rank == 1 ? 1 : error / 0.75;
        List<RankRules.Check> checks = List.of(
                new RankRules.Check("core consistency", "%", consistency, 50, 90, ""),
                new RankRules.Check("split-half agreement", "", agreement, 0.9, 0.95, ""));
        return new ScannedRank(rank, error, before, 1000, 100, error, before, checks, "");
    }

    private static List<ScannedRank> scan(double consistency, double agreement) {
        return List.of(row(1, 100, 1), row(2, 89, 0.4), row(3, consistency, agreement), row(4, -400, 0.3));
    }

    @ParameterizedTest
    @CsvSource({"90.1, 0.9496", "89.9, 0.96", "100, 1"})
    void aNearMissInOneCheckIsNoVeto(double consistency, double agreement) {
        Findings.Builder findings = Findings.builder();
        assertEquals(3, RankAdvice.recommend(scan(consistency, agreement), findings));
        assertEquals(List.of(), findings.build().warnings());
    }

    @ParameterizedTest
    @CsvSource({
        "99, 0.85, split-half agreement is 0.8500",
        "40, 0.99, core consistency is 40.0%",
        "80, 0.92, core consistency (80.0%) reach 90%"
    })
    void aShortfallNamesTheNearestCandidateAndItsFailure(double consistency, double agreement, String failure) {
        Findings.Builder findings = Findings.builder();
        assertEquals(1, RankAdvice.recommend(scan(consistency, agreement), findings));
        String warning = findings.build().warnings().get(0);
        for (String words : List.of("leaves 36%", "explain 82% of that", "candidate is rank 3", failure, "scatter")) {
            assertTrue(warning.contains(words), warning);
        }
    }
}
