package dev.polyad.grid.internal.net;

import java.util.concurrent.TimeUnit;

/** Notices when this process has stood still, as after Ctrl-Z or a laptop's sleep. */
public final class Pauses {
    static final int TICK_MILLIS = 50;

    private long nanos = System.nanoTime();
    private long millis = System.currentTimeMillis();
    private long longestMillis;

    /** Reads both clocks: only the time of day advances while the machine sleeps, and only the monotonic one is never set back. */
    synchronized void tick() {
        long nowNanos = System.nanoTime();
        long nowMillis = System.currentTimeMillis();
        longestMillis =
                Math.max(longestMillis, Math.max(nowMillis - millis, TimeUnit.NANOSECONDS.toMillis(nowNanos - nanos)));
        nanos = nowNanos;
        millis = nowMillis;
    }

    /** The longest pause since this was last asked. */
    public synchronized long takeLongestMillis() {
        tick();
        long longest = longestMillis;
        longestMillis = 0;
        return longest;
    }
}
