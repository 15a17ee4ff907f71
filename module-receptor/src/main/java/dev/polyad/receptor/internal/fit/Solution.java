package dev.polyad.receptor.internal.fit;

import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Preparation;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.receptor.internal.input.Units;
import dev.polyad.receptor.internal.refit.Pulls;
import dev.polyad.spi.FitContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A fitted model in canonical form, with all that is needed to describe it.
 *
 * @param pulls those under which it is a minimum
 * @param weak whether each species is
 */
public record Solution(
        Layout layout,
        Settings settings,
        Problem problem,
        MassBalance balance,
        Factors factors,
        Pulls pulls,
        boolean[] weak,
        String unit) {
    /** A source with held entries or absences keeps its place. The others fill the remaining places by mass, whatever they are named. */
    public static Solution of(ReceptorModel model, FitContext context) {
        Layout layout = Layout.of(context.data());
        Settings settings = Settings.of(context.familyParameters(), layout);
        Problem problem = Problem.of(context);
        Solution scaled = new Solution(
                        layout,
                        settings,
                        problem,
                        new MassBalance(settings, layout),
                        Factors.of(model),
                        Pulls.NONE,
                        Preparation.weakSpecies(context.data(), settings),
                        Units.of(context.data().provenance()))
                .scaled();
        double[] shares = MassBalance.shares(scaled.balance.masses(problem, scaled.factors));
        IntPredicate placed =
                r -> r < settings.sources().size() && settings.sources().get(r).steersTheFit();
        Iterator<Integer> byMass = IntStream.range(0, shares.length)
                .filter(placed.negate())
                .boxed()
                .sorted(Comparator.comparingDouble(r -> -shares[r]))
                .iterator();
        return scaled.with(
                scaled.factors.select(IntStream.range(0, shares.length)
                        .map(r -> placed.test(r) ? r : byMass.next())
                        .toArray()),
                Pulls.NONE);
    }

    private Solution with(Factors others, Pulls under) {
        return new Solution(layout, settings, problem, balance, others, under, weak, unit);
    }

    /** With other factors for the same sources. */
    public Solution movedTo(Factors others, Pulls under) {
        return with(problem.controls().imposedOn(others), under).scaled();
    }

    /** Scales each source, unless a held value has: its contributions become masses if there is a total mass, and otherwise average 1. */
    private Solution scaled() {
        Controls controls = problem.controls();
        double[] means = factors.meanContributions();
        double[] multipliers = new double[factors.rank()];
        Arrays.setAll(multipliers, r -> {
            double size = controls.floor() < 0
                    ? means[r]
                    : Arrays.stream(factors.contributions().column(r))
                            .map(Math::abs)
                            .average()
                            .orElseThrow();
            return size == 0 || controls.setsScale(r) ? 1 : Math.copySign(1 / size, means[r]);
        });
        Factors averaged = factors.rescaled(multipliers);
        double[] perUnit = balance.perUnit(problem, averaged);
        Arrays.setAll(
                multipliers, r -> balance.isRegressed() && perUnit[r] > 0 && !controls.setsScale(r) ? perUnit[r] : 1);
        return with(averaged.rescaled(multipliers), pulls);
    }

    /** The cells that have weight, in the species that are not weak. */
    public long strongCells() {
        double[] weights = problem.weights().data();
        return IntStream.range(0, weights.length)
                .filter(i -> weights[i] > 0 && !weak[i % layout.channels() / layout.sizeCount()])
                .count();
    }

    /** As EPA PMF counts it: those cells less the free parameters. */
    public double qExpected() {
        return problem.degreesOfFreedom() - problem.cells() + strongCells();
    }

    /** The sources' numbers and names. */
    public List<String> sourceLabels() {
        return IntStream.range(0, factors.rank())
                .mapToObj(settings::sourceLabel)
                .toList();
    }
}
