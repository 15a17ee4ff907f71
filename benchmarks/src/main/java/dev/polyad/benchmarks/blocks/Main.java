package dev.polyad.benchmarks.blocks;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Symmetric;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/** With {@code speed} or {@code recovery} as its argument, runs only that part. */
public final class Main {
    private static final int SWEEPS = 60;
    private static final int STARTS = 10;
    private static final double TARGET = 1e-6;

    private Main() {}

    public static void main(String[] arguments) {
        List<String> parts = arguments.length == 0 ? List.of("speed", "recovery") : List.of(arguments);
        if (!List.of("speed", "recovery").containsAll(parts)) {
            throw new IllegalArgumentException("the parts are speed and recovery, not " + parts);
        }
        try (Polyad polyad = Polyad.load()) {
            if (parts.contains("speed")) {
                sweeps(polyad, System.out);
                race(polyad, System.out);
            }
            if (parts.contains("recovery")) {
                Recovery.run(polyad, System.out);
            }
        }
    }

    private static void sweeps(Polyad polyad, PrintStream out) {
        Dataset data = Figures.uniform(Shape.of(200, 200, 200));
        List<FitRequest<?>> requests =
                List.of(Cp.rank(20), BlockTerms.ll1(4, 4, 4, 4, 4), BlockTerms.ranks("4x4x4,4x4x4,4x4x4,4x4x4,4x4x4"));
        double[][] seconds = new double[requests.size()][5];
        for (int round = 0; round < seconds[0].length; round++) {
            for (int i = 0; i < requests.size(); i++) {
                FitRequest<?> request =
                        requests.get(i).solver("als").tolerance(0).maxIterations(SWEEPS);
                seconds[i][round] = Figures.secondsPerIteration(polyad.fit(data, request), SWEEPS / 3);
            }
        }
        out.println(Figures.header("ALS on 200x200x200", "ms per sweep", "Against CP"));
        for (int i = 0; i < requests.size(); i++) {
            double median = Figures.median(seconds[i]);
            out.println(Figures.row(
                    "%s %s | %.1f | %.2f",
                    requests.get(i).family(),
                    requests.get(i).rank(),
                    1e3 * median,
                    median / Figures.median(seconds[0])));
        }
    }

    /** The first round only warms up the compiler. */
    private static void race(Polyad polyad, PrintStream out) {
        List<FitRequest<CpModel>> requests =
                List.of(Symmetric.rank(90), Cp.rank(90).solver("als"));
        out.println(Figures.header(
                "90x90x90, rank 90, start", "sopd: seconds", "sopd: error", "cp als: seconds", "cp als: error"));
        for (int seed = 0; seed <= 2 * STARTS; seed++) {
            Planted random = Planted.seed(seed);
            Dataset data =
                    Dataset.of(Problems.symmetric(random, "aab", "90x90x90", 90).reconstruct());
            String pattern = seed <= STARTS ? "aab" : "abc";
            CpModel start = Problems.symmetric(random, pattern, "90x90x90", 90);
            List<Object> cells = new ArrayList<>(List.of(seed, pattern));
            for (FitRequest<CpModel> request : requests) {
                FitResult<CpModel> result = polyad.fit(
                        data, request.startFrom(start).targetError(TARGET).maxIterations(500));
                cells.addAll(List.of(result.seconds(), result.relativeError()));
            }
            if (seed > 0) {
                out.println(Figures.row("%d (%s) | %.2f | %.0e | %.2f | %.0e", cells.toArray()));
            }
        }
    }
}
