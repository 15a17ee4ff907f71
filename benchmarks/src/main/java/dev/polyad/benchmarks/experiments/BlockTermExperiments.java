package dev.polyad.benchmarks.experiments;

import dev.polyad.FitRequest;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.blocks.Problems;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.io.PrintStream;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The examples 6.1 to 6.3 of Li (2013), chapter 6, and the block example of Navasca, De Lathauwer and Kindermann (2008). */
final class BlockTermExperiments {
    private static final int STARTS = 20;
    private static final int SWEEPS = 5000;
    private static final String RALS = "rals:lambda=1,decay=0.85";

    private final Polyad polyad;
    private final PrintStream out;

    private BlockTermExperiments(Polyad polyad, PrintStream out) {
        this.polyad = polyad;
        this.out = out;
    }

    private record Example(String name, BlockTermModel truth, double squaredError) {}

    static void run(PrintStream out) {
        try (Polyad polyad = Polyad.load()) {
            out.println("\n## Block terms (Li, chapter 6; Navasca et al.)");
            out.println(Arrivals.HEADER);
            BlockTermExperiments experiments = new BlockTermExperiments(polyad, out);
            experiments.compare(new Example("6.1", planted(0, "15x16x30", "2x2x2,2x2x2"), 1e-6), "5,041", "under 300");
            experiments.compare(
                    new Example("6.2", planted(0, "10x15x28", "3x3x1,3x3x1,3x3x1"), 1e-4), "over 20,000", "1,558");
            Example third = new Example("6.3", planted(0, "15x16x30", "2x2x1,2x2x1"), 1e-6);
            experiments.compare(third, "a swamp", "8.64 s");
            experiments.row(
                    third,
                    "rals, per mode",
                    "7.81 s",
                    request -> request.solver("rals").set("lambda", 1).set("decay", "0.65,0.75,0.85"));
            experiments.compare(new Example("Navasca", navasca(Math.PI / 60), 1e-7), "68,630", "2,500");
        }
    }

    private void compare(Example example, String publishedAls, String publishedRals) {
        row(example, "als", publishedAls, request -> request.solver("als"));
        row(example, "rals", publishedRals, request -> request.solver(RALS));
        row(example, "lm", "–", request -> request.solver("lm").maxIterations(300));
    }

    private void row(
            Example example, String method, String published, UnaryOperator<FitRequest<BlockTermModel>> solver) {
        DenseTensor data = example.truth().reconstruct();
        String ranks = example.truth().rank().toString();
        FitRequest<BlockTermModel> request = solver.apply(BlockTerms.ranks(ranks));
        out.println(Arrivals.row(
                example.name(),
                method,
                published,
                STARTS,
                seed -> Arrivals.fit(
                        polyad,
                        data,
                        request.startFrom(planted(1 + seed, data.shape().toString(), ranks)),
                        example.squaredError(),
                        request.maxIterations().orElse(SWEEPS))));
    }

    private static BlockTermModel planted(int seed, String shape, String ranks) {
        Planted random = Planted.seed(seed);
        return Problems.blockTerms(random, random::normal, shape, ranks);
    }

    /** The first block has rank 1, as it is printed. */
    private static BlockTermModel navasca(double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        DenseTensor core = Matrix.identity(2).asTensor().reshape(Shape.of(2, 2, 1));
        Planted random = Planted.seed(0);
        return BlockTermModel.of(Stream.of(
                        new double[] {1, cos, 0, 0, 0, 0, 0, 0},
                        new double[] {0, 0, 1, cos, 0, sin, 1, cos},
                        new double[] {0, sin, 1, cos, 0, 0, 1, 1})
                .map(values -> Matrix.wrap(4, 2, values))
                .map(block -> TuckerModel.of(core, block, block, random.normal(6, 1)))
                .toList());
    }
}
