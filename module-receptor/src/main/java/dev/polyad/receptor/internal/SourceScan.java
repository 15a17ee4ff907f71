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
import dev.polyad.receptor.internal.SourceAdvice.Row;
import dev.polyad.receptor.internal.input.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Fits one number of sources after another, and recommends one. */
final class SourceScan {
    private SourceScan() {}

    static Findings run(Polyad polyad, Dataset data, FitRequest<?> request, int minRank, int maxRank) {
        // One step at the highest rank, so that a rank that is too high is refused before any real work.
        FitResult<?> trial = polyad.fit(data, request.rank(Rank.of(maxRank)).maxIterations(1));
        if (trial.findings().metric("qExpected") <= 0) {
            throw new InvalidInputException(
                    maxRank + " sources have as many free parameters as the data have cells; scan fewer");
        }
        Findings.Builder findings = Findings.builder().addAll(trial.data().findings());
        List<Row> rows = new ArrayList<>();
        for (int rank = minRank; rank <= maxRank; rank++) {
            FitResult<?> result = polyad.fit(data, request.rank(Rank.of(rank)));
            if (result.stopReason() == StopReason.CANCELLED) {
                if (rows.isEmpty()) {
                    return findings.warn("The scan was cancelled before any rank was done, so none is recommended.")
                            .build();
                }
                findings.warn("The scan was cancelled, so the recommendation rests only on "
                        + (rows.size() == 1 ? "rank " : "ranks " + minRank + " to ") + (rank - 1) + " of the "
                        + maxRank + " asked for.");
                break;
            } else if (!result.converged()) {
                findings.warn("The fit of " + rank + " sources did not converge.");
            }
            Findings found = result.findings();
            rows.add(new Row(rank, found.metric("qTrue"), found.metric("qRobust"), found.metric("qExpected")));
        }
        Layout layout = Layout.of(trial.data());
        int recommended = SourceAdvice.recommend(
                rows,
                Math.min(layout.channels(), layout.sampleCount()),
                data.uncertainty().isPresent(),
                findings);
        return findings.metric("recommendedRank", recommended)
                .table(Table.titled("Q by number of sources")
                        .inSection("Rank")
                        .column("sources", column(rows, Row::sources))
                        .column("Q(true)", column(rows, Row::qTrue))
                        .column("Q(robust)", column(rows, Row::qRobust))
                        .column("Q(expected)", column(rows, Row::qExpected))
                        .column("Q/Q(expected)", column(rows, Row::ratio)))
                .table(Table.titled("Q over Q(expected)")
                        .inSection("Rank")
                        .column("sources", column(rows, Row::sources))
                        .column("Q/Q(expected)", column(rows, Row::ratio))
                        .as(Table.View.LOG_LINES, "Q/Q(expected)"))
                .build();
    }

    private static double[] column(List<Row> rows, ToDoubleFunction<Row> value) {
        return rows.stream().mapToDouble(value).toArray();
    }
}
