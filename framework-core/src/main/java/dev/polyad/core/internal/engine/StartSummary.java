package dev.polyad.core.internal.engine;

import dev.polyad.FitResult;
import dev.polyad.StopReason;

/** How one start ended. */
record StartSummary(long seed, double relativeError, int iterations, StopReason stopReason)
        implements FitResult.Start {}
