package dev.polyad.receptor.internal.uncertainty;

import dev.polyad.spi.FitContext;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Long independent jobs on a fit's threads, with progress. */
final class Tasks {
    private Tasks() {}

    /** The results in the jobs' order, without those that cancellation prevented or cut short. */
    static <T> List<T> run(FitContext context, String stage, int count, IntFunction<T> job) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        AtomicInteger done = new AtomicInteger();
        context.parallel().forEach(count, index -> {
            if (!context.cancelled()) {
                T result = job.apply(index);
                if (!context.cancelled()) {
                    results.set(index, result);
                    context.progress(stage, done.incrementAndGet(), count);
                }
            }
        });
        if (done.get() < count) {
            context.findings().warn("The " + stage + " was cancelled after " + done + " of " + count + " runs.");
        }
        return IntStream.range(0, count)
                .mapToObj(results::get)
                .filter(Objects::nonNull)
                .toList();
    }
}
