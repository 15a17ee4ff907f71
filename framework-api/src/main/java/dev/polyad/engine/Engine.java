package dev.polyad.engine;

import dev.polyad.FitResult;
import dev.polyad.ProjectionRequest;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.Model;
import dev.polyad.spi.Plugin;
import org.osgi.annotation.versioning.ProviderType;

/** Runs fits: validation, starts, the iteration loop. */
@ProviderType
public interface Engine extends Plugin {
    /** Fits a model. */
    <M extends Model> FitResult<M> fit(Job<M> job);

    /** See {@link dev.polyad.Polyad#scanRanksByRules}. */
    Findings scanRanks(Job<?> job, int maxRank);

    /** See {@link dev.polyad.Polyad#compareHalves}. The job has the fit's own data and request. */
    Findings compareHalves(Job<?> job, FitResult<?> fit);

    /** See {@link dev.polyad.Polyad#project}. The job has the new samples, and a request that names the family. */
    Projection project(Job<?> job, ModelFile file, Model model, ProjectionRequest request);

    /** See {@link dev.polyad.Polyad#warmUp}. */
    void warmUp();
}
