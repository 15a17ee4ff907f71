package dev.polyad.spi;

import java.util.function.IntConsumer;

/** The threads of one fit. To keep results repeatable, split work by {@link #threads()} and combine it in task order. */
public interface Parallel {
    /** How many tasks can run at once. */
    int threads();

    /** Runs tasks 0 to {@code count - 1} and waits for them. Called from within a task, it runs them in that thread. */
    void forEach(int count, IntConsumer task);

    /** Runs everything in the calling thread. */
    static Parallel sequential() {
        return new Parallel() {
            @Override
            public int threads() {
                return 1;
            }

            @Override
            public void forEach(int count, IntConsumer task) {
                for (int i = 0; i < count; i++) {
                    task.accept(i);
                }
            }
        };
    }
}
