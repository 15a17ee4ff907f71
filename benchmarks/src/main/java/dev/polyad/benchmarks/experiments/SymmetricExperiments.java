package dev.polyad.benchmarks.experiments;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.blocks.Problems;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Symmetric;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.testkit.Planted;
import java.io.PrintStream;
import java.util.List;

/** The examples 3.1 to 3.5 of Li (2013), chapter 5, with normal factors. */
final class SymmetricExperiments {
    private static final double SQUARED_ERROR = 1e-10;
    private static final int SWEEPS = 2000;
    private static final int SWEEPS_WHEN_LARGE = 300;

    private SymmetricExperiments() {}

    private record Example(String name, String pattern, String shape, int rank, int starts, int sweeps) {}

    static void run(PrintStream out) {
        try (Polyad polyad = Polyad.load()) {
            out.println("\n## Symmetric decompositions (Li, chapter 5)");
            out.println(Arrivals.HEADER);
            compare(
                    polyad,
                    out,
                    new Example("3.1, 3.2", "aab", "17x17x18", 17, 50, SWEEPS),
                    "1,129 and over 20,000; mean 3,445 ± 3,166",
                    "120 and 205; mean 259 ± 209");
            compare(polyad, out, new Example("3.4", "aaab", "8x8x8x5", 5, 20, SWEEPS), "647", "under 100");
            compare(polyad, out, new Example("3.5", "abab", "12x13x12x13", 12, 20, SWEEPS), "378", "70");
            for (int size = 10; size <= 90; size += 20) {
                String shape = size + "x" + size + "x" + size;
                compare(
                        polyad,
                        out,
                        new Example("3.3, size " + size, "aab", shape, size, 3, SWEEPS_WHEN_LARGE),
                        "–",
                        "–");
            }
        }
    }

    private static void compare(
            Polyad polyad, PrintStream out, Example example, String publishedAls, String publishedPcw) {
        DenseTensor data = planted(example, 0).reconstruct();
        List<FitRequest<CpModel>> requests = List.of(
                Cp.rank(example.rank()).solver("als"),
                Symmetric.rank(example.rank()).solver("pcw-als"),
                Symmetric.rank(example.rank()));
        List<String> published = List.of(publishedAls, publishedPcw, "–");
        for (int i = 0; i < requests.size(); i++) {
            FitRequest<CpModel> request = requests.get(i);
            out.println(Arrivals.row(
                    example.name(),
                    request.family() + " " + request.solver(),
                    published.get(i),
                    example.starts(),
                    seed -> Arrivals.fit(
                            polyad,
                            data,
                            request.startFrom(planted(example, 1 + seed)),
                            SQUARED_ERROR,
                            example.sweeps())));
        }
    }

    private static CpModel planted(Example example, int seed) {
        return Problems.symmetric(Planted.seed(seed), example.pattern(), example.shape(), example.rank());
    }
}
