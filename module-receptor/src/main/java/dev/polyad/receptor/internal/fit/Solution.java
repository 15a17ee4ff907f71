package dev.polyad.receptor.internal.fit;

import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.spi.FitContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A fitted model in canonical form, with all that is needed to describe it. */
public record Solution(Layout layout, Settings settings, Problem problem, MassBalance balance, Factors factors) {
    /**
     * Scales each source, unless a held value has: its contributions become masses if there is a total mass, and
     * otherwise average 1. The sources that the settings describe keep their places, and the rest follow by mass.
     */
    public static Solution of(ReceptorModel model, FitContext context) {
        Layout layout = Layout.of(context.data());
        Settings settings = Settings.of(context.familyParameters());
        Problem problem = Problem.of(context);
        MassBalance balance = new MassBalance(settings, layout);
        Factors found = Factors.of(model);
        double[] means = found.meanContributions();
        double[] multipliers = new double[found.rank()];
        Arrays.setAll(multipliers, r -> {
            double size = Arrays.stream(found.contributions().column(r))
                    .map(Math::abs)
                    .average()
                    .orElseThrow();
            return size == 0 || problem.controls().setsScale(r) ? 1 : Math.copySign(1 / size, means[r]);
        });
        Factors unit = found.rescaled(multipliers);
        double[] perUnit = balance.perUnit(problem, unit);
        Arrays.setAll(
                multipliers,
                r -> balance.isRegressed()
                                && perUnit[r] > 0
                                && !problem.controls().setsScale(r)
                        ? perUnit[r]
                        : 1);
        double[] shares = MassBalance.shares(balance.masses(problem, unit));
        int described = settings.sources().size();
        int[] order = IntStream.range(0, found.rank())
                .boxed()
                .sorted(Comparator.comparingDouble(r -> r < described ? Double.NEGATIVE_INFINITY : -shares[r]))
                .mapToInt(r -> r)
                .toArray();
        return new Solution(
                layout, settings, problem, balance, unit.rescaled(multipliers).select(order));
    }

    /** The sources' numbers and names. */
    public List<String> sourceLabels() {
        return IntStream.range(0, factors.rank())
                .mapToObj(settings::sourceLabel)
                .toList();
    }
}
