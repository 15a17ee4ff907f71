package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.util.List;
import java.util.Map;

/** The engine's result in the caller's terms, with what the domains found and the record of its data. */
record RecordedFit<M extends Model>(
        FitResult<?> fit,
        FitRequest<M> request,
        M model,
        Model mean,
        Dataset data,
        Findings findings,
        DataRecord record)
        implements FitResult<M> {
    @Override
    public double relativeError() {
        return fit.relativeError();
    }

    @Override
    public StopReason stopReason() {
        return fit.stopReason();
    }

    @Override
    public List<Progress> history() {
        return fit.history();
    }

    @Override
    public List<FitResult.Start> starts() {
        return fit.starts();
    }

    @Override
    public double seconds() {
        return fit.seconds();
    }

    @Override
    public String kernel() {
        return fit.kernel();
    }

    @Override
    public Map<String, String> settings() {
        return fit.settings();
    }

    @Override
    public String toString() {
        return fit.toString();
    }
}
