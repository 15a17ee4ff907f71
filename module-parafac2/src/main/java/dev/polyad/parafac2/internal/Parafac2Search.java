package dev.polyad.parafac2.internal;

import dev.polyad.FitResult;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Search;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The family's part in the search. The samples are copied and compressed once, for all the starts. */
final class Parafac2Search implements Search<Parafac2Model> {
    /** Starts come close to a minimum already. */
    private static final double DAMPING = 1e-6;

    /** What equal cross products cost is put down to noise up to this many standard deviations above its mean. */
    private static final double NOISE_DEVIATIONS = 3;

    /** The mean holds for strong signals. Samples in which a component is near the noise raise it, seldom this much. */
    private static final double WEAK_SAMPLE_FACTOR = 2;

    private final Samples samples;
    private final Core core;
    private final int rank;

    Parafac2Search(FitContext context) {
        samples = Samples.of(context);
        rank = context.request().rank().single();
        core = Core.of(samples, context);
    }

    @Override
    public Class<Parafac2Model> modelType() {
        return Parafac2Model.class;
    }

    @Override
    public Iteration iterate(FitContext context, Parafac2Model start) {
        return new Parafac2Iteration(samples, context, start, DAMPING);
    }

    @Override
    public Parafac2Model start(FitContext context, int index) {
        return samples.toModel(new Starts(core, context).fresh(index));
    }

    @Override
    public Optional<Parafac2Model> repair(FitContext context, Parafac2Model best, int attempt) {
        Terms flawed = samples.toTerms(best);
        Starts starts = new Starts(core, context);
        // Bounds and gaps make minima of their own, which the core does not have.
        boolean coreIsFaithful = samples.isComplete() && !Bounds.of(context).profiles();
        return Optional.of(samples.toModel(
                coreIsFaithful || attempt % 2 == 1
                        ? starts.repaired(flawed, coreIsFaithful ? attempt : attempt / 2)
                        : starts.perturbed(flawed)));
    }

    /**
     * A false minimum can have every component and still mix them, at little cost. So a fit counts as dominant only
     * if it is as near to the floor, that of unrelated profiles, as noise lets the true model come. Among few
     * samples even wrong signs can come that near.
     */
    @Override
    public double dominance(FitContext context, Parafac2Model model, double error) {
        Terms terms = samples.toTerms(model);
        if (mayHaveWrongSigns(terms) || !isNearFloor(terms, error)) {
            return 0;
        }
        Layout layout = samples.layout();
        double ofNoise = Math.pow(Math.sqrt((double) layout.rowCount()) + Math.sqrt(layout.columns()), 2);
        return weakestPart(terms) / (noiseVariance() * ofNoise);
    }

    private boolean mayHaveWrongSigns(Terms terms) {
        return Starts.areFew(samples.count(), rank) && Signs.hasMixedScores(terms);
    }

    /** 0 where unrelated profiles would fit any data. */
    private double noiseVariance() {
        Layout layout = samples.layout();
        double freedom = layout.cellCount() - (double) rank * (layout.rowCount() + layout.columns() - rank);
        return freedom > 0 ? core.floor() / freedom : 0;
    }

    private boolean isNearFloor(Terms terms, double error) {
        double restrictions = Math.max(0, (samples.count() - 3) * rank * (rank - 1) / 2.0) + zeros(terms);
        double allowance = WEAK_SAMPLE_FACTOR * (restrictions + NOISE_DEVIATIONS * Math.sqrt(2 * restrictions + 1));
        return Math.abs(error * error - core.floor()) < allowance * noiseVariance();
    }

    /** Warns where the true minimum may attract only one start in a hundred, so that agreement is weak evidence. */
    @Override
    public void describe(FitContext context, List<FitResult.Start> starts, List<Parafac2Model> models) {
        int best = IntStream.range(0, starts.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> starts.get(i).relativeError()))
                .orElseThrow();
        Terms terms = samples.toTerms(models.get(best));
        double error = starts.get(best).relativeError();
        if (error > ErrorLevels.NEGLIGIBLE && mayHaveWrongSigns(terms) && !isNearFloor(terms, error)) {
            context.findings()
                    .warn("With only " + samples.count() + " samples and scores of both signs, a better fit is easily"
                            + " missed, and this one leaves more than noise explains. Make mode 0 nonnegative if"
                            + " amounts cannot be negative, or else compare with a fit from more starts.");
        }
    }

    /** The entries that bounds hold. */
    private static long zeros(Terms terms) {
        return Stream.concat(terms.profiles().stream(), Stream.of(terms.scores(), terms.loadings()))
                .flatMapToDouble(factor -> Arrays.stream(factor.data()))
                .filter(value -> value == 0)
                .count();
    }

    /** The least that the cost would rise if a component were dropped and the others' weights made up for it. */
    private static double weakestPart(Terms terms) {
        Cholesky gram = new Cholesky(terms.componentGram());
        Matrix inverse = gram.inverse();
        return gram.isDefinite()
                ? IntStream.range(0, terms.rank())
                        .mapToDouble(r -> 1 / inverse.get(r, r))
                        .min()
                        .orElseThrow()
                : 0;
    }

    @Override
    public int iterationsPerStart() {
        return 100;
    }

    /** Small products run far below the kernels' speed, which the factors here allow for. */
    @Override
    public double iterationWork(FitContext context) {
        double rows = (double) samples.layout().rowCount();
        double products = 10 * rows * samples.layout().columns() * rank;
        double perSample = 2e5 + 2000 * Math.pow(rank, 3) + 3 * Math.pow(rank, 6);
        double perRow = (samples.isComplete() && !Bounds.of(context).profiles() ? 100 : 2000) * rank * rank;
        return (samples.isComplete() ? 1 : 10) * products + samples.count() * perSample + rows * perRow;
    }
}
