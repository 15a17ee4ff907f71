package dev.polyad.cp.internal.diagnostics;

import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.cp.internal.search.LossSearch;
import dev.polyad.cp.internal.solver.LossProblem;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Loss;
import dev.polyad.spi.RankRules;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;

/** How ranks are scanned under a loss other than the squared error: by the Bayesian information criterion (Schwarz 1978). */
public record LossRankRules(CpRankRules plain) implements RankRules {
    @Override
    public List<Rank> ranks() {
        return plain.ranks();
    }

    @Override
    public double freeParameters(Rank rank) {
        return plain.freeParameters(rank);
    }

    @Override
    public Model grown(FitContext context, Model lower) {
        return LossSearch.withSmallTerm((CpModel) lower, new Random(context.seed()));
    }

    @Override
    public Optional<String> flaw(FitResult<?> fit) {
        return plain.flaw(fit);
    }

    @Override
    public boolean comparesHalves() {
        return plain.comparesHalves();
    }

    @Override
    public OptionalInt advise(List<FitResult<?>> fits, long observedCells, Findings.Builder findings) {
        FitResult<?> last = fits.get(fits.size() - 1);
        double freedom =
                Math.max(1, observedCells - freeParameters(last.request().rank()));
        // Scaled by the dispersion, or overdispersed counts would be given ever more components.
        double dispersion = Math.max(1, last.findings().metrics().getOrDefault(LossProblem.DEVIANCE, 0.0) / freedom);
        double perParameter = Math.log(Math.max(2, last.findings().metric(LossProblem.NONZEROS)));
        double[] criteria = fits.stream()
                .mapToDouble(fit -> misfit(fit, observedCells, dispersion)
                        + perParameter * freeParameters(fit.request().rank()))
                .toArray();
        int best = IntStream.range(0, fits.size())
                .filter(place -> place == 0 || flaw(fits.get(place)).isEmpty())
                .reduce((a, b) -> criteria[b] < criteria[a] ? b : a)
                .orElseThrow();
        findings.metric("recommendedRank", best + 1)
                .note(
                        "The recommended rank has the lowest Bayesian information criterion, which weighs the loss against the number of parameters.")
                .table(Table.titled("Information criterion")
                        .inSection("Rank")
                        .column(
                                "rank",
                                IntStream.rangeClosed(1, fits.size())
                                        .asDoubleStream()
                                        .toArray())
                        .column(
                                "loss",
                                fits.stream()
                                        .mapToDouble(fit -> fit.findings().metric(Loss.VALUE))
                                        .toArray())
                        .column("criterion", criteria));
        if (best == fits.size() - 1) {
            findings.warn("The highest rank scanned still earns its place; scan further.");
        }
        return OptionalInt.of(best);
    }

    /** The deviance of a likelihood. Any other loss is taken as a variance is for normal noise. */
    private static double misfit(FitResult<?> fit, long cells, double dispersion) {
        Double deviance = fit.findings().metrics().get(LossProblem.DEVIANCE);
        return deviance != null
                ? deviance / dispersion
                : 2.0
                        * cells
                        * Math.log(
                                Math.max(ErrorLevels.NEGLIGIBLE, fit.findings().metric(Loss.RELATIVE)));
    }
}
