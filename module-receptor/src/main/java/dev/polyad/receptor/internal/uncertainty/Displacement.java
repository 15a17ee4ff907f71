package dev.polyad.receptor.internal.uncertainty;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.numerics.Assignment;
import dev.polyad.receptor.internal.fit.Alternation;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds how far each species' amount in each source can move, with everything else refitted, before Q rises by a set
 * amount (Paatero et al. 2014). The amount is pulled with a constant force, which is adjusted until Q has risen enough.
 */
public final class Displacement {
    private static final int ATTEMPTS = 16;
    private static final double CLOSE = 0.05;

    /** A refit has converged when a step gains less than this share of the allowed rise. */
    private static final double GAIN = 1e-4;

    /** The first force, as a share of what would be needed if nothing else could move. */
    private static final double GENTLE = 0.25;

    private static final double MOST_GROWTH = 8;
    private static final double NOT_THE_MINIMUM = 0.01;

    private final Solution solution;
    private final FitContext context;
    private final double allowed;
    private final double baseQ;

    /** One end of an interval, as a mean concentration, and what was met on the way to it. */
    private record End(double amount, boolean swapped, double drop) {}

    private Displacement(Solution solution, FitContext context) {
        this.solution = solution;
        this.context = context;
        allowed = context.familyParameters().real("dq");
        baseQ = new Alternation(solution.problem(), solution.factors(), true).objective();
    }

    /** The species to displace: those named by the family's parameter, or all. */
    public static int[] species(Parameters parameters, Layout layout) {
        if (!parameters.isGiven("displace-species")) {
            return IntStream.range(0, layout.speciesCount()).toArray();
        }
        return Arrays.stream(parameters.text("displace-species").split(";", -1))
                .mapToInt(name -> {
                    int index = layout.species().labels().indexOf(name.strip());
                    if (index < 0) {
                        throw new InvalidInputException("displace-species names '" + name + "', which is not among"
                                + " the fitted species; separate names with semicolons");
                    }
                    return index;
                })
                .toArray();
    }

    /** Adds the intervals to the findings. */
    public static void run(Solution solution, FitContext context) {
        Displacement displacement = new Displacement(solution, context);
        int[] species = species(context.familyParameters(), solution.layout());
        int rank = solution.factors().rank();
        int count = 2 * species.length * rank;
        List<End> ends = Tasks.run(
                context,
                "displacement",
                count,
                i -> displacement.push(species[i / 2 / rank], i / 2 % rank, i % 2 == 0 ? -1 : 1));
        if (ends.size() == count) {
            displacement.report(species, ends);
        }
    }

    private double amount(Factors factors, int species, int source) {
        return factors.speciesTotals(solution.problem().sizes()).get(species, source)
                * factors.meanContributions()[source];
    }

    private End push(int species, int source, int direction) {
        Factors inside = solution.factors();
        double insideAmount = amount(inside, species, source);
        double insideRise = 0;
        double insideForce = 0;
        double outsideForce = Double.POSITIVE_INFINITY;
        double drop = 0;
        double force = GENTLE * 2 * Math.sqrt(allowed / conditionalVariance(species, source));
        for (int attempt = 0; attempt < ATTEMPTS && Double.isFinite(force) && !context.cancelled(); attempt++) {
            if ((direction < 0 && insideAmount == 0) || insideRise >= (1 - CLOSE) * allowed) {
                break;
            }
            Alternation refit = new Alternation(solution.problem(), inside, true);
            refit.pull(new Alternation.Pull(species, source, direction * force));
            refit.settle(GAIN * allowed, context::cancelled);
            double rise = refit.objective() - baseQ;
            drop = Math.max(drop, -rise);
            if (rise <= allowed) {
                inside = refit.factors();
                insideAmount = amount(inside, species, source);
                insideRise = rise;
                insideForce = force;
            } else {
                outsideForce = force;
            }
            // Near a minimum the rise goes with the square of the force; where that guess fails, bisect.
            double guess = force * Math.min(MOST_GROWTH, Math.sqrt((1 - CLOSE / 2) * allowed / Math.max(rise, 0)));
            force = guess > insideForce && guess < outsideForce ? guess : (insideForce + outsideForce) / 2;
        }
        int[] partners = Assignment.maximize(Bootstrap.correlations(solution.factors(), inside));
        return new End(insideAmount, IntStream.range(0, partners.length).anyMatch(r -> partners[r] != r), drop);
    }

    /** The amount's variance if all else stayed put; NaN if it cannot move, as every entry is held or has no data. */
    private double conditionalVariance(int species, int source) {
        Problem problem = solution.problem();
        double[] contributions = solution.factors().contributions().column(source);
        double mean = Statistics.mean(contributions);
        double variance = 0;
        for (int channel = species * problem.sizes(); channel < (species + 1) * problem.sizes(); channel++) {
            double curvature = 0;
            for (int sample = 0; sample < contributions.length; sample++) {
                curvature += problem.weights().get(sample, channel) * contributions[sample] * contributions[sample];
            }
            boolean heldAtZero = problem.controls().profiles().get(channel, source) == 0;
            variance += curvature > 0 && !heldAtZero ? mean * mean / curvature : 0;
        }
        return variance > 0 ? variance : Double.NaN;
    }

    private void report(int[] species, List<End> ends) {
        int rank = solution.factors().rank();
        double[] means = solution.factors().meanContributions();
        Matrix estimate =
                Problem.rows(solution.factors().speciesTotals(solution.problem().sizes()), species);
        Matrix low = estimate.copy();
        Matrix high = estimate.copy();
        for (int i = 0; i < estimate.data().length; i++) {
            if (means[i % rank] > 0) {
                low.data()[i] = Math.min(low.data()[i], ends.get(2 * i).amount / means[i % rank]);
                high.data()[i] = Math.max(high.data()[i], ends.get(2 * i + 1).amount / means[i % rank]);
            }
        }
        String caption = "The range within which Q rises by at most " + allowed + ".";
        Findings.Builder findings = context.findings();
        for (int r = 0; r < rank; r++) {
            findings.table(Intervals.plot(solution, "Displacement", r, species, low.column(r), high.column(r))
                    .withCaption(caption));
        }
        List<String> names = solution.layout().species().select(species).labels();
        findings.table(Intervals.list(solution, "Displacement", names, estimate, low, high)
                .withCaption(caption));
        long swaps = ends.stream().filter(End::swapped).count();
        double drop = ends.stream().mapToDouble(End::drop).max().orElseThrow();
        findings.metric("displacementSwaps", (double) swaps).metric("displacementLargestDrop", drop);
        if (swaps > 0) {
            findings.warn(
                    "Sources swapped places in " + swaps + " displacements, so the solution is not well defined.");
        }
        if (drop > NOT_THE_MINIMUM * baseQ && drop > allowed) {
            findings.warn("Displacement lowered Q by " + Math.round(drop)
                    + ", so this fit is not the best; try more starts.");
        }
    }
}
