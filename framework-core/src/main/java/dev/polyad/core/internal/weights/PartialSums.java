package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.Split;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** Shares out work that adds to some matrices. Each thread has sums of its own, which are added in a fixed order. */
final class PartialSums {
    private PartialSums() {}

    /** Adds the share of the items {@code from} to {@code to}. */
    interface Task {
        void add(long from, long to, Matrix[] sums);
    }

    static void add(long items, double work, Parallel parallel, Matrix[] result, Task task) {
        Split split = new Split(items, Split.threads(parallel, work), 1);
        Matrix[][] sums = new Matrix[split.parts()][];
        parallel.forEach(sums.length, part -> {
            sums[part] = part == 0
                    ? result
                    : Arrays.stream(result)
                            .map(like -> Matrix.zeros(like.rows(), like.columns()))
                            .toArray(Matrix[]::new);
            task.add(split.start(part), split.end(part), sums[part]);
        });
        for (int part = 1; part < sums.length; part++) {
            for (int m = 0; m < result.length; m++) {
                result[m].add(1, sums[part][m]);
            }
        }
    }
}
