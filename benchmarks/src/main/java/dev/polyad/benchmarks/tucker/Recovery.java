package dev.polyad.benchmarks.tucker;

import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.benchmarks.Figures;
import dev.polyad.data.Dataset;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.ArrayList;
import java.util.List;

/** Counts the planted models that a fit with default settings recovers. The error is over all cells, gaps included. */
final class Recovery {
    static final double RECOVERED = 1e-4;

    private static final int DRAWS = 20;
    private static final double SPARSE_CORE = 0.6;

    private record Size(String shape, String ranks, double missing) {}

    private static final List<Size> SIZES = List.of(
            new Size("30x25x20", "4,3,5", 0),
            new Size("30x25x20", "4,3,5", 0.3),
            new Size("60x50x40", "3,6,4", 0),
            new Size("16x14x12x10", "3,2,4,3", 0));

    private Recovery() {}

    /** Draw n of each kind has this seed plus n. */
    static void print(Polyad polyad, long seed) {
        List<String> headings = new ArrayList<>(List.of("Factors", "Core"));
        SIZES.forEach(size -> headings.add(size.shape + " at " + size.ranks
                + (size.missing > 0 ? ", " + Math.round(100 * size.missing) + "% missing" : "")));
        headings.add("Missed in silence");
        System.out.println(Figures.header(headings.toArray(String[]::new)));
        for (Loadings loadings : Loadings.values()) {
            for (double zeros : new double[] {0, SPARSE_CORE}) {
                System.out.println(row(polyad, loadings, zeros, seed));
            }
        }
    }

    private static String row(Polyad polyad, Loadings loadings, double zeros, long seed) {
        List<String> counts = new ArrayList<>();
        int silent = 0;
        for (Size size : SIZES) {
            int[] ranks = Rank.parse(size.ranks).perMode();
            int recovered = 0;
            for (long draw = seed; draw < seed + DRAWS; draw++) {
                DenseTensor truth = loadings.model(Shape.parse(size.shape), ranks, zeros, draw)
                        .reconstruct();
                FitResult<TuckerModel> fit = polyad.fit(
                        Dataset.of(Planted.seed(draw).withMissing(truth, size.missing)),
                        Tucker.ranks(ranks).nonnegative());
                if (Reference.relativeError(truth, fit.model()) <= RECOVERED) {
                    recovered++;
                } else if (fit.findings().warnings().isEmpty()) {
                    silent++;
                }
            }
            counts.add(Integer.toString(recovered));
        }
        return Figures.row(
                "%s | %s | %s | %d",
                loadings.label(), zeros > 0 ? "sparse" : "dense", String.join(" | ", counts), silent);
    }
}
