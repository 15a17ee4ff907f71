package dev.polyad.benchmarks.experiments;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.StopReason;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.data.Table;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Several methods, run from the same seeded normal starts until a squared error or an iteration limit. */
final class Race {
    static final int STARTS = 20;

    private static final int PLOT_POINTS = 120;

    private final Polyad polyad = Polyad.load();
    private final PrintStream out;
    private final int rank;
    private final double squaredError;
    private final int limit;
    private final Map<String, double[]> curves = new LinkedHashMap<>();

    Race(PrintStream out, String title, int rank, double squaredError, int limit) {
        this.out = out;
        this.rank = rank;
        this.squaredError = squaredError;
        this.limit = limit;
        out.printf(
                Locale.ROOT, "%n### %s%n%nTo squared error %.0e, within %,d iterations.%n", title, squaredError, limit);
        out.println(Figures.header("Method", "Starts that arrive", "Median iterations of those", "Range", "Published"));
    }

    /** The request for a solver, or for a solver and a step size separated by a space. */
    private FitRequest<CpModel> request(String method, DenseTensor tensor) {
        String[] words = method.split(" ", -1);
        FitRequest<CpModel> request = Cp.rank(rank)
                .solver(words[0])
                .threads(1)
                .maxIterations(limit)
                .targetError(Math.sqrt(squaredError) / Tensors.norm(tensor));
        // A swamp's gains fall far below the default tolerance; only a standstill ends a start early.
        return (words.length == 1 ? request : request.step(words[1]))
                .tolerance(words[0].equals("auto") ? request.tolerance() : 1e-14);
    }

    /** One method from seeded starts. */
    Race enter(String label, String method, DenseTensor tensor, String published) {
        return enter(
                label,
                method,
                tensor,
                seed -> Planted.seed(seed).cp(rank, tensor.shape().sizes()),
                published);
    }

    Race enter(String label, String method, DenseTensor tensor, IntFunction<CpModel> start, String published) {
        FitRequest<CpModel> request = request(method, tensor);
        return record(
                label,
                IntStream.range(0, STARTS)
                        .parallel()
                        .mapToObj(seed -> polyad.fit(
                                Dataset.of(tensor),
                                method.equals("auto") ? request.seed(seed) : request.startFrom(start.apply(seed))))
                        .toList(),
                published);
    }

    /** One method from one printed start. */
    Race enterOnce(String label, String method, DenseTensor tensor, CpModel start, String published) {
        return record(
                label,
                List.of(polyad.fit(Dataset.of(tensor), request(method, tensor).startFrom(start))),
                published);
    }

    private Race record(String label, List<FitResult<CpModel>> results, String published) {
        double[] arrivals = results.stream()
                .filter(r -> r.stopReason() == StopReason.TARGET_ERROR)
                .mapToDouble(FitResult::iterations)
                .sorted()
                .toArray();
        String range = arrivals.length < 2
                ? ""
                : String.format(Locale.ROOT, "%,.0f–%,.0f", arrivals[0], arrivals[arrivals.length - 1]);
        out.println(Figures.row(
                "%s | %d of %d | %,.0f | %s | %s",
                label, arrivals.length, results.size(), Figures.median(arrivals), range, published));
        curves.put(
                label,
                Arrays.stream(plotIterations())
                        .map(iteration -> Figures.median(results.stream()
                                .mapToDouble(r -> errorAt(r, (int) iteration))
                                .toArray()))
                        .toArray());
        return this;
    }

    private static double errorAt(FitResult<?> result, int iteration) {
        return Math.max(
                result.request().targetError().orElse(0),
                result.history()
                        .get(Math.min(iteration, result.iterations()) - 1)
                        .relativeError());
    }

    private double[] plotIterations() {
        return IntStream.rangeClosed(0, PLOT_POINTS)
                .mapToDouble(i -> Math.rint(Math.pow(limit, (double) i / PLOT_POINTS)))
                .distinct()
                .toArray();
    }

    /** Draws each method's median error by iteration. */
    void plot(String name) {
        Table table = Table.titled("Median error over the starts")
                .column(
                        "log10 of the iteration",
                        Arrays.stream(plotIterations()).map(Math::log10).toArray());
        for (Map.Entry<String, double[]> curve : curves.entrySet()) {
            table = table.column(curve.getKey(), curve.getValue());
        }
        Plots.save(polyad, table.as(Table.View.LOG_LINES, "relative error"), name);
        out.printf("%n![Median error by iteration](images/%s.svg)%n", name);
    }
}
