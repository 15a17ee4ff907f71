package dev.polyad.receptor.internal.uncertainty;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Names;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Displaces the fitted model at EPA PMF's four levels of dQ, and reports the intervals and the swaps. */
public final class DisplacementTables {
    /** As multiples of the first, which is 4 unless set: so 4, 8, 15 and 25. */
    private static final double[] LEVELS = {1, 2, 3.75, 6.25};

    private final Solution solution;
    private final Findings.Builder findings;
    private final int[] species;
    private final double[] levels;
    private final Displacement displacement;

    private DisplacementTables(Solution solution, FitContext context) {
        this.solution = solution;
        findings = context.findings();
        species = species(context.familyParameters(), solution.layout());
        levels = Arrays.stream(LEVELS)
                .map(level -> level * context.familyParameters().real("dq"))
                .toArray();
        displacement =
                new Displacement(solution.problem(), solution.pulls(), solution.factors(), species, levels, context);
    }

    /** The species to displace: those named by the family's parameter, or all. */
    public static int[] species(Parameters parameters, Layout layout) {
        if (!parameters.isGiven("displace-species")) {
            return IntStream.range(0, layout.speciesCount()).toArray();
        }
        return Arrays.stream(parameters.text("displace-species").split(";", -1))
                .mapToInt(name -> Names.find(name.strip(), layout.species().labels())
                        .orElseThrow(() -> new InvalidInputException("displace-species names '" + name
                                + "', which is not among the fitted species; separate names with semicolons")))
                .toArray();
    }

    /** Adds them to the findings. */
    public static void run(Solution solution, FitContext context) {
        DisplacementTables tables = new DisplacementTables(solution, context);
        int count = tables.displacement.excursions();
        List<Displacement.Excursion> excursions =
                Tasks.run(context, "displacement", count, tables.displacement::excursion);
        if (excursions.size() == count) {
            tables.reportIntervals(excursions);
            tables.reportTroubles(excursions);
        }
    }

    private static String dq(double level) {
        return "dQ " + Axis.of("", level).label(0);
    }

    private void reportIntervals(List<Displacement.Excursion> excursions) {
        Matrix estimate =
                Problem.rows(solution.factors().speciesTotals(solution.problem().sizes()), species);
        List<String> names = solution.layout().species().select(species).labels();
        for (int level = 0; level < levels.length; level++) {
            Matrix low = displacement.ends(excursions, 0, level);
            Matrix high = displacement.ends(excursions, 1, level);
            // The estimate is within the allowed rise itself, so rounding must not leave it outside. NaN stays.
            Arrays.setAll(low.data(), i -> Math.min(low.data()[i], estimate.data()[i]));
            Arrays.setAll(high.data(), i -> Math.max(high.data()[i], estimate.data()[i]));
            String caption = "The range within which Q rises by at most " + levels[level] + ".";
            for (int r = 0; r < estimate.columns() && level == 0; r++) {
                findings.table(Intervals.plot(solution, "Displacement", r, species, low.column(r), high.column(r))
                        .withCaption(caption));
            }
            findings.table(Intervals.list(
                            solution,
                            level == 0
                                    ? "Displacement intervals of the profiles"
                                    : "Displacement at " + dq(levels[level]),
                            names,
                            estimate,
                            low,
                            high)
                    .withCaption(caption));
        }
    }

    private void reportTroubles(List<Displacement.Excursion> excursions) {
        Table table = Table.titled("Displacement swaps")
                .inSection(Intervals.SECTION)
                .withCaption(
                        "The displacements in which each source changed places with another. A well-defined model has none at the first level.")
                .column("source", solution.sourceLabels());
        for (int level = 0; level < levels.length; level++) {
            double[] counts = new double[solution.factors().rank()];
            for (Displacement.Excursion excursion : excursions) {
                Arrays.stream(excursion.swapped().get(level)).forEach(r -> counts[r]++);
            }
            table = table.column(dq(levels[level]), counts);
        }
        long swaps = excursions.stream()
                .filter(excursion -> excursion.swapped().get(0).length > 0)
                .count();
        double drop = excursions.stream()
                .mapToDouble(Displacement.Excursion::drop)
                .max()
                .orElseThrow();
        List<String> lost = new ArrayList<>();
        int rank = solution.factors().rank();
        for (int i = 0; i < excursions.size(); i++) {
            for (int level = 0; level < levels.length; level++) {
                if (Double.isNaN(excursions.get(i).ends()[level])) {
                    lost.add("the " + (i % 2 == 0 ? "lower" : "upper") + " one of "
                            + solution.layout().species().label(species[i / 2 / rank]) + " in "
                            + solution.settings().sourceLabel(i / 2 % rank) + " at " + dq(levels[level]));
                }
            }
        }
        findings.table(table)
                .metric("displacementSwaps", (double) swaps)
                .metric("displacementLargestDrop", drop)
                .metric("displacementBoundsNotFound", lost.size());
        if (!lost.isEmpty()) {
            findings.warn("Displacement bounds that were not found are left empty: " + Names.some(lost) + ".");
        }
        if (swaps > 0) {
            findings.warn(
                    "Sources swapped places in " + swaps + " displacements, so the solution is not well defined.");
        }
        if (displacement.isLarge(drop)) {
            findings.warn("Displacement lowered Q by " + Math.round(drop)
                    + ", so this fit is not the best; try more starts.");
        }
    }
}
