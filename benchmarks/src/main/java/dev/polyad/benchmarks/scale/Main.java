package dev.polyad.benchmarks.scale;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.Shape;
import java.util.List;

/** Ten sweeps, plain and nonnegative, at ranks 10 and 50, on each shape given. */
public final class Main {
    private static final List<String> SHAPES =
            List.of("216x216x216", "464x464x464", "1000x1000x1000", "178x178x178x178", "64x64x64x64x64");

    private Main() {}

    /** Prints the table. */
    public static void main(String[] arguments) {
        System.out.println(
                Figures.header("Shape", "Rank", "Ten sweeps (s)", "Nonnegative (s)", "Per sweep and entry (ns)"));
        try (Polyad polyad = Polyad.load()) {
            // Compiles the kernels, which would otherwise count against the smallest shape.
            List.of(10, 50)
                    .forEach(rank -> polyad.fit(
                            Figures.uniform(Shape.of(200, 200, 200)),
                            request(rank).maxIterations(100)));
            for (String shape : arguments.length == 0 ? SHAPES : List.of(arguments)) {
                measure(polyad, Figures.uniform(Figures.shape(shape)));
            }
        }
    }

    private static FitRequest<CpModel> request(int rank) {
        return Cp.rank(rank).solver("als").tolerance(0).maxIterations(10);
    }

    private static void measure(Polyad polyad, Dataset data) {
        for (int rank : new int[] {10, 50}) {
            FitResult<?> plain = polyad.fit(data, request(rank));
            double nonnegative = polyad.fit(
                            data, request(rank).constrain(FitRequest.ALL_MODES, "nonnegative:method=nesterov"))
                    .seconds();
            System.out.println(Figures.row(
                    "%s | %d | %.2f | %.2f | %.2f",
                    data.shape(),
                    rank,
                    plain.seconds(),
                    nonnegative,
                    1e9 * Figures.secondsPerIteration(plain, 1) / data.shape().cells()));
        }
    }
}
