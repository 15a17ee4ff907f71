package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Sums over all the cells of a tensor or a model. */
public final class Sums {
    /** Short runs keep the rounding error of a sum over billions of cells near that of one run. */
    private static final int VALUES_PER_PARTIAL_SUM = 4096;

    private Sums() {}

    /** The sum of squares of a tensor; not finite if a cell is not. */
    public static double squares(DenseTensor tensor, Parallel parallel) {
        Split split = new Split(
                tensor.shape().cells(),
                Split.threads(parallel, (double) tensor.shape().cells()),
                VALUES_PER_PARTIAL_SUM);
        Cells cells = Cells.of(tensor);
        double[] sums = new double[split.parts()];
        parallel.forEach(sums.length, part -> {
            long end = split.end(part);
            Panel spare =
                    Panel.rows(new double[(int) Math.min(VALUES_PER_PARTIAL_SUM, end)], 0, VALUES_PER_PARTIAL_SUM);
            sums[part] = LongStream.range(
                            split.start(part) / VALUES_PER_PARTIAL_SUM,
                            (end + VALUES_PER_PARTIAL_SUM - 1) / VALUES_PER_PARTIAL_SUM)
                    .mapToDouble(run -> squares(
                            cells,
                            run * VALUES_PER_PARTIAL_SUM,
                            (int) Math.min(VALUES_PER_PARTIAL_SUM, end - run * VALUES_PER_PARTIAL_SUM),
                            spare))
                    .sum();
        });
        return Arrays.stream(sums).sum();
    }

    private static double squares(Cells cells, long first, int length, Panel spare) {
        Panel run = cells.inPlace(first, 1, length, length);
        if (run == null) {
            run = spare;
            cells.copy(first, 1, length, length, spare);
        }
        return squares(run.data(), run.offset(), run.offset() + length);
    }

    static double squares(double[] values, int from, int to) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            a += values[i] * values[i];
            b += values[i + 1] * values[i + 1];
            c += values[i + 2] * values[i + 2];
            d += values[i + 3] * values[i + 3];
        }
        for (; i < to; i++) {
            a += values[i] * values[i];
        }
        return (a + b) + (c + d);
    }

    static double weightedSquares(double[] values, int from, double[] weights, int weightsFrom, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += weights[weightsFrom + i] * values[from + i] * values[from + i];
        }
        return sum;
    }

    /** For each term of a CP model, the sum over all cells of the product of its columns, leaving out one mode. */
    public static double[] ofTerms(Matrix[] factors, int skipped) {
        int rank = factors[(skipped + 1) % factors.length].columns();
        double[] totals = new double[rank];
        Arrays.fill(totals, 1);
        for (int mode = 0; mode < factors.length; mode++) {
            if (mode != skipped) {
                double[] sums = new double[rank];
                double[] values = factors[mode].data();
                for (int at = 0; at < values.length; at += rank) {
                    for (int r = 0; r < rank; r++) {
                        sums[r] += values[at + r];
                    }
                }
                Arrays.setAll(totals, r -> totals[r] * sums[r]);
            }
        }
        return totals;
    }
}
