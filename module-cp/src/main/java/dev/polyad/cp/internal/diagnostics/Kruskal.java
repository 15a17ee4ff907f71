package dev.polyad.cp.internal.diagnostics;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Kruskal's (1977) sufficient condition for uniqueness, as Sidiropoulos and Bro (2000) extend it to any order. */
final class Kruskal {
    /** Unit columns whose Gram matrix has an eigenvalue below this count as dependent. */
    private static final double DEPENDENCE_TOLERANCE = 1e-10;

    private static final int MOST_SUBSETS = 20_000;

    private final Matrix gram;
    private int subsetsLeft = MOST_SUBSETS;

    private Kruskal(Matrix unitColumns) {
        gram = Products.gram(unitColumns);
    }

    static void report(CpModel model, boolean openInGaps, Findings.Builder findings) {
        int[] ranks =
                model.normalized().factors().stream().mapToInt(Kruskal::rank).toArray();
        int sum = Arrays.stream(ranks).sum();
        int needed = 2 * model.rank() + ranks.length - 1;
        findings.metric(
                        Metric.named("kruskalRankSum")
                                .labelled("sum of k-ranks")
                                .as(Metric.Importance.DETAIL),
                        sum)
                .metric(
                        Metric.named("kruskalRankNeeded")
                                .labelled("sum needed for uniqueness")
                                .as(Metric.Importance.DETAIL),
                        needed);
        String figures =
                "the k-ranks " + Arrays.toString(ranks) + " add up to " + sum + ", and " + needed + " is needed";
        if (openInGaps) {
            findings.warn(
                    "The model is not unique, because of its gaps. Kruskal's condition holds only for complete data.");
        } else if (model.rank() == 1) {
            findings.note("A model of rank 1 is unique.");
        } else if (sum >= needed) {
            findings.note("The model is unique by Kruskal's condition: " + figures + ".");
        } else {
            findings.warn("Kruskal's condition does not show the model to be unique: " + figures
                    + ". Other loadings may fit as well.");
        }
    }

    /** The largest k such that any k columns are independent; a lower bound where there are too many subsets to try. */
    static int rank(Matrix unitColumns) {
        Kruskal search = new Kruskal(unitColumns);
        int columns = unitColumns.columns();
        if (search.independent(IntStream.range(0, columns).toArray())) {
            return columns;
        }
        int k = 0;
        while (k < unitColumns.rows() && search.allIndependent(new int[k + 1], 0, 0)) {
            k++;
        }
        return k;
    }

    private boolean allIndependent(int[] subset, int filled, int from) {
        if (filled == subset.length) {
            return subsetsLeft-- > 0 && independent(subset);
        }
        for (int column = from; column < gram.rows(); column++) {
            subset[filled] = column;
            if (!allIndependent(subset, filled + 1, column + 1)) {
                return false;
            }
        }
        return true;
    }

    private boolean independent(int[] subset) {
        return Factorizations.eigen(gram.selectColumns(subset).transpose().selectColumns(subset))
                        .values()[subset.length - 1]
                > DEPENDENCE_TOLERANCE;
    }
}
