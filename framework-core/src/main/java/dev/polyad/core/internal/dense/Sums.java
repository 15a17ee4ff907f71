package dev.polyad.core.internal.dense;

import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums of squares. */
public final class Sums {
    /** Short runs keep the rounding error of a sum over billions of cells near that of one run. */
    private static final int RUN = 4096;

    private Sums() {}

    /** The sum of squares of a tensor; not finite if a cell is not. */
    public static double squares(DenseTensor tensor, Parallel parallel) {
        double total = 0;
        for (double[] block : tensor.blocks()) {
            Split split = new Split(block.length, Split.threads(parallel, block.length), 1);
            double[] sums = new double[split.parts()];
            parallel.forEach(sums.length, part -> {
                int end = (int) split.end(part);
                sums[part] = IntStream.range(0, (int) ((end - split.start(part) + RUN - 1) / RUN))
                        .map(run -> (int) split.start(part) + run * RUN)
                        .mapToDouble(from -> squares(block, from, from + Math.min(RUN, end - from)))
                        .sum();
            });
            total += Arrays.stream(sums).sum();
        }
        return total;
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
}
