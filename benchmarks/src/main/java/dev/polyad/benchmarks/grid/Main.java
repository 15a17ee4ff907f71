package dev.polyad.benchmarks.grid;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.List;

/** {@code speed} times two workers and projects that to 256; {@code auto} times default fits on two workers; {@code traffic} counts bytes. With no argument, all. */
public final class Main {
    private static final int RANK = 50;
    private static final int WARM_UP = 6;
    private static final int TIMED = 10;
    private static final int ROUNDS = 3;
    private static final double LINK_BYTES_PER_SECOND = 1.25e9;
    private static final double SECONDS_PER_MESSAGE = 50e-6;

    private Main() {}

    /** Prints the tables. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> parts = arguments.length == 0 ? List.of("speed", "auto", "traffic") : List.of(arguments);
        try (Polyad polyad = Polyad.load()) {
            for (String part : parts) {
                switch (part) {
                    case "speed" -> project(speed(polyad));
                    case "auto" -> DefaultFits.print(polyad);
                    case "traffic" -> traffic(polyad);
                    default -> throw new IllegalArgumentException("'" + part + "' is none of speed, auto and traffic");
                }
            }
        }
    }

    private static FitRequest<CpModel> sweeps(int count) {
        return Cp.rank(RANK).solver("als").tolerance(0).maxIterations(count).threads(2);
    }

    /** A mean, since sweeps that share a contraction are long and short by turns. */
    private static double secondsPerSweep(FitResult<?> result) {
        List<Progress> history = result.history();
        int last = history.size() - 1;
        return (history.get(last).seconds() - history.get(last - TIMED).seconds()) / TIMED;
    }

    /** Returns the seconds that one worker takes per cell and sweep. */
    private static double speed(Polyad polyad) {
        Dataset data = Figures.uniform(Shape.of(600, 600, 600));
        FitRequest<CpModel> request = sweeps(WARM_UP + TIMED);
        System.out.println(Figures.header("Round", "Local, two threads (s)", "Two one-thread workers (s)", "Ratio"));
        double[] onGrid = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            double local = secondsPerSweep(polyad.fit(data, request));
            onGrid[round] = secondsPerSweep(polyad.fit(data, request.backend("grid:workers=2")));
            System.out.println(
                    Figures.row("%d | %.3f | %.3f | %.2f", round + 1, local, onGrid[round], onGrid[round] / local));
        }
        return 2 * Figures.median(onGrid) / data.shape().cells();
    }

    private static void project(double secondsPerCell) {
        System.out.println("\nA projection for 1000x1000x1000, not a measurement:");
        System.out.println(Figures.header(
                "Nodes", "Grid", "Sent per node (kB)", "Compute (ms)", "Exchange (ms)", "Driver (ms)", "Speed-up"));
        Shape tensor = Shape.of(1000, 1000, 1000);
        for (String parts : List.of("2x2x2", "4x4x2", "4x4x4", "8x4x4", "8x8x4")) {
            CostModel model = new CostModel(tensor, Figures.shape(parts), RANK);
            long nodes = model.grid().cells();
            double compute = secondsPerCell * tensor.cells() / nodes;
            double exchange = model.bytes() / LINK_BYTES_PER_SECOND + model.messages() * SECONDS_PER_MESSAGE;
            double driver = model.driverSeconds(LINK_BYTES_PER_SECOND, SECONDS_PER_MESSAGE);
            System.out.println(Figures.row(
                    "%d | %s | %.0f | %.0f | %.1f | %.1f | %.0f",
                    nodes,
                    parts,
                    model.bytes() / 1e3,
                    compute * 1e3,
                    exchange * 1e3,
                    driver * 1e3,
                    compute * nodes / (compute + exchange + driver)));
        }
    }

    private static void traffic(Polyad polyad) {
        System.out.println(Figures.header("Shape", "Grid", "Between workers (B)", "Model (B)", "Ratio", "Driver (B)"));
        for (String entry : List.of(
                "120x120x120:2x1x1",
                "120x120x120:2x2x1",
                "121x110x103:3x2x1",
                "120x120x120:2x2x2",
                "36x36x36x36:2x2x2x1")) {
            String[] shapes = entry.split(":", 2);
            CostModel model = new CostModel(Figures.shape(shapes[0]), Figures.shape(shapes[1]), RANK);
            Dataset data = Figures.uniform(model.tensor());
            String backend = "grid:timeout=60,workers=" + model.grid().cells();
            // The difference of two fits leaves out what happens only once.
            Findings one = polyad.fit(data, sweeps(1).backend(backend)).findings();
            Findings two = polyad.fit(data, sweeps(2).backend(backend)).findings();
            if (two.notes().stream().noneMatch(note -> note.contains(shapes[1] + " grid"))) {
                throw new IllegalStateException("the grid was not " + shapes[1] + ": " + two.notes());
            }
            double measured = two.metric("gridPeerBytes") - one.metric("gridPeerBytes");
            double predicted = model.bytes() * model.grid().cells();
            System.out.println(Figures.row(
                    "%s | %s | %,.0f | %,.0f | %.3f | %,.0f",
                    shapes[0],
                    shapes[1],
                    measured,
                    predicted,
                    measured / predicted,
                    two.metric("gridDriverBytes") - one.metric("gridDriverBytes")));
        }
    }
}
