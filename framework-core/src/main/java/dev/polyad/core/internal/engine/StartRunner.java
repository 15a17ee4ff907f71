package dev.polyad.core.internal.engine;

import dev.polyad.spi.Iteration;
import dev.polyad.spi.Parallel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs some starts in one space, side by side where that is faster. */
record StartRunner(Session session, Space space) {
    /**
     * One start.
     *
     * @param plan with the start's own stop rules
     * @param errorToBeat see {@link IterationLoop}
     */
    record Task(
            int index,
            long seed,
            String stage,
            Plan plan,
            double errorToBeat,
            Function<StartContext, Iteration> begin) {}

    /** The outcomes, in order. After a cancellation only the first start still begins, if a model is needed. */
    List<IterationLoop.Outcome> run(List<Task> tasks, boolean needsModel, Consumer<IterationLoop.Outcome> onEnd) {
        boolean sideBySide = tasks.size() > 1 && !session.threads().isBusy() && space.suitsOneThread();
        Map<Integer, IterationLoop.Outcome> outcomes = new ConcurrentSkipListMap<>();
        (sideBySide ? session.threads() : Parallel.sequential()).forEach(tasks.size(), i -> {
            if (session.cancelled() && !(needsModel && i == 0)) {
                return;
            }
            try (OpenData own = sideBySide ? space.open().reopen(Parallel.sequential()) : null) {
                Task task = tasks.get(i);
                StartContext context =
                        new StartContext(session, task.plan, own == null ? space.open() : own, task.seed);
                IterationLoop.Outcome outcome = new IterationLoop(
                                session, task.plan, task.stage, task.index, task.errorToBeat)
                        .run(context, () -> task.begin.apply(context));
                outcomes.put(i, outcome);
                onEnd.accept(outcome);
            }
        });
        return List.copyOf(outcomes.values());
    }
}
