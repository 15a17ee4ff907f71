package dev.polyad.core.internal.scan;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Loss;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Fits one rank after another, checks each fit, and recommends one. */
public final class RankScan {
    /** A rise of the misfit by less than this share is put down to the tolerance. */
    private static final double MISFIT_TOLERANCE = 1e-6;

    /** What each rank's search may take of the budget of a single fit. The recommended rank gets all of it if need be. */
    private static final double BUDGET_SHARE = 0.35;

    private final Fitter fitter;
    private final RankRules rules;
    private final Dataset data;
    private final FitRequest<?> request;
    private final FullFit fitInFull;
    private final long observed;
    private final SplitHalf halves;
    private final CrossValidation validation;
    private final List<FitResult<?>> fits = new ArrayList<>();
    private final List<ScannedRank> rows = new ArrayList<>();

    /** Makes a finished fit of the data, with some further starts and a share of the usual budget. */
    public interface FullFit {
        /** The fit. */
        FitResult<?> apply(FitRequest<?> request, List<Function<FitContext, Model>> starts, double budgetShare);
    }

    /** Prepares a scan. */
    public RankScan(Fitter fitter, RankRules rules, Dataset data, FitRequest<?> request, FullFit fitInFull) {
        this.fitter = fitter;
        this.rules = rules;
        this.data = data;
        this.request = request;
        this.fitInFull = fitInFull;
        observed = data.tensor() instanceof IncompleteTensor
                ? StoredValues.count(data.tensor())
                : data.shape().cells()
                        - (data.tensor() instanceof DenseTensor
                                ? FilledTensor.of(data, fitter.threads()).gaps()
                                : 0);
        halves = new SplitHalf(fitter, data);
        validation = new CrossValidation(fitter, rules, data, observed, request.seed());
    }

    /** The tables and the advice. A cancelled scan has the ranks that were fitted and checked in full. */
    public Findings run() {
        List<Rank> ranks = rules.ranks();
        extend(ranks);
        if (!rows.isEmpty() && !fitter.cancelled()) {
            confirm(advise(Findings.builder()), ranks);
        }
        Findings.Builder findings = Findings.builder().addAll(data.findings());
        if (rows.isEmpty()) {
            return findings.warn("The scan was cancelled before any rank was done, so none is recommended.")
                    .build();
        } else if (rows.size() < ranks.size()) {
            findings.warn("The scan was cancelled, so the recommendation rests only on "
                    + (rows.size() == 1 ? "rank " : "ranks " + ranks.get(0) + " to ") + ranks.get(rows.size() - 1)
                    + " of the " + ranks.get(ranks.size() - 1) + " asked for.");
        }
        rules.note().ifPresent(findings::note);
        if (!validation.solverTakesGaps(request)) {
            findings.note("There is no held-out error, since this solver takes no missing cells.");
        }
        warnOf(advise(findings), findings);
        tables().forEach(findings::table);
        LoadingFigures.ofRanks(fits).forEach(findings::table);
        return findings.build();
    }

    private void extend(List<Rank> ranks) {
        for (Rank rank : ranks.subList(fits.size(), ranks.size())) {
            if (!add(fit(rank))) {
                return;
            }
        }
    }

    /** False if the scan was cancelled before the fit was checked. */
    private boolean add(FitResult<?> fit) {
        ScannedRank row = fitter.cancelled() ? null : check(fit);
        if (row == null || fitter.cancelled()) {
            return false;
        }
        fits.add(fit);
        rows.add(row);
        return true;
    }

    /** The place of the recommended fit. */
    private int advise(Findings.Builder findings) {
        return rules.advise(List.copyOf(fits), observed, findings).orElseGet(() -> {
            int number = RankAdvice.recommend(rows, findings);
            findings.metric("recommendedRank", number);
            return number - 1;
        });
    }

    /** Searches an unconfirmed rank as a single fit would. A better model changes what the higher ranks start from. */
    private void confirm(int place, List<Rank> ranks) {
        FitResult<?> fit = fits.get(place);
        if (isConfirmed(fit) || request.starts().isPresent()) {
            return;
        }
        FitResult<?> again = fitInFull.apply(
                request.rank(ranks.get(place)), List.of(context -> fit.model().scaled(context.scale())), 1);
        if (fitter.cancelled()) {
            return;
        } else if (misfit(again) >= misfit(fit) * (1 - MISFIT_TOLERANCE)) {
            fits.set(place, misfit(again) <= misfit(fit) * (1 + MISFIT_TOLERANCE) ? again : fit);
            return;
        }
        fits.subList(place, fits.size()).clear();
        rows.subList(place, rows.size()).clear();
        validation.forgetLowerRanks();
        if (add(again)) {
            extend(ranks);
        }
    }

    private static boolean isConfirmed(FitResult<?> fit) {
        return fit.findings().metrics().getOrDefault(Search.CONFIRMED, 1.0) == 1;
    }

    private FitResult<?> fit(Rank rank) {
        FitRequest<?> own = request.rank(rank);
        if (fits.isEmpty()) {
            return fitInFull.apply(own, List.of(), BUDGET_SHARE);
        }
        FitResult<?> lower = fits.get(fits.size() - 1);
        if (rows.get(rows.size() - 1).overNoise() < 1) {
            // After a rank that fitted only noise, there are many equally useless minima, so a short search suffices.
            own = fitter.quickly(own);
        }
        List<Function<FitContext, Model>> grown =
                List.of(context -> rules.grown(context, lower.model().scaled(context.scale())));
        FitResult<?> fit = fitInFull.apply(own, grown, BUDGET_SHARE);
        if (misfit(fit) > misfit(lower) * (1 + MISFIT_TOLERANCE)
                && !fitter.cancelled()
                && !fitter.can(own, Solver.Capability.DIRECT)) {
            // The search on the core ended worse than the lower rank, so the grown model is fitted on the full data.
            FitResult<?> again =
                    fitInFull.apply(fitter.from(own, fitter.make(data, own, grown.get(0))), List.of(), BUDGET_SHARE);
            return misfit(again) < misfit(fit) ? again : fit;
        }
        return fit;
    }

    private static double misfit(FitResult<?> fit) {
        return Math.max(
                ErrorLevels.NEGLIGIBLE,
                fit.findings()
                        .metrics()
                        .getOrDefault(
                                Loss.RELATIVE,
                                fit.findings().metrics().getOrDefault("weightedRelativeError", fit.relativeError())));
    }

    private ScannedRank check(FitResult<?> fit) {
        String flaw = rules.flaw(fit).orElse("");
        List<RankRules.Check> checks = new ArrayList<>(rules.checks(fitter.plugins(), fit));
        if (rules.comparesHalves()) {
            checks.add(SplitHalf.check(flaw.isEmpty() ? halves.agreement(fit) : Optional.empty()));
        }
        double before = rows.stream().mapToDouble(ScannedRank::misfit).min().orElse(1);
        double misfit = misfit(fit);
        double freedom = observed - rules.freeParameters(fit.request().rank());
        double freedomBefore =
                rows.isEmpty() ? observed : rows.get(rows.size() - 1).freedom();
        // A rank-one term fitted to white noise takes about (Σ √size)² degrees of freedom, and a larger one in
        // proportion.
        int[] sizes = data.shape().sizes();
        double roots = Arrays.stream(sizes).mapToDouble(Math::sqrt).sum();
        double ofNoise = roots
                * roots
                * Math.max(1, (freedomBefore - freedom) / Arrays.stream(sizes).sum());
        double variance = misfit * misfit / Math.max(1, freedom);
        double overNoise = (before * before - misfit * misfit) / (variance * ofNoise);
        return new ScannedRank(
                rows.size() + 1,
                misfit,
                before,
                freedom,
                overNoise,
                validation.error(fit, overNoise < 1 || freedom <= 0),
                rows.stream()
                        .mapToDouble(ScannedRank::heldOut)
                        .filter(error -> !Double.isNaN(error))
                        .min()
                        .orElse(1),
                checks,
                flaw);
    }

    /** All that a fit and a diagnosis of the recommended rank would warn of, and any doubt about the other fits. */
    private void warnOf(int chosen, Findings.Builder findings) {
        FitResult<?> fit = fits.get(chosen);
        ScannedRank row = rows.get(chosen);
        Findings.Builder own = Findings.builder();
        fit.findings().warnings().stream()
                .filter(warning -> !data.findings().warnings().contains(warning))
                .forEach(own::warn);
        row.checks().stream().filter(RankRules.Check::fails).forEach(check -> own.warn(check.warning()));
        if (rules.comparesHalves()) {
            halves.outliers(fit, own);
            if (!Double.isNaN(row.checks().get(row.checks().size() - 1).value())) {
                halves.describe(fit, findings);
            }
        }
        if (rules.trustsHeldOutError()
                && row.misfit() > ErrorLevels.NEGLIGIBLE
                && row.heldOut() > row.heldOutBefore()
                && chosen > 0) {
            own.warn("A lower rank predicts held-out cells better"
                    + IntStream.range(0, chosen)
                            .filter(lower -> rows.get(lower).heldOut() == row.heldOutBefore())
                            .mapToObj(lower ->
                                    "; try " + fits.get(lower).request().rank() + ".")
                            .findFirst()
                            .orElse("."));
        }
        own.build()
                .warnings()
                .forEach(warning -> findings.warn("At rank " + fit.request().rank() + ": " + warning));
    }

    private List<Table> tables() {
        boolean numbered =
                fits.stream().allMatch(fit -> fit.request().rank().toString().matches("\\d+"));
        UnaryOperator<Table> withRanks = table -> numbered
                ? table.inSection("Rank")
                        .column(
                                "rank",
                                fits.stream()
                                        .mapToDouble(fit -> fit.request().rank().single())
                                        .toArray())
                : table.inSection("Rank")
                        .column(
                                "rank",
                                fits.stream()
                                        .map(fit -> fit.request().rank().toString())
                                        .toList());
        boolean weighted = data.weights().isPresent();
        double[] errors =
                levelled(fits.stream().mapToDouble(FitResult::relativeError).toArray());
        double[] heldOut = rows.stream().mapToDouble(ScannedRank::heldOut).toArray();
        Table summary = withRanks.apply(Table.titled("Ranks")).column("relative error", errors);
        for (int c = 0; c < rows.get(0).checks().size(); c++) {
            int place = c;
            RankRules.Check check = rows.get(0).checks().get(c);
            summary = summary.column(
                    check.name() + (check.unit().isEmpty() ? "" : " (" + check.unit() + ")"),
                    rows.stream()
                            .mapToDouble(row -> row.checks().get(place).value())
                            .toArray());
        }
        summary = summary.column(
                "remark", IntStream.range(0, rows.size()).mapToObj(this::remark).toList());
        if (weighted || request.loss().isPresent()) {
            summary = summary.column(
                    request.loss().isPresent() ? "relative loss" : "weighted error",
                    levelled(rows.stream().mapToDouble(ScannedRank::misfit).toArray()));
        }
        return List.of(
                summary.column("held-out error", heldOut),
                withRanks
                        .apply(Table.titled("Error by rank"))
                        .column("relative error", errors)
                        .as(Table.View.LOG_LINES, "relative error"));
    }

    /** A rank can always do as well as the one before, so a rise that is only rounding or tolerance is not shown. */
    private static double[] levelled(double[] errors) {
        for (int i = 1; i < errors.length; i++) {
            boolean slight = errors[i] <= Math.max(ErrorLevels.NEGLIGIBLE, errors[i - 1] * (1 + MISFIT_TOLERANCE));
            errors[i] = slight ? Math.min(errors[i], errors[i - 1]) : errors[i];
        }
        return errors;
    }

    private String remark(int place) {
        FitResult<?> fit = fits.get(place);
        if (!rows.get(place).flaw().isEmpty()) {
            return rows.get(place).flaw();
        } else if (rows.get(place).freedom() <= 0) {
            return "fits any data";
        } else if (!fit.converged()) {
            return "not converged";
        }
        return isConfirmed(fit) ? "" : "not confirmed";
    }
}
