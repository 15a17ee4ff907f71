package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.StopReason;
import dev.polyad.cp.internal.diagnostics.RankAdvice.Row;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Fits one rank after another, checks each fit, and recommends one. */
public final class RankScan {
    private RankScan() {}

    /** Scans ranks 1 to {@code maxRank}. */
    public static Findings run(Polyad polyad, Dataset data, FitRequest<?> request, int maxRank) {
        if (request.start().isPresent()) {
            throw new InvalidInputException("a rank scan takes no given start, which has one rank only");
        }
        List<Row> rows = scan(polyad, data, request, maxRank);
        Findings.Builder findings = Findings.builder().addAll(data.findings());
        if (rows.isEmpty()) {
            return findings.warn("The scan was cancelled before any rank was done, so none is recommended.")
                    .build();
        } else if (rows.size() < maxRank) {
            findings.warn("The scan was cancelled, so the recommendation rests only on "
                    + (rows.size() == 1 ? "rank " : "ranks 1 to ") + rows.size() + " of the " + maxRank
                    + " asked for.");
        }
        findings.metric("recommendedRank", RankAdvice.recommend(rows, findings));
        tables(rows).forEach(findings::table);
        return findings.build();
    }

    /** The ranks that were fitted and checked in full before any cancellation. */
    private static List<Row> scan(Polyad polyad, Dataset data, FitRequest<?> request, int maxRank) {
        List<Row> rows = new ArrayList<>();
        double observed = observedCells(data);
        double previous = 1;
        for (int rank = 1; rank <= maxRank; rank++) {
            FitResult<?> result = polyad.fit(data, request.rank(Rank.of(rank)));
            if (result.stopReason() == StopReason.CANCELLED) {
                break;
            }
            boolean diverges = Pathologies.diverges((CpModel) result.model());
            Diagnosis diagnosis = new Diagnosis(polyad, result);
            double agreement = diverges ? Double.NaN : diagnosis.splitHalf().orElse(Double.NaN);
            if (diagnosis.cancelled()) {
                break;
            }
            double misfit = Math.max(
                    RankAdvice.EXACT,
                    result.findings().metrics().getOrDefault("weightedRelativeError", result.relativeError()));
            rows.add(new Row(
                    rank,
                    result.relativeError(),
                    misfit,
                    Math.log(previous / misfit),
                    noiseGain(data.shape().sizes(), observed, rank),
                    diagnosis.coreConsistency().orElse(Double.NaN),
                    agreement,
                    diverges,
                    result.stopReason()));
            previous = Math.min(previous, misfit);
        }
        return rows;
    }

    private static double observedCells(Dataset data) {
        return data.tensor() instanceof DenseTensor dense
                ? (double) dense.blocks().stream()
                        .flatMapToDouble(Arrays::stream)
                        .filter(value -> !Double.isNaN(value))
                        .count()
                : (double) data.shape().cells();
    }

    /** A term fitted to white noise takes about (Σ √size)² of its degrees of freedom. */
    private static double noiseGain(int[] sizes, double observed, int rank) {
        double roots = Arrays.stream(sizes).mapToDouble(Math::sqrt).sum();
        double freedom =
                observed - (rank - 1.0) * (Arrays.stream(sizes).asDoubleStream().sum() - sizes.length + 1);
        return roots * roots / (2 * Math.max(1, freedom));
    }

    private static List<Table> tables(List<Row> rows) {
        double[] ranks = column(rows, Row::rank);
        Table summary = Table.titled("Ranks")
                .inSection("Rank")
                .column("rank", ranks)
                .column("relative error", column(rows, Row::error))
                .column("core consistency (%)", column(rows, Row::consistency))
                .column("split-half agreement", column(rows, Row::agreement))
                .column(
                        "remark",
                        rows.stream()
                                .map(row -> row.diverges()
                                        ? "diverging"
                                        : row.stop().converged() ? "" : "not converged")
                                .toList());
        Table errors = Table.titled("Error by rank")
                .inSection("Rank")
                .column("rank", ranks)
                .column("relative error", column(rows, Row::error))
                .as(Table.View.LOG_LINES, "relative error");
        return List.of(summary, errors);
    }

    private static double[] column(List<Row> rows, ToDoubleFunction<Row> value) {
        return rows.stream().mapToDouble(value).toArray();
    }
}
