package dev.polyad.parafac2.internal;

import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/** Work on each sample, whose results come back in order whatever the number of threads. */
final class Threads {
    private static final int BATCH = 64;

    private Threads() {}

    static <T> List<T> map(Parallel parallel, int count, IntFunction<T> task) {
        List<T> results = new ArrayList<>(Collections.nCopies(count, null));
        parallel.forEach(count, k -> results.set(k, task.apply(k)));
        return results;
    }

    /** The sum of one or more new matrices. Only a batch of them is held at once. */
    static Matrix sum(Parallel parallel, int count, IntFunction<Matrix> task) {
        Matrix sum = task.apply(0);
        for (int done = 1; done < count; done += BATCH) {
            int first = done;
            map(parallel, Math.min(BATCH, count - done), k -> task.apply(first + k))
                    .forEach(part -> sum.add(1, part));
        }
        return sum;
    }
}
