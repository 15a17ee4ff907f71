package dev.polyad.receptor.internal.refit;

import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Pull;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Moves the best fit by Fpeak and by the settings' pulls, which trade a little Q for a likelier model (after Paatero and Hopke 2009). */
public final class Rotation {
    private static final double TOLERANCE = 1e-3;
    private static final double ENOUGH_OF_ALLOWED_RISE = 0.96;
    private static final double LEAST_STRENGTH = 1e-10;
    private static final double LARGEST_STRENGTH = 1e4;
    private static final double STRENGTH_GROWTH = 100;
    private static final int BISECTIONS = 10;
    /** A rise of Q by more than this share is warned of, since the fit is then worse and not merely rotated. */
    private static final double MOST_RISE_UNWARNED = 0.05;

    private final Solution solution;
    private final FitContext context;

    private record Outcome(Pulls pulls, Refit refit, double strength) {}

    private Rotation(Solution solution, FitContext context) {
        this.solution = solution;
        this.context = context;
    }

    /** The solution as the family's parameters and the settings want it, with its sources in the same order. */
    public static Solution apply(Solution base, FitContext context) {
        List<Wish> wishes = new ArrayList<>();
        for (int r = 0; r < base.settings().sources().size(); r++) {
            for (Pull pull : base.settings().sources().get(r).pulls()) {
                wishes.add(new Wish(base, r, pull));
            }
        }
        double fpeak = context.familyParameters().real("fpeak");
        return fpeak == 0 && wishes.isEmpty() ? base : new Rotation(base, context).run(fpeak, wishes);
    }

    private Outcome refit(Pulls pulls, Factors start, double strength) {
        return new Outcome(
                pulls, Refit.settled(solution.problem(), pulls, start, TOLERANCE, context::cancelled), strength);
    }

    private Solution run(double fpeak, List<Wish> wishes) {
        Outcome base = refit(Pulls.NONE, solution.factors(), 0);
        Outcome turned = fpeak == 0 ? base : refit(fpeak(fpeak, base.refit.factors()), base.refit.factors(), 0);
        Outcome last = turned;
        double[] allowed = wishes.stream()
                .mapToDouble(wish -> wish.pull.allowedRise(base.refit.q()))
                .toArray();
        Pulls all = Pulls.NONE;
        for (int i = 0; i < allowed.length; i++) {
            Pulls own = wishes.get(i).penalty(turned.refit.factors());
            last = strongest(turned, own, allowed[i], LARGEST_STRENGTH);
            all = all.plus(last.strength, own);
            context.progress("pulls", i + 1, allowed.length);
        }
        if (allowed.length > 1) {
            last = strongest(turned, all, Arrays.stream(allowed).sum(), 1);
        }
        if (context.cancelled()) {
            context.findings().warn("The fit was cancelled, so Fpeak and the pulls were not applied.");
            return solution;
        }
        if (!wishes.isEmpty()) {
            report(wishes, allowed, turned.refit.factors(), last.refit.factors());
        }
        double rise = last.refit.q() - base.refit.q();
        context.findings().metric(Metric.named("qRise").labelled("rise in Q from rotation"), rise);
        if (turned.refit.q() > (1 + MOST_RISE_UNWARNED) * base.refit.q()) {
            context.findings()
                    .warn("Fpeak raised Q by " + Math.round(100 * (turned.refit.q() / base.refit.q() - 1))
                            + "%, which is more than a rotation should; try a value nearer to 0.");
        }
        return solution.movedTo(last.refit.factors(), last.pulls);
    }

    /** Draws each contribution towards its sample's mean over the sources, or away from it. The profiles then move the other way. */
    private static Pulls fpeak(double fpeak, Factors base) {
        Matrix targets = base.contributions().copy();
        for (int sample = 0; sample < targets.rows(); sample++) {
            double mean = Statistics.mean(targets.row(sample));
            for (int r = 0; r < base.rank(); r++) {
                targets.set(sample, r, (1 - fpeak) * targets.get(sample, r) + fpeak * mean);
            }
        }
        Matrix stiffness = targets.copy();
        Arrays.fill(stiffness.data(), 1);
        return new Pulls(List.of(new Pulls.Spring(stiffness, targets)), List.of());
    }

    /**
     * The strongest pulls, up to a limit, under which Q rises by no more than is allowed and no sources swap. They grow gradually,
     * so the model stays in the same minimum.
     */
    private Outcome strongest(Outcome from, Pulls pulls, double allowed, double limit) {
        Outcome inside = new Outcome(from.pulls, from.refit, 0);
        double outside = Double.POSITIVE_INFINITY;
        double excess = Double.NaN;
        double used = 0;
        for (int bisections = 0;
                bisections < BISECTIONS
                        && inside.strength < limit
                        && used < ENOUGH_OF_ALLOWED_RISE
                        && !context.cancelled(); ) {
            double low = Math.max(LEAST_STRENGTH, inside.strength);
            // Between the two, the rise is taken for a power of the strength.
            double share = used > 0 && excess > 1
                    ? Math.log((1 + ENOUGH_OF_ALLOWED_RISE) / 2 / used) / Math.log(excess / used)
                    : 0.5;
            double strength = Double.isInfinite(outside)
                    ? Math.min(limit, STRENGTH_GROWTH * low)
                    : low * Math.pow(outside / low, Math.max(0.1, Math.min(0.9, share)));
            bisections += Double.isInfinite(outside) ? 0 : 1;
            Outcome trial = refit(from.pulls.plus(strength, pulls), inside.refit.factors(), strength);
            double rise = (trial.refit.q() - from.refit.q()) / allowed;
            if (rise <= 1 && from.refit.factors().swappedIn(trial.refit.factors()).length == 0) {
                inside = trial;
                used = rise;
            } else {
                outside = strength;
                excess = rise;
            }
        }
        return inside;
    }

    private void report(List<Wish> wishes, double[] allowed, Factors before, Factors after) {
        context.findings()
                .table(Table.titled("Pulls")
                        .inSection("Rotation")
                        .withCaption(
                                "A species is its mean concentration from the source, and a period its contribution as a share of the usual one.")
                        .column(
                                "source",
                                wishes.stream()
                                        .map(wish -> solution.settings().sourceLabel(wish.source))
                                        .toList())
                        .column(
                                "pull",
                                wishes.stream()
                                        .map(wish -> wish.pull.toString())
                                        .toList())
                        .column(
                                "before",
                                wishes.stream()
                                        .mapToDouble(wish -> wish.valueIn(before))
                                        .toArray())
                        .column(
                                "after",
                                wishes.stream()
                                        .mapToDouble(wish -> wish.valueIn(after))
                                        .toArray())
                        .column("allowed dQ", allowed));
        wishes.stream()
                .filter(wish -> wish.isMissedBy(after, before))
                .forEach(wish -> context.findings()
                        .warn(String.format(
                                Locale.ROOT,
                                "In %s, the pull '%s' reached only %.4g within its rise in Q: the data, or another pull, speak against it.",
                                solution.settings().sourceLabel(wish.source),
                                wish.pull,
                                wish.valueIn(after))));
    }
}
