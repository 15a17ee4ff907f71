package dev.polyad.receptor.internal.uncertainty;

import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.numerics.Assignment;
import dev.polyad.receptor.internal.fit.Alternation;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.MassBalance;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.fit.Solution;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.receptor.internal.refit.Pulls;
import dev.polyad.receptor.internal.refit.Refit;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Refits blocks of samples drawn with replacement, and maps each refit's sources to the model's (Paatero et al. 2014). */
public final class Bootstrap {
    private static final double MAPPING_CORRELATION = 0.6;
    private static final double LEAST_MAPPED_SHARE = 0.8;

    /** A refit has converged when a step gains less than this share of Q per cell. */
    private static final double TOLERANCE = 1e-3;

    private final Solution solution;
    private final FitContext context;
    private final int rank;
    private final int block;
    private final double tail;

    /** A refit whose sources are in the model's order and scale, with the model's source that each is most like. If it was displaced, and that went well, it has the lower and the upper ends. */
    private record Replicate(Matrix profiles, Matrix totals, double[] shares, int[] mappedTo, List<Matrix> displaced) {}

    private Bootstrap(Solution solution, FitContext context) {
        this.solution = solution;
        this.context = context;
        rank = solution.factors().rank();
        Parameters parameters = context.familyParameters();
        block = parameters.isGiven("block")
                ? parameters.integer("block")
                : (int) Math.round(Math.cbrt(solution.layout().sampleCount()));
        tail = (1 - parameters.real("level") / 100) / 2;
    }

    /** Runs the replicates that the family's parameters ask for, and adds the intervals to the findings. */
    public static void run(Solution solution, FitContext context) {
        Bootstrap bootstrap = new Bootstrap(solution, context);
        int count = context.familyParameters().integer("bootstrap");
        long[] seeds = new SplittableRandom(context.seed()).split().longs(count).toArray();
        List<Replicate> replicates = Tasks.run(
                context, bootstrap.displaces() ? "BS-DISP" : "bootstrap", count, i -> bootstrap.replicate(seeds[i]));
        if (!replicates.isEmpty()) {
            bootstrap.reportMapping(replicates);
            bootstrap.reportIntervals(replicates);
            if (bootstrap.displaces()) {
                bootstrap.reportDisplaced(replicates);
            }
        }
    }

    private boolean displaces() {
        return context.familyParameters().flag("bs-disp");
    }

    /** Blocks wrap round the end, so that every sample is equally likely (Politis and Romano 1992). */
    static int[] draw(int samples, int block, SplittableRandom random) {
        int[] drawn = new int[samples];
        for (int i = 0; i < samples; i++) {
            drawn[i] = i % block == 0 ? random.nextInt(samples) : (drawn[i - 1] + 1) % samples;
        }
        return drawn;
    }

    private Replicate replicate(long seed) {
        int[] samples = draw(solution.layout().sampleCount(), block, new SplittableRandom(seed));
        Problem problem = solution.problem().resampled(samples);
        Factors base = new Factors(
                solution.factors().profiles(), Problem.rows(solution.factors().contributions(), samples));
        Pulls pulls = solution.pulls().resampled(samples);
        Factors refitted = refit(problem, pulls, base);
        Matrix correlations = base.correlations(refitted);
        int[] partners = Assignment.maximize(correlations);
        Factors ordered = refitted.select(partners);
        double[] wanted = base.meanContributions();
        double[] multipliers = ordered.meanContributions();
        int[] mappedTo = new int[rank];
        for (int r = 0; r < rank; r++) {
            boolean scalable =
                    multipliers[r] > 0 && wanted[r] > 0 && !problem.controls().setsScale(r);
            multipliers[r] = scalable ? wanted[r] / multipliers[r] : 1;
            double[] likeness = correlations.column(partners[r]);
            int closest = r;
            for (int other = 0; other < rank; other++) {
                closest = likeness[other] > likeness[closest] ? other : closest;
            }
            mappedTo[r] = likeness[closest] >= MAPPING_CORRELATION ? closest : rank;
        }
        Factors scaled = ordered.rescaled(multipliers);
        return new Replicate(
                scaled.profiles(),
                scaled.speciesTotals(problem.sizes()),
                MassBalance.shares(solution.balance().masses(problem, scaled)),
                mappedTo,
                displaces() && IntStream.range(0, rank).allMatch(r -> partners[r] == r && mappedTo[r] == r)
                        ? displace(problem, pulls, scaled)
                        : List.of());
    }

    private Factors refit(Problem problem, Pulls pulls, Factors base) {
        Alternation alternation = new Alternation(problem, base, true);
        double gain = TOLERANCE * alternation.objective() / problem.cells();
        if (!pulls.isEmpty()) {
            return problem.controls()
                    .imposedOn(Refit.settled(problem, pulls, base, gain, context::cancelled)
                            .factors());
        }
        alternation.settle(gain, context::cancelled);
        return alternation.factors();
    }

    /** The lower and the upper ends; none if sources swap, Q falls far or an end is not found. */
    private List<Matrix> displace(Problem problem, Pulls pulls, Factors refitted) {
        Parameters parameters = context.familyParameters();
        Displacement displacement = new Displacement(
                problem,
                pulls,
                refitted,
                DisplacementTables.species(parameters, solution.layout()),
                new double[] {parameters.real("bs-dq")},
                context);
        List<Displacement.Excursion> excursions = new ArrayList<>();
        for (int i = 0; i < displacement.excursions(); i++) {
            Displacement.Excursion excursion = displacement.excursion(i);
            if (excursion.swapped().get(0).length > 0
                    || displacement.isLarge(excursion.drop())
                    || Double.isNaN(excursion.ends()[0])) {
                return List.of();
            }
            excursions.add(excursion);
        }
        return List.of(displacement.ends(excursions, 0, 0), displacement.ends(excursions, 1, 0));
    }

    private void reportDisplaced(List<Replicate> replicates) {
        List<Replicate> accepted = replicates.stream()
                .filter(replicate -> !replicate.displaced.isEmpty())
                .toList();
        context.findings().metric(Metric.named("bsDispAccepted").labelled("BS-DISP runs accepted"), accepted.size());
        if (accepted.size() < LEAST_MAPPED_SHARE * replicates.size()) {
            context.findings()
                    .warn(
                            "BS-DISP accepted only " + accepted.size() + " of " + replicates.size()
                                    + " runs. In the others sources were lost or swapped, or Q fell, so the solution is not well defined.");
        }
        if (accepted.isEmpty()) {
            return;
        }
        int[] species = DisplacementTables.species(context.familyParameters(), solution.layout());
        Matrix low = quantiles(accepted, replicate -> replicate.displaced.get(0), tail);
        Matrix high = quantiles(accepted, replicate -> replicate.displaced.get(1), 1 - tail);
        String caption = String.format(
                Locale.ROOT,
                "The central %.4g%% of %d bootstrap runs, each displaced until Q had risen by %s.",
                100 * (1 - 2 * tail),
                accepted.size(),
                context.familyParameters().text("bs-dq"));
        for (int r = 0; r < rank; r++) {
            context.findings()
                    .table(Intervals.plot(solution, "BS-DISP", r, species, low.column(r), high.column(r))
                            .withCaption(caption));
        }
        context.findings()
                .table(Intervals.list(
                                solution,
                                "BS-DISP intervals of the profiles",
                                solution.layout().species().select(species).labels(),
                                Problem.rows(
                                        solution.factors()
                                                .speciesTotals(
                                                        solution.problem().sizes()),
                                        species),
                                low,
                                high)
                        .withCaption(caption));
    }

    private void reportMapping(List<Replicate> replicates) {
        Matrix counts = Matrix.zeros(rank, rank + 1);
        for (Replicate replicate : replicates) {
            for (int r = 0; r < rank; r++) {
                counts.data()[r * (rank + 1) + replicate.mappedTo[r]]++;
            }
        }
        Table table = Table.titled("Bootstrap mapping")
                .inSection(Intervals.SECTION)
                .withCaption("How often the contributions of each refitted source (rows) correlated best, and at 0.6"
                        + " or more, with those of each source of the model.")
                .column("refitted", solution.sourceLabels());
        double lowest = 1;
        for (int r = 0; r < rank; r++) {
            table = table.column("source " + (r + 1), counts.column(r));
            double share = counts.get(r, r) / replicates.size();
            lowest = Math.min(lowest, share);
            if (share < LEAST_MAPPED_SHARE) {
                context.findings()
                        .warn("The bootstrap found " + solution.settings().sourceLabel(r) + " in only "
                                + Math.round(100 * share) + "% of its runs; there may be too many sources.");
            }
        }
        context.findings()
                .table(table.column("unmapped", counts.column(rank)))
                .metric("bootstrapRuns", replicates.size())
                .metric("bootstrapLowestMapping", lowest);
    }

    /** A quantile of each entry of an entry × source matrix, over the replicates in which its source was mapped. */
    private Matrix quantiles(List<Replicate> replicates, Function<Replicate, Matrix> entries, double p) {
        Matrix result = Matrix.zeros(entries.apply(replicates.get(0)).rows(), rank);
        Arrays.setAll(
                result.data(),
                i -> Statistics.quantile(
                        replicates.stream()
                                .filter(replicate -> replicate.mappedTo[i % rank] == i % rank)
                                .mapToDouble(
                                        replicate -> entries.apply(replicate).data()[i])
                                .toArray(),
                        p));
        return result;
    }

    private void reportIntervals(List<Replicate> replicates) {
        String caption = String.format(
                Locale.ROOT,
                "The central %.4g%% of %d runs on blocks of %d samples.",
                100 * (1 - 2 * tail),
                replicates.size(),
                block);
        Function<Replicate, Matrix> shares = replicate -> Matrix.of(replicate.shares);
        List<Table> tables = new ArrayList<>();
        tables.add(Table.titled("Bootstrap intervals of the mass shares")
                .inSection(Intervals.SECTION)
                .column("source", solution.sourceLabels())
                .column(
                        "estimate (%)",
                        MassBalance.shares(solution.balance().masses(solution.problem(), solution.factors())))
                .column("low (%)", quantiles(replicates, shares, tail).data())
                .column("high (%)", quantiles(replicates, shares, 1 - tail).data())
                .as(Table.View.INTERVALS, "share of the mass (%)"));
        Matrix low = quantiles(replicates, Replicate::totals, tail);
        Matrix high = quantiles(replicates, Replicate::totals, 1 - tail);
        int[] species = IntStream.range(0, low.rows()).toArray();
        for (int r = 0; r < rank; r++) {
            tables.add(Intervals.plot(solution, "Bootstrap", r, species, low.column(r), high.column(r)));
        }
        tables.add(Intervals.list(
                solution,
                "Bootstrap intervals of the profiles",
                IntStream.range(0, solution.layout().channels())
                        .mapToObj(solution.layout()::channel)
                        .toList(),
                solution.factors().profiles(),
                quantiles(replicates, Replicate::profiles, tail),
                quantiles(replicates, Replicate::profiles, 1 - tail)));
        tables.forEach(table -> context.findings().table(table.withCaption(caption)));
    }
}
