package dev.polyad.engine;

import dev.polyad.FitResult;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.spi.Plugin;

/** Runs fits: validation, starts, the iteration loop. */
public interface Engine extends Plugin {
    /** Fits a model. */
    <M extends Model> FitResult<M> fit(Job<M> job);

    /** See {@link dev.polyad.Polyad#scanRanksByRules}. */
    Findings scanRanks(Job<?> job, int maxRank);

    /** See {@link dev.polyad.Polyad#compareHalves}. The job has the fit's own data and request. */
    Findings compareHalves(Job<?> job, FitResult<?> fit);

    /** See {@link dev.polyad.Polyad#warmUp}. */
    void warmUp();
}
