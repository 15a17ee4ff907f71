package dev.polyad.core.internal.engine;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.ProjectionRequest;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.projection.Projector;
import dev.polyad.core.internal.scan.RankScan;
import dev.polyad.core.internal.scan.SplitHalf;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.engine.Blame;
import dev.polyad.engine.Engine;
import dev.polyad.engine.Job;
import dev.polyad.engine.Projection;
import dev.polyad.model.Model;
import dev.polyad.spi.Configured;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.RankRules;
import java.util.List;

/** Gives each job its threads, and runs it. */
public final class StandardEngine implements Engine {
    @Override
    public String id() {
        return "standard";
    }

    @Override
    public String description() {
        return "The iteration loop: stop rules, history, progress, cancellation and several starts.";
    }

    @Override
    public void warmUp() {
        Kernels.best().warmUp();
    }

    @Override
    public <M extends Model> FitResult<M> fit(Job<M> job) {
        try (Session session = new Session(job)) {
            job.use(List.of(this));
            Dataset data = Fit.prepare(session, job.data(), job.request());
            return Fit.run(session, data, job.request(), job.reusableRequest(), Aids.NONE);
        }
    }

    @Override
    public Findings scanRanks(Job<?> job, int maxRank) {
        FitRequest<?> request = job.request();
        if (request.start().isPresent()) {
            throw new InvalidInputException("a rank scan takes no given start, which has one rank only");
        }
        try (Session session = new Session(job)) {
            job.use(List.of(this));
            Configured<ModelFamily> family = Plan.family(job.plugins(), request);
            Dataset data = Fit.prepare(session, job.data(), request);
            RankRules rules = family.plugin().rankRules(data, request, family.parameters(), maxRank);
            if (!data.groups().isEmpty() && !rules.comparesHalves()) {
                throw new InvalidInputException("groups of samples serve a split-half check, which a scan of "
                        + request.family() + " models does not make");
            }
            FitRequest<?> largest = request.rank(rules.ranks().get(rules.ranks().size() - 1));
            // A rank that is too high is refused before any work.
            Plan.of(job.plugins(), largest, data.shape());
            Aids.SharedCores cores = new Aids.SharedCores(largest);
            RankScan scan = new RankScan(
                    new SessionFitter(session),
                    rules,
                    data,
                    request,
                    (own, starts, share) -> fit(session, data, own, new Aids(cores, starts, share)));
            return Blame.work(job.plugins(), family.plugin(), scan::run);
        }
    }

    private static <M extends Model> FitResult<M> fit(Session session, Dataset data, FitRequest<M> request, Aids aids) {
        return Fit.run(session, data, request, request, aids);
    }

    @Override
    public Findings compareHalves(Job<?> job, FitResult<?> fit) {
        try (Session session = new Session(job)) {
            job.use(List.of(this));
            return new SplitHalf(new SessionFitter(session), job.data()).report(fit);
        }
    }

    @Override
    public Projection project(Job<?> job, ModelFile file, Model model, ProjectionRequest request) {
        try (Session session = new Session(job)) {
            ModelFamily family =
                    job.plugins().require(ModelFamily.class, "", job.request().family());
            job.use(List.of(this, family));
            return Blame.reading(
                    job.plugins(),
                    family,
                    () -> new Projector(job.plugins(), family, file, model, request, session.threads())
                            .score(job.data()));
        }
    }
}
