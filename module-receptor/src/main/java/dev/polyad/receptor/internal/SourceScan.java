package dev.polyad.receptor.internal;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.List;

/**
 * Fits one number of sources after another. It recommends the last that lowers Q/Q(expected) by a twentieth, and by
 * three times as much as any later one, on a logarithmic scale.
 */
final class SourceScan {
    private static final double WORTHWHILE = 0.05;
    private static final double ELBOW = 3;

    /** Real campaigns often have no elbow; then a source has to gain this much. */
    private static final double CLEAR_GAIN = 0.15;

    /** Below this share of the first Q, what is left is the solver's own error. */
    private static final double EXACT = 1e-10;

    private SourceScan() {}

    static Findings run(Polyad polyad, Dataset data, FitRequest<?> request, int minRank, int maxRank) {
        Findings.Builder findings = Findings.builder();
        List<double[]> rows = new ArrayList<>();
        // From the top down, so that a rank that is too high is refused before any work.
        for (int rank = maxRank; rank >= minRank; rank--) {
            FitResult<?> result = polyad.fit(data, request.rank(Rank.of(rank)));
            Findings found = result.findings();
            double expected = found.metric("qExpected");
            if (expected <= 0) {
                throw new InvalidInputException(
                        rank + " sources have as many free parameters as the data have cells; scan fewer");
            }
            findings.addAll(rows.isEmpty() ? result.data().findings() : Findings.none());
            double q = found.metric("qTrue");
            rows.add(0, new double[] {rank, q, found.metric("qRobust"), expected, q / expected});
            if (result.stopReason() == StopReason.CANCELLED) {
                findings.warn("The scan was cancelled during the fit of " + rank + " sources.");
                break;
            } else if (!result.converged()) {
                findings.warn("The fit of " + rank + " sources did not converge.");
            }
        }
        Matrix table = Matrix.of(rows.toArray(double[][]::new));
        double[] ranks = table.column(0);
        return findings.metric("recommendedRank", ranks[recommend(table.column(4), findings)])
                .table(Table.titled("Q by number of sources")
                        .inSection("Rank")
                        .column("sources", ranks)
                        .column("Q(true)", table.column(1))
                        .column("Q(robust)", table.column(2))
                        .column("Q(expected)", table.column(3))
                        .column("Q/Q(expected)", table.column(4)))
                .table(Table.titled("Q over Q(expected)")
                        .inSection("Rank")
                        .column("sources", ranks)
                        .column("Q/Q(expected)", table.column(4))
                        .as(Table.View.LOG_LINES, "Q/Q(expected)"))
                .build();
    }

    private static int recommend(double[] ratios, Findings.Builder findings) {
        double floor = Math.max(Double.MIN_NORMAL, EXACT * ratios[0]);
        double later = 0;
        int clear = 0;
        for (int i = ratios.length - 1; i > 0; i--) {
            double gain = Math.log(Math.max(floor, ratios[i - 1]) / Math.max(floor, ratios[i]));
            if (gain >= WORTHWHILE && gain >= ELBOW * later && i < ratios.length - 1 && clear == 0) {
                return i;
            }
            clear = clear == 0 && gain >= CLEAR_GAIN ? i : clear;
            later = Math.max(later, gain);
        }
        if (clear == ratios.length - 1 && ratios[clear] > floor) {
            findings.warn("The last source scanned still lowers Q/Q(expected) clearly; scan further.");
        } else if (later >= WORTHWHILE && ratios[clear] > floor) {
            findings.warn("Q/Q(expected) falls with no sharp bend, so choose among nearby ranks by their profiles.");
        }
        return clear;
    }
}
