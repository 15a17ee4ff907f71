package dev.polyad.benchmarks.parafac2;

import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.benchmarks.Peers;
import dev.polyad.benchmarks.parafac2.Problem.Factors;
import dev.polyad.data.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fits each problem with defaults, in a new process and in a warm JVM, and times TensorLy until it comes within a small
 * margin of that error. The argument {@code recovery} counts recoveries instead.
 */
public final class Main {
    private static final double MARGIN = 1e-5;

    /** TensorLy takes its error from a difference of squares, which cannot show much less. */
    private static final double LEAST_TARGET = 1e-6;

    private static final int PATIENCE_SECONDS = Integer.getInteger("patience", 10);
    private static final int WARM_UPS = 4;
    private static final int RUNS = 5;

    private static final List<Problem> PROBLEMS = List.of(
            Problem.of(Factors.UNIFORM, "30x60x40", 4),
            Problem.of(Factors.NORMAL, "30x60x40", 4).noisy(0.05),
            Problem.of(Factors.PEAKS, "30x90x60", 5).noisy(0.02),
            Problem.of(Factors.TAILING, "50x150x200", 5).noisy(0.02),
            Problem.of(Factors.PEAKS, "30x90x60", 5).noisy(0.02).nonnegativeIn("02"),
            Problem.of(Factors.PEAKS, "30x90x60", 5).noisy(0.02).nonnegativeIn("012"),
            Problem.of(Factors.CYCLIC, "30x60x40", 4).noisy(0.02).nonnegativeIn("012"));

    private Main() {}

    /** Prints a table. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (List.of(arguments).equals(List.of("recovery"))) {
            try (Polyad polyad = Polyad.load()) {
                Recovery.print(polyad);
            }
            return;
        } else if (arguments.length > 0) {
            throw new InvalidInputException("the only argument is 'recovery'");
        }
        // This may build the jars anew, so it comes before any is opened.
        Launched.prepare();
        try (Polyad polyad = Polyad.load()) {
            System.out.println(Figures.header(
                    "Problem",
                    "Polyad, first fit (s)",
                    "Again (s)",
                    "Error",
                    "TensorLy (s)",
                    "Its error",
                    "Its starts",
                    "Times sooner, first / again"));
            for (Problem problem : PROBLEMS) {
                race(polyad, problem);
            }
        }
    }

    private static void race(Polyad polyad, Problem problem) throws IOException {
        Dataset data = problem.draw(1).data();
        List<FitResult<?>> fits = IntStream.range(0, WARM_UPS + RUNS)
                .<FitResult<?>>mapToObj(i -> polyad.fit(data, problem.request()))
                .toList();
        double again = Figures.median(
                fits.stream().skip(WARM_UPS).mapToDouble(FitResult::seconds).toArray());
        double error = fits.get(0).relativeError();
        double target = Math.max(LEAST_TARGET, error * (1 + MARGIN));
        Path file = Files.createTempFile("polyad-parafac2", ".npy");
        try {
            polyad.write(data, file);
            String constraints = problem.nonnegative()
                    .chars()
                    .mapToObj(mode -> " --constraint " + (char) mode + "=nonnegative")
                    .collect(Collectors.joining());
            double cold = Launched.fit("", problem.request().family(), file, "--rank " + problem.rank() + constraints)
                    .fitSeconds();
            double[] theirs = Peers.callScript(
                    "parafac2.py", 3, file, problem.rank(), !constraints.isEmpty(), target, PATIENCE_SECONDS);
            String bound = theirs[1] > target ? "over " : "";
            System.out.println(Figures.row(
                    "%s | %.2f | %.3f | %.6g | %s%.2f | %.6g | %.0f | %s%.1f / %.1f",
                    problem.title(),
                    cold,
                    again,
                    error,
                    bound,
                    theirs[0],
                    theirs[1],
                    theirs[2],
                    bound,
                    theirs[0] / cold,
                    theirs[0] / again));
        } finally {
            Files.delete(file);
        }
    }
}
