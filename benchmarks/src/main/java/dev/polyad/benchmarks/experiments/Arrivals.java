package dev.polyad.benchmarks.experiments;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.StopReason;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs one method from many seeded starts, and sums up those that reach a squared error. */
final class Arrivals {
    static final String HEADER = Figures.header(
            "Case", "Method", "Published", "Arrived", "Sweeps: median", "Mean ± deviation", "Range", "Median ms");

    private Arrivals() {}

    /** A row under {@link #HEADER}; {@code run} fits one seed's data and start. */
    static String row(String name, String method, String published, int starts, IntFunction<FitResult<?>> run) {
        List<FitResult<?>> arrived = IntStream.range(0, starts)
                .<FitResult<?>>mapToObj(run)
                .filter(result -> result.stopReason() == StopReason.TARGET_ERROR)
                .toList();
        String lead = name + " | " + method + " | " + published + " | " + arrived.size() + " of " + starts;
        if (arrived.isEmpty()) {
            return Figures.row("%s | – | – | – | –", lead);
        }
        double[] sweeps =
                arrived.stream().mapToDouble(FitResult::iterations).sorted().toArray();
        double mean = Arrays.stream(sweeps).average().orElseThrow();
        double squares = Arrays.stream(sweeps)
                .map(count -> (count - mean) * (count - mean))
                .sum();
        return Figures.row(
                "%s | %.0f | %.0f ± %.0f | %.0f–%.0f | %.1f",
                lead,
                Figures.median(sweeps),
                mean,
                Math.sqrt(squares / (sweeps.length - 1)),
                sweeps[0],
                sweeps[sweeps.length - 1],
                1e3
                        * Figures.median(
                                arrived.stream().mapToDouble(FitResult::seconds).toArray()));
    }

    /** Fits until the squared error is reached or the sweeps run out; as in the papers, nothing else ends it. */
    static FitResult<?> fit(Polyad polyad, DenseTensor data, FitRequest<?> request, double squaredError, int sweeps) {
        return polyad.fit(
                Dataset.of(data),
                request.tolerance(0).maxIterations(sweeps).targetError(Math.sqrt(squaredError) / Tensors.norm(data)));
    }
}
