package dev.polyad.core.internal.engine;

import dev.polyad.Progress;

/** One report of progress. */
record Snapshot(
        String stage, int iteration, int maxIterations, double relativeError, double seconds, double secondsLeft)
        implements Progress {}
