package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Progress;
import dev.polyad.StopReason;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.util.List;
import java.util.Map;

/** A finished fit. */
record Result<M extends Model>(
        M model,
        FitRequest<M> request,
        Dataset data,
        double relativeError,
        StopReason stopReason,
        List<Progress> history,
        List<FitResult.Start> starts,
        double seconds,
        String kernel,
        Findings findings,
        Map<String, String> settings)
        implements FitResult<M> {
    @Override
    public String toString() {
        return model + ", relative error " + relativeError + ", " + stopReason.id() + " after " + iterations()
                + " iterations";
    }
}
