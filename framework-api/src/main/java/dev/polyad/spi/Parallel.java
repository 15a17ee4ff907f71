package dev.polyad.spi;

import java.util.function.IntConsumer;

/**
 * The threads of one fit. To keep results repeatable, split work by {@link #threads()} and combine it in task order.
 *
 * @since 1.0
 */
public interface Parallel {
    /** {@return how many tasks can run at once, which is 1 or more and counts the caller's thread} */
    int threads();

    /**
     * Runs tasks 0 to {@code count - 1}, in any order, and waits for them even if the thread is interrupted. Called
     * from within one of several tasks, it runs them in that thread. If a task throws, those that have not begun are
     * skipped, and the first failure is thrown once the others have ended.
     *
     * @param count may exceed {@link #threads()}; for 0 or less nothing runs
     * @param task gets its number; what it writes is visible to the caller afterwards
     */
    void forEach(int count, IntConsumer task);

    /** {@return an instance that runs everything in the calling thread, in order} */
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
