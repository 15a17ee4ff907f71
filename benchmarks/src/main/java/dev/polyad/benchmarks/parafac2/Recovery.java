package dev.polyad.benchmarks.parafac2;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.parafac2.Problem.Factors;
import dev.polyad.model.Parafac2Model;
import java.util.List;

/**
 * Counts the draws that default settings get right: to an error of 1e-8 without noise, and with noise to within 0.01% of
 * the error that is reached from the planted model. The property {@code seed} gives the first draw.
 */
final class Recovery {
    private static final int DRAWS = 20;
    private static final double EXACT_ERROR = 1e-8;
    private static final double MARGIN = 1e-4;

    private static final List<Problem> PROBLEMS = List.of(
            Problem.of(Factors.NORMAL, "12x30x20", 3),
            Problem.of(Factors.NORMAL, "30x30x20", 6),
            Problem.of(Factors.NORMAL, "5x30x20", 3),
            Problem.of(Factors.NORMAL, "12x30x20", 4).noisy(0.1),
            Problem.of(Factors.NORMAL, "12x30x20", 3).withGaps(0.2),
            Problem.of(Factors.UNIFORM, "4x30x20", 2),
            Problem.of(Factors.UNIFORM, "100x20x10", 4),
            Problem.of(Factors.UNIFORM, "15x30x20", 5).nonnegativeIn("02"),
            Problem.of(Factors.UNIFORM, "15x30x20", 3).noisy(0.01),
            Problem.of(Factors.PEAKS, "5x60x30", 4),
            Problem.of(Factors.PEAKS, "15x90x30", 8),
            Problem.of(Factors.PEAKS, "12x60x30", 4).nonnegativeIn("012"),
            Problem.of(Factors.PEAKS, "12x60x30", 4).noisy(0.05),
            Problem.of(Factors.PEAKS, "12x60x30", 4).noisy(0.05).nonnegativeIn("012"),
            Problem.of(Factors.PEAKS, "12x60x30", 3).withGaps(0.3).nonnegativeIn("012"),
            Problem.of(Factors.TAILING, "10x60x40", 5),
            Problem.of(Factors.TAILING, "10x60x40", 5).nonnegativeIn("012"),
            Problem.of(Factors.TAILING, "10x60x40", 3).noisy(0.01).nonnegativeIn("012"),
            Problem.of(Factors.ABSENT, "12x60x30", 3),
            Problem.of(Factors.ABSENT, "12x60x30", 3).nonnegativeIn("012"),
            Problem.of(Factors.CYCLIC, "8x25x15", 5).nonnegativeIn("012"),
            Problem.of(Factors.CYCLIC, "15x25x15", 3).noisy(0.1).nonnegativeIn("012"));

    private Recovery() {}

    static void print(Polyad polyad) {
        System.out.println(Figures.header(
                "Problem",
                "Recovered of " + DRAWS,
                "Missed in silence",
                "Least match",
                "Median starts",
                "Median seconds"));
        for (Problem problem : PROBLEMS) {
            int recovered = 0;
            int silent = 0;
            double match = 1;
            double[] starts = new double[DRAWS];
            double[] seconds = new double[DRAWS];
            for (int i = 0; i < DRAWS; i++) {
                long seed = Long.getLong("seed", 1001) + i;
                Problem.Draw draw = problem.draw(seed);
                FitRequest<Parafac2Model> request = problem.request().seed(seed);
                FitResult<Parafac2Model> fit = polyad.fit(draw.data(), request);
                double target = problem.noise() == 0
                        ? EXACT_ERROR
                        : polyad.fit(draw.data(), request.startFrom(draw.truth()))
                                        .relativeError()
                                * (1 + MARGIN);
                if (fit.relativeError() <= target) {
                    recovered++;
                    match = Math.min(
                            match,
                            polyad.compare(request.family(), fit.model(), draw.truth())
                                    .metric("match"));
                } else if (fit.findings().warnings().isEmpty()) {
                    silent++;
                }
                starts[i] = fit.starts().size();
                seconds[i] = fit.seconds();
            }
            System.out.println(Figures.row(
                    "%s | %d | %d | %.4f | %.0f | %.2f",
                    problem.title(), recovered, silent, match, Figures.median(starts), Figures.median(seconds)));
        }
    }
}
