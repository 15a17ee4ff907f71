package dev.polyad.receptor.internal.fit;

import dev.polyad.FitResult;
import dev.polyad.data.Table;
import dev.polyad.model.ReceptorModel;
import dev.polyad.numerics.Assignment;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Many quick starts, of which the best is then run to convergence. Real campaigns have dozens of local minima. */
public final class Auto implements Solver {
    private static final double SAME_Q_TOLERANCE = 1;
    private static final double MOST_SHARE_DIFFERENCE = 5;

    @Override
    public String id() {
        return "auto";
    }

    @Override
    public String description() {
        return "Searches among quick starts of accelerated WALS, and converges the best.";
    }

    @Override
    public String family() {
        return "receptor";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.WEIGHTS, Capability.NONNEGATIVE, Capability.ALWAYS_NONNEGATIVE);
    }

    @Override
    public Iteration start(FitContext context) {
        return Wals.iterate(context, (ReceptorModel) context.start(), true, false);
    }

    @Override
    public Optional<Search<?>> search(FitContext context) {
        return Optional.of(new Search<ReceptorModel>() {
            @Override
            public Class<ReceptorModel> modelType() {
                return ReceptorModel.class;
            }

            @Override
            public Iteration iterate(FitContext own, ReceptorModel start) {
                return Wals.iterate(own, start, true, false);
            }

            @Override
            public int iterationsPerStart() {
                return 300;
            }

            @Override
            public double iterationWork(FitContext own) {
                int rank = own.request().rank().single();
                return (double) own.data().shape().cells() * rank * (rank + 3);
            }

            @Override
            public void describe(FitContext own, List<FitResult.Start> starts, List<ReceptorModel> models) {
                own.findings().table(table(Problem.of(own), starts, models));
                warnOfRotation(own, models);
            }
        });
    }

    private static Table table(Problem problem, List<FitResult.Start> runs, List<ReceptorModel> models) {
        int[] order = IntStream.range(0, runs.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> runs.get(i).relativeError()))
                .mapToInt(i -> i)
                .toArray();
        double[] qTrue = new double[order.length];
        double[] qRobust = new double[order.length];
        for (int row = 0; row < order.length; row++) {
            Matrix residuals = problem.scaledResiduals(Factors.of(models.get(order[row])));
            qTrue[row] = Problem.qTrue(residuals);
            qRobust[row] = Problem.qRobust(residuals);
        }
        return Table.titled("Q by start")
                .inSection("Starts")
                .withCaption("Best first, each as the search left it. The best was then run to convergence.")
                .column("start", Arrays.stream(order).mapToDouble(i -> i + 1).toArray())
                .column("Q(true)", qTrue)
                .column("Q(robust)", qRobust)
                .column(
                        "iterations",
                        Arrays.stream(order)
                                .mapToDouble(i -> runs.get(i).iterations())
                                .toArray());
    }

    /** Starts that fit equally well, but share out the mass differently, show that the data leave a rotation open. */
    private static void warnOfRotation(FitContext context, List<ReceptorModel> models) {
        if (context.data().weights().isEmpty() || models.size() < 2) {
            return;
        }
        Problem problem = Problem.of(context);
        Layout layout = Layout.of(context.data());
        MassBalance balance = new MassBalance(Settings.of(context.familyParameters(), layout), layout);
        List<Factors> all = models.stream().map(Factors::of).toList();
        double[] costs = all.stream()
                .mapToDouble(each -> problem.loss().total(problem.scaledResiduals(each)))
                .toArray();
        int best = IntStream.range(0, costs.length)
                .reduce((a, b) -> costs[b] < costs[a] ? b : a)
                .orElseThrow();
        double[] shares = MassBalance.shares(balance.masses(problem, all.get(best)));
        double widest = 0;
        for (int i = 0; i < costs.length; i++) {
            if (costs[i] - costs[best] < SAME_Q_TOLERANCE) {
                double[] others = MassBalance.shares(balance.masses(
                        problem,
                        all.get(i).select(Assignment.maximize(all.get(best).correlations(all.get(i))))));
                widest = IntStream.range(0, shares.length)
                        .mapToDouble(r -> Math.abs(shares[r] - others[r]))
                        .reduce(widest, Math::max);
            }
        }
        if (widest > MOST_SHARE_DIFFERENCE) {
            context.findings()
                    .warn(
                            "Starts with the same Q differ by up to " + Math.round(widest)
                                    + " points in a source's share of the mass: the data leave a rotation open. displace=true shows how far, and held entries or pulls in the settings can close it.");
        }
    }
}
