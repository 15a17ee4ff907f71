package dev.polyad.numerics;

import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Optimal assignment, by the Hungarian method (Kuhn 1955) in its shortest-path form.
 *
 * @since 1.0
 */
public final class Assignment {
    private Assignment() {}

    /**
     * Gives each row its own column, such that the sum of the scores is largest. As many pairs are made as the shorter
     * side allows, even at negative scores.
     *
     * @param scores of each row with each column; of any size, and all finite
     * @return for each row its column, counted from 0; −1 for rows left over
     * @throws IllegalArgumentException if a score is NaN or infinite
     */
    public static int[] maximize(Matrix scores) {
        int[] columnOfRow = new int[scores.rows()];
        Arrays.fill(columnOfRow, -1);
        boolean tall = scores.rows() > scores.columns();
        int[] owners = owners(tall ? scores.transpose() : scores);
        for (int j = 0; j < owners.length - 1; j++) {
            if (owners[j] >= 0) {
                columnOfRow[tall ? j : owners[j]] = tall ? owners[j] : j;
            }
        }
        return columnOfRow;
    }

    /** The row that holds each column; one extra column stands for the row being placed. */
    private static int[] owners(Matrix scores) {
        if (!Arrays.stream(scores.data()).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("scores must be finite");
        }
        int n = scores.columns();
        int[] owner = new int[n + 1];
        Arrays.fill(owner, -1);
        double[] rowPrice = new double[scores.rows()];
        double[] columnPrice = new double[n + 1];
        for (int row = 0; row < scores.rows(); row++) {
            double[] slack = new double[n];
            Arrays.fill(slack, Double.POSITIVE_INFINITY);
            int[] cameFrom = new int[n];
            boolean[] reached = new boolean[n + 1];
            owner[n] = row;
            int column = n;
            while (owner[column] >= 0) {
                reached[column] = true;
                int next = -1;
                for (int j = 0; j < n; j++) {
                    if (!reached[j]) {
                        double reduced = -scores.get(owner[column], j) - rowPrice[owner[column]] - columnPrice[j];
                        if (reduced < slack[j]) {
                            slack[j] = reduced;
                            cameFrom[j] = column;
                        }
                        next = next < 0 || slack[j] < slack[next] ? j : next;
                    }
                }
                double shift = slack[next];
                for (int j = 0; j <= n; j++) {
                    if (reached[j]) {
                        rowPrice[owner[j]] += shift;
                        columnPrice[j] -= shift;
                    } else {
                        slack[j] -= shift;
                    }
                }
                column = next;
            }
            for (; column != n; column = cameFrom[column]) {
                owner[column] = owner[cameFrom[column]];
            }
        }
        return owner;
    }

    /**
     * Pairs the components of two models, for {@link dev.polyad.spi.ModelFamily#compare}.
     *
     * @param scores how alike each component of the first is to each of the second, from 0 to 1
     * @return the metrics {@code match} and {@code worstMatch} and the table of pairs, as {@link CpModels#compare} gives them
     * @since 1.1
     */
    public static Findings pairComponents(Matrix scores) {
        int[] partner = maximize(scores);
        double[] paired = IntStream.range(0, partner.length)
                .mapToDouble(r -> partner[r] < 0 ? 0 : scores.get(r, partner[r]))
                .toArray();
        Findings.Builder findings = Findings.builder()
                .metric(
                        Metric.named("match").as(Metric.Importance.KEY),
                        Arrays.stream(paired).sum() / Math.max(scores.rows(), scores.columns()))
                .metric(
                        "worstMatch",
                        scores.rows() < scores.columns()
                                ? 0
                                : Arrays.stream(paired).min().orElseThrow())
                .table(Table.titled("Paired components")
                        .column(
                                "first",
                                IntStream.rangeClosed(1, partner.length)
                                        .asDoubleStream()
                                        .toArray())
                        .column(
                                "second",
                                Arrays.stream(partner)
                                        .mapToDouble(r -> r < 0 ? Double.NaN : r + 1)
                                        .toArray())
                        .column("congruence", paired));
        if (scores.rows() != scores.columns()) {
            findings.note("The ranks differ (" + scores.rows() + " and " + scores.columns()
                    + "); each unpaired component counts 0.");
        }
        return findings.build();
    }
}
