package dev.polyad.benchmarks.sweep;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Commands;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Peers;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * With no argument, the six standard cases with the peers. {@code quick} leaves the peers out; {@code odd},
 * {@code lopsided} and {@code ranks} are further sets; {@code single} has the standard cases in single precision, beside the same GEMMs of doubles; {@code threads} compares one thread with all; and
 * {@code SHAPE:RANK} is a case of one's own.
 */
public final class Main {
    private static final String STANDARD =
            "400x400x400:10 400x400x400:50 90x90x90x90:10 90x90x90x90:50 36x36x36x36x36:10 36x36x36x36x36:50";
    private static final Map<String, String> SETS = Map.of(
            "quick",
            STANDARD,
            "single",
            STANDARD,
            "odd",
            "397x401x403:11 397x401x403:49 89x91x87x93:9 89x91x87x93:53 35x37x33x39x37:13 35x37x33x39x37:47",
            "lopsided",
            "15x40x7000:10 15x40x7000:50 1025x9000x2:10 1025x9000x2:50",
            "ranks",
            "400x400x400:1 90x90x90x90:1 400x400x400:3 400x400x400:17 400x400x400:25 400x400x400:100 400x400x400:200");
    private static final int WARM_UP = 3;
    private static final int TIMED = 9;

    /** The two sides take turns, since a shared machine changes its speed from second to second. */
    private static final int ROUNDS = 3;

    private Main() {}

    /** Prints the table. */
    public static void main(String[] arguments) throws IOException {
        try (Polyad polyad = Polyad.load()) {
            if (List.of(arguments).equals(List.of("threads"))) {
                threads(polyad);
                return;
            }
            String cases = arguments.length == 0
                    ? STANDARD
                    : Arrays.stream(arguments)
                            .map(name -> SETS.getOrDefault(name, name))
                            .collect(Collectors.joining(" "));
            sweeps(
                    polyad,
                    cases.split(" ", -1),
                    arguments.length == 0,
                    List.of(arguments).contains("single"));
        }
    }

    private static double secondsPerSweep(Polyad polyad, Dataset data, FitRequest<CpModel> request) {
        // Small cases need more sweeps before their code is compiled.
        int repeats = (int) Math.max(
                1,
                Math.min(
                        40,
                        6e8 / data.shape().cells() / Math.max(10, request.rank().single())));
        return Figures.secondsPerIteration(
                polyad.fit(data, request.solver("als").tolerance(0).maxIterations((WARM_UP + TIMED) * repeats)),
                WARM_UP * repeats);
    }

    private static void sweeps(Polyad polyad, String[] cases, boolean withPeers, boolean single) throws IOException {
        double[] limits = Peers.call(2, "limits");
        System.out.printf(
                Locale.ROOT, "Limits by OpenBLAS: %.0f GB/s read, %.0f GFLOP/s.%n", limits[0] * 1e-9, limits[1] * 1e-9);
        System.out.println(Figures.header(
                "Shape",
                "Rank",
                "Polyad (s)",
                "Two GEMMs (s)",
                "Ratio",
                "Share of limit",
                "pyttb (s)",
                "TensorLy (s)"));
        double logRatios = 0;
        for (String entry : cases) {
            Shape shape = Figures.shape(entry.substring(0, entry.indexOf(':')));
            int rank = Integer.parseInt(entry.substring(entry.indexOf(':') + 1));
            Dataset data = single
                    ? uniformFloats(polyad, shape)
                    : Figures.uniform(
                            shape); // Compiling takes a core for the first seconds, which would count against a short
            // case.
            secondsPerSweep(polyad, data, Cp.rank(rank));
            double[][] rounds = new double[ROUNDS][];
            Arrays.setAll(
                    rounds, round -> new double[] {
                        secondsPerSweep(polyad, data, Cp.rank(rank)), Peers.call(1, "gemms", shape, rank)[0]
                    });
            double[] typical = medianByRatio(rounds);
            double ours = typical[0];
            double gemms = typical[1];
            double[] peers = withPeers ? Peers.call(2, "sweep", shape, rank) : new double[] {Double.NaN, Double.NaN};
            double twoPasses = 2.0 * shape.cells() * Math.max(Double.BYTES / limits[0], 2.0 * rank / limits[1]);
            System.out.println(Figures.row(
                    "%s | %d | %.4f | %.4f | %.2f | %.0f%% | %.3f | %.3f",
                    shape, rank, ours, gemms, ours / gemms, 100 * twoPasses / ours, peers[0], peers[1]));
            logRatios += Math.log(ours / gemms);
        }
        System.out.printf(Locale.ROOT, "%nGeometric mean of the ratios: %.2f%n", Math.exp(logRatios / cases.length));
    }

    private static Dataset uniformFloats(Polyad polyad, Shape shape) throws IOException {
        try (Commands files = new Commands(polyad)) {
            Peers.call(1, "save", files.path("x.npy"), shape, "float32", 0);
            return polyad.read(files.path("x.npy"));
        }
    }

    private static double[] medianByRatio(double[][] pairs) {
        Arrays.sort(pairs, Comparator.comparingDouble(pair -> pair[0] / pair[1]));
        return pairs[pairs.length / 2];
    }

    private static void threads(Polyad polyad) {
        System.out.println(Figures.header("Shape", "Rank", "One thread (s)", "All threads (s)", "Speed-up"));
        for (String shape : List.of("400x400x400", "90x90x90x90", "36x36x36x36x36")) {
            Dataset data = Figures.uniform(Figures.shape(shape));
            double[][] rounds = new double[ROUNDS][];
            Arrays.setAll(rounds, round -> new double[] {
                secondsPerSweep(polyad, data, Cp.rank(50).threads(1)), secondsPerSweep(polyad, data, Cp.rank(50))
            });
            double one = medianByRatio(rounds)[0];
            double all = medianByRatio(rounds)[1];
            System.out.println(Figures.row("%s | 50 | %.4f | %.4f | %.2f", shape, one, all, one / all));
        }
    }
}
