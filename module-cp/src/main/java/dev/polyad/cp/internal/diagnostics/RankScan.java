package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Fits one rank after another and recommends the highest whose last component earns its place. It must gain more than
 * fitting noise would and not diverge; and it must cut the error by a third, or gain three times what any later one
 * does, or pass both core consistency and the split-half check.
 */
public final class RankScan {
    private static final double EXACT = 1e-7;
    private static final double NOISE_MARGIN = 3;
    private static final double LARGE_GAIN = Math.log(1.5);
    private static final double ELBOW = 3;
    private static final double CONSISTENT = 90;
    private static final double REPRODUCIBLE = 0.95;

    private RankScan() {}

    /** The gain is the log of the ratio of the previous rank's error to this one's. */
    private record Row(
            int rank,
            double error,
            double gain,
            double consistency,
            double agreement,
            boolean diverges,
            StopReason stop) {}

    /** Scans ranks 1 to {@code maxRank}. */
    public static Findings run(Polyad polyad, Dataset data, FitRequest<?> request, int maxRank) {
        if (request.start().isPresent()) {
            throw new InvalidInputException("a rank scan takes no given start, which has one rank only");
        }
        List<Row> rows = new ArrayList<>();
        Findings.Builder findings = Findings.builder().addAll(data.findings());
        double previous = 1;
        for (int rank = 1; rank <= maxRank; rank++) {
            FitResult<?> result = polyad.fit(data, request.rank(Rank.of(rank)));
            if (result.stopReason() == StopReason.CANCELLED && rank > 1) {
                findings.warn("The scan was cancelled after rank " + (rank - 1) + ".");
                break;
            }
            boolean diverges = Pathologies.diverges((CpModel) result.model());
            Diagnosis diagnosis = new Diagnosis(polyad, result);
            double error = Math.max(
                    EXACT, result.findings().metrics().getOrDefault("weightedRelativeError", result.relativeError()));
            rows.add(new Row(
                    rank,
                    result.relativeError(),
                    Math.log(previous / error),
                    diagnosis.coreConsistency().orElse(Double.NaN),
                    diverges ? Double.NaN : diagnosis.splitHalf().orElse(Double.NaN),
                    diverges,
                    result.stopReason()));
            previous = Math.min(previous, error);
        }
        int best = rows.stream()
                .filter(row -> earnsItsPlace(row, rows, data))
                .mapToInt(Row::rank)
                .max()
                .orElse(0);
        if (best == 0) {
            findings.warn("No component stands out from the noise.");
        } else if (best == maxRank && previous > EXACT) {
            findings.warn("The highest rank scanned still earns its place; scan further.");
        }
        findings.metric("recommendedRank", Math.max(1, best));
        tables(rows).forEach(findings::table);
        return findings.build();
    }

    private static boolean earnsItsPlace(Row row, List<Row> rows, Dataset data) {
        List<Row> later = rows.subList(row.rank, rows.size());
        boolean elbow = !later.isEmpty() && later.stream().allMatch(next -> row.gain >= ELBOW * next.gain);
        boolean validated = row.consistency >= CONSISTENT && row.agreement >= REPRODUCIBLE;
        boolean exact = row.error <= EXACT && row.gain > 0;
        return exact
                || (row.gain > NOISE_MARGIN * noiseGain(data, row.rank)
                        && !row.diverges
                        && (row.gain >= LARGE_GAIN || elbow || validated));
    }

    /** A term fitted to white noise takes about (Σ √size)² of its degrees of freedom. */
    private static double noiseGain(Dataset data, int rank) {
        int[] sizes = data.shape().sizes();
        double observed = data.tensor() instanceof DenseTensor dense
                ? (double) dense.blocks().stream()
                        .flatMapToDouble(Arrays::stream)
                        .filter(value -> !Double.isNaN(value))
                        .count()
                : (double) data.shape().cells();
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
                                .map(row -> row.diverges ? "diverging" : row.stop.converged() ? "" : "not converged")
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
