package dev.polyad.receptor.internal;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.SourceAdvice.Row;
import dev.polyad.receptor.internal.fit.RandomStart;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.RankRules;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How numbers of sources are scanned.
 *
 * @param calibrated whether there are uncertainties, without which the level of Q means nothing
 */
record SourceScan(Layout layout, int minRank, int maxRank, boolean calibrated) implements RankRules {
    @Override
    public List<Rank> ranks() {
        return IntStream.rangeClosed(minRank, maxRank).mapToObj(Rank::of).toList();
    }

    @Override
    public double freeParameters(Rank rank) {
        return (double) rank.single() * (layout.channels() + layout.sampleCount());
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        return RandomStart.withOneMore(context, (ReceptorModel) lower);
    }

    @Override
    public OptionalInt advise(List<FitResult<?>> fits, long observedCells, Findings.Builder findings) {
        List<Row> rows = fits.stream()
                .map(fit -> new Row(
                        fit.request().rank().single(),
                        fit.findings().metric("qTrue"),
                        fit.findings().metric("qRobust"),
                        fit.findings().metric("qExpected"),
                        Math.max(1, observedCells - freeParameters(fit.request().rank()))))
                .toList();
        int recommended =
                SourceAdvice.recommend(rows, Math.min(layout.channels(), layout.sampleCount()), calibrated, findings);
        findings.metric("recommendedRank", recommended)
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
                        .as(Table.View.LOG_LINES, "Q/Q(expected)"));
        return OptionalInt.of(recommended - minRank);
    }

    /** A source that rests on one species has a wild contribution in a sample where that species is held out. */
    @Override
    public boolean trustsHeldOutError() {
        return false;
    }

    @Override
    public Optional<String> note() {
        return Optional.of(
                "The advice follows Q. The held-out error plays no part: it can be huge where one species marks a source.");
    }

    private static double[] column(List<Row> rows, ToDoubleFunction<Row> value) {
        return rows.stream().mapToDouble(value).toArray();
    }
}
