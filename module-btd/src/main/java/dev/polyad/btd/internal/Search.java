package dev.polyad.btd.internal;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Rank;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.BlockTerms;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs starts in pairs until the fit is exact or at the noise level, or until many in a row have gained nothing. One
 * of each pair is new (algebraic, random, or cut down from larger terms), and the other rearranges the best so far.
 */
final class Search {
    private static final int ITERATIONS_PER_START = 150;
    private static final int ROOMY_ITERATIONS = 40;
    private static final int MOST_GROWTH = 4;
    private static final double TOLERANCE = 1e-5;
    private static final double EXACT = 1e-9;
    private static final double SAME_ERROR = 1e-3;

    private static final int MOST_STARTS = 200;
    private static final int MOST_PATIENCE = 60;
    private static final int LEAST_PATIENCE = 4;
    private static final int CLEAR_AGREEMENT = 4;

    /** The patience that is left once the best fit looks right. */
    private static final int SHORT_PATIENCE = 10;

    /** The multiplications that may go into starts which gain nothing. */
    private static final double FRUITLESS_WORK = 2e11;

    private final FitContext context;
    private final Compression space;
    private final List<TermRank> ranks;
    private final List<FitResult<BlockTermModel>> runs = new ArrayList<>();

    Search(FitContext context, Compression space) {
        this.context = context;
        this.space = space;
        ranks = TermRank.parse(context.request().rank(), space.data().shape());
    }

    List<FitResult<BlockTermModel>> run() {
        OptionalInt fixed = context.request().starts();
        SplittableRandom seeds = new SplittableRandom(context.seed());
        // Two at a time whatever the thread count, so that the starts taken do not depend on the machine.
        do {
            List<FitRequest<BlockTermModel>> pair = IntStream.range(
                            runs.size(), Math.min(runs.size() + 2, fixed.orElse(MOST_STARTS)))
                    .mapToObj(index -> request(index, seeds.nextInt(Integer.MAX_VALUE)))
                    .toList();
            Map<Integer, FitResult<BlockTermModel>> results = new ConcurrentSkipListMap<>();
            Parallel threads = space.data().tensor() instanceof DenseTensor
                            && context.request().backend().isAuto()
                    ? context.parallel()
                    : Parallel.sequential();
            threads.forEach(pair.size(), i -> results.put(i, context.solve(space.data(), pair.get(i))));
            runs.addAll(results.values());
        } while (!context.cancelled() && runs.size() < fixed.orElse(MOST_STARTS) && (fixed.isPresent() || wantsMore()));
        return runs;
    }

    private FitRequest<BlockTermModel> request(int index, long seed) {
        FitRequest<?> outer = context.request();
        FitRequest<BlockTermModel> request = BlockTerms.ranks(outer.rank().toString())
                .solver("lm")
                .seed(seed)
                .tolerance(outer.tolerance() == 0 ? 0 : Math.max(TOLERANCE, outer.tolerance()))
                .maxIterations(Math.max(
                        1, Math.min(ITERATIONS_PER_START, outer.maxIterations().orElse(Integer.MAX_VALUE) - 1)))
                .targetError(
                        space.bases().isEmpty()
                                ? Math.max(EXACT, outer.targetError().orElse(0))
                                : EXACT);
        for (int mode = 0; mode < TermRank.ORDER; mode++) {
            request = context.constraints(mode).isEmpty() ? request : request.constrain(mode, "nonnegative");
        }
        if (outer.initializer().isPresent()) {
            return request.initializer(outer.initializer().get().toString());
        }
        Random random = RandomStart.generator(seed);
        boolean algebraic = AlgebraicStart.applies(ranks, space.data().shape())
                && space.data().tensor() instanceof DenseTensor;
        boolean complete = context.operator().weights().isEmpty();
        if (algebraic && (index < 2 ? complete : index % 4 == 2)) {
            return complete
                    ? request.initializer("gevd")
                    : request.startFrom(AlgebraicStart.of(filledIn(), ranks, context, random));
        }
        List<TermRank> roomy = Collections.nCopies(ranks.size(), TermRank.envelope(ranks));
        boolean mayGrow = outer.constraints().isEmpty()
                && !roomy.equals(ranks)
                && Layout.cpRank(roomy) <= MOST_GROWTH * Layout.cpRank(ranks);
        if (mayGrow && index > 1 && index % 4 == (algebraic ? 0 : 2)) {
            // Terms that all have room for any block cannot settle on one of the wrong size.
            Rank rank = Rank.parse(roomy.stream().map(TermRank::toString).collect(Collectors.joining(",")));
            BlockTermModel fitted = context.solve(
                            space.data(), request.rank(rank).maxIterations(ROOMY_ITERATIONS))
                    .model();
            return request.startFrom(Rearrangement.shrunk(fitted, ranks, context, random));
        }
        return index % 2 == 1 && index > 1 && ranks.size() > 1
                ? request.startFrom(Rearrangement.of(best().model(), context, random))
                : request;
    }

    /** The data, with the best model so far in the gaps. */
    private DenseTensor filledIn() {
        return FilledTensor.of(space.data(), context.parallel())
                .filledFrom(best().model())
                .toDense();
    }

    FitResult<BlockTermModel> best() {
        return Collections.min(runs, Comparator.comparingDouble(FitResult::relativeError));
    }

    /** How many starts ended at the best one's error. */
    long agreeing() {
        return runs.stream().filter(this::agrees).count();
    }

    private boolean agrees(FitResult<BlockTermModel> run) {
        return run.relativeError() <= Math.max(EXACT, best().relativeError() * (1 + SAME_ERROR));
    }

    private boolean wantsMore() {
        double error = best().relativeError();
        if (error <= EXACT
                || space.toFullError(error) <= context.request().targetError().orElse(0)
                || (space.isNoise(error) && agreeing() > 1)) {
            return false;
        }
        long fruitless = runs.stream().dropWhile(run -> !agrees(run)).count() - 1;
        // A rearrangement often falls back to where it came from, which confirms nothing.
        long agreeingNewStarts = runs.stream()
                .filter(run -> run.request().start().isEmpty() && agrees(run))
                .count();
        boolean convincing = space.isNoise(error) || agreeingNewStarts >= CLEAR_AGREEMENT;
        double affordable = Math.max(LEAST_PATIENCE, FRUITLESS_WORK / workPerStart());
        return fruitless < Math.min(affordable, convincing ? SHORT_PATIENCE : MOST_PATIENCE);
    }

    /** An iteration makes a few passes over the data, and some tens of products with the Gram matrices. */
    private double workPerStart() {
        Shape shape = space.data().shape();
        double rank = (double) Layout.cpRank(ranks);
        double cells =
                space.data().tensor() instanceof SparseTensor sparse ? 10.0 * sparse.values().length : shape.cells();
        double passes = context.operator().weights().isPresent() ? 4 * rank : 4;
        double iterations =
                runs.stream().mapToInt(FitResult::iterations).average().orElseThrow();
        return iterations
                * rank
                * (passes * cells + 500 * rank * Arrays.stream(shape.sizes()).sum());
    }
}
