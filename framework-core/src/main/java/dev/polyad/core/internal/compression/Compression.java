package dev.polyad.core.internal.compression;

import dev.polyad.core.internal.backend.Bases;
import dev.polyad.core.internal.backend.WeightedOperator;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.weights.SharedPatterns;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.FilledTensor;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Search;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Chooses and makes one step of compression. Complete data shrink in every mode. Where the slices of a mode share their
 * gaps or weights, that mode alone shrinks, exactly, and the core keeps the pattern. Other gaps are first filled in from
 * a Tucker model, which is good enough only to rank the starts.
 */
public final class Compression {
    /** Room for what a rank leaves unexplained, so that the core ranks starts as the full data would. */
    public static final int SPARE_DIMENSIONS = 3;

    private static final int SPARE_ALONG_ONE_MODE = 8;

    /** A step must leave at most one cell in this many. */
    private static final int LEAST_SHRINKAGE = 3;

    /** On fewer cells than this, a search is cheap enough without guessing. */
    private static final long FEWEST_CELLS_TO_FILL = 1 << 17;

    private static final double MOST_GUESSED = 0.5;
    private static final int MOST_ROUNDS = 12;
    private static final int RANK_ONE_SWEEPS = 2;

    /** Filling ends when its own error is below this share of what the model leaves of the observed cells. */
    private static final double SETTLED = 0.05;

    /** A squared relative change of the fill below this is lost in rounding. */
    private static final double NEGLIGIBLE = 1e-14;

    /** With at most this share missing, zeros may be a good enough fill, and are tried first. */
    private static final double VERY_FEW_GAPS = 1e-5;

    private static final int SAMPLED_WEIGHTS = 4099;

    private final FitContext context;
    private final Dataset data;
    private final Shape shape;
    private final TensorOperator operator;
    private final Search.Subspaces<?> model;
    private final Compressor compressor;
    private final Function<Tensor, FitContext> contexts;
    private final Parallel parallel;

    /**
     * Prepares to compress a context's dense data, which the local backend has opened.
     *
     * @param contexts opens a complete or filled tensor for the compressor
     */
    public Compression(
            FitContext context,
            Search.Subspaces<?> model,
            Compressor compressor,
            Function<Tensor, FitContext> contexts) {
        this.contexts = contexts;
        this.context = context;
        this.data = context.data();
        this.shape = data.shape();
        this.operator = context.operator();
        this.model = model;
        this.compressor = compressor;
        this.parallel = context.parallel();
    }

    /** The core; nothing where no step would pay, or could be trusted. */
    public Optional<Core> step() {
        int[] all = IntStream.range(0, shape.order()).toArray();
        if (!(operator instanceof WeightedOperator weighted)) {
            return pays(all, SPARE_DIMENSIONS) ? Optional.of(ofComplete(all)) : Optional.empty();
        }
        Observations observed = weighted.observations();
        Optional<SharedPatterns> shared = weighted.sharedPatterns()
                .filter(patterns ->
                        isFree(patterns.mode()) && pays(new int[] {patterns.mode()}, spareAlong(patterns.mode())));
        if (shared.isPresent()) {
            DenseTensor pattern = shared.get().union();
            long kept = Arrays.stream(pattern.toArray())
                            .filter(weight -> weight == 0)
                            .count()
                    * shape.size(shared.get().mode());
            long others = observed.gapCount() - kept;
            double guessed = (double) others / (shape.cells() - kept);
            if (guessed <= MOST_GUESSED && (others <= kept || observed.weights() != null)) {
                return Optional.of(alongOneMode(observed, shared.get().mode(), pattern, guessed));
            }
        }
        double missing = (double) observed.gapCount() / shape.cells();
        return pays(all, SPARE_DIMENSIONS) && shape.cells() >= FEWEST_CELLS_TO_FILL && missing <= MOST_GUESSED
                ? Optional.of(ofFilled(observed, all, observed.weights() == null ? missing : MOST_GUESSED))
                : Optional.empty();
    }

    private boolean isFree(int mode) {
        return IntStream.range(0, shape.order())
                .allMatch(other -> (other == mode) == (model.sharesBasisWith(other) == mode));
    }

    /** Where only one mode shrinks, further dimensions cost little, and save a long polish on real data. */
    private int spareAlong(int mode) {

        return Math.max(
                SPARE_DIMENSIONS,
                Math.min(SPARE_ALONG_ONE_MODE, shape.size(mode) / LEAST_SHRINKAGE - model.dimension(mode)));
    }

    private boolean pays(int[] modes, int spare) {
        return Shape.of(sizes(modes, spare)).cells() * LEAST_SHRINKAGE <= shape.cells();
    }

    /** The core's sizes where some modes are cut to the model's dimensions, with some to spare. */
    private int[] sizes(int[] modes, int spare) {
        int[] sizes = shape.sizes();
        for (int mode : modes) {
            sizes[mode] = Math.min(sizes[mode], model.dimension(mode) + spare);
        }
        for (int mode : modes) {
            sizes[mode] =
                    (int) Math.min(sizes[mode], Shape.of(sizes).with(mode, 1).cells());
        }
        return sizes;
    }

    private Core ofComplete(int[] modes) {
        TuckerModel tucker =
                tied(compressor.compress(contexts.apply(data.tensor()), sizes(modes, SPARE_DIMENSIONS)), data.tensor());
        double kept = Tensors.inner(tucker.core(), tucker.core()) / operator.squaredNorm();
        return core(Dataset.of(tucker.core()), tucker, 1 - kept, 0);
    }

    private Core ofFilled(Observations observed, int[] modes, double guessed) {
        FilledTensor gaps = FilledTensor.of(context).blendedBelow(medianWeight(observed));
        int[] sizes = sizes(modes, SPARE_DIMENSIONS);
        if (guessed <= VERY_FEW_GAPS) {
            TuckerModel tucker = tied(compressor.compress(contexts.apply(gaps), sizes), gaps);
            double lost = 1 - Tensors.inner(tucker.core(), tucker.core()) / operator.squaredNorm();
            if (guessed <= SETTLED * lost) {
                return core(Dataset.of(tucker.core()), tucker, lost, guessed);
            }
        }
        Guess guess = guess(gaps, modes, guessed);
        FilledTensor filled = gaps.filledFrom(guess.model);
        TuckerModel tucker = tied(compress(filled, sizes, guess), filled);
        return core(Dataset.of(tucker.core()), tucker, squaredError(gaps, tucker), guessed);
    }

    /** Any basis keeps the error exact: under weights that do not change along its mode, it splits the residual in two. */
    private Core alongOneMode(Observations observed, int mode, DenseTensor pattern, double guessed) {
        int[] modes = {mode};
        FilledTensor gaps = FilledTensor.of(context);
        FilledTensor filled = guessed == 0 ? gaps : gaps.filledFrom(guess(gaps, modes, guessed).model);
        int[] sizes = sizes(modes, spareAlong(mode));
        Tensor weighed = observed.weights() == null ? filled : gaps.blendedBelow(medianWeight(observed));
        TuckerModel tucker = compressor.compress(contexts.apply(weighed), sizes);
        Matrix basis = tucker.factor(mode);
        boolean unrotated =
                IntStream.range(0, sizes.length).allMatch(other -> other == mode || isIdentity(tucker.factor(other)));
        DenseTensor values = unrotated && observed.weights() == null ? tucker.core() : filled.project(mode, basis);
        DenseTensor weights = Tensors.select(pattern, mode, new int[basis.columns()]);
        double lost = guessed == 0
                ? 1 - Tensors.inner(Tensors.hadamard(values, weights), values) / operator.squaredNorm()
                : squaredError(gaps, alongMode(values, mode, basis));
        for (long cell = 0; cell < values.shape().cells(); cell++) {
            values.setFlat(cell, weights.getFlat(cell) == 0 ? Double.NaN : values.getFlat(cell));
        }
        Dataset core = observed.weights() == null
                ? Dataset.of(values)
                : Dataset.of(values).withWeights(weights);
        return new Core(core.withFindings(data.findings()), new Bases(Map.of(mode, basis)), lost(lost), guessed);
    }

    private static boolean isIdentity(Matrix square) {
        return square.dot(square) == square.rows()
                && IntStream.range(0, square.rows()).allMatch(i -> square.get(i, i) == 1);
    }

    private TuckerModel alongMode(DenseTensor core, int mode, Matrix basis) {
        Matrix[] factors = new Matrix[shape.order()];
        Arrays.setAll(factors, other -> other == mode ? basis : Matrix.identity(shape.size(other)));
        return TuckerModel.of(core, factors);
    }

    /**
     * A model to fill the gaps from. It begins at rank 1 and never has spare dimensions, which would fit the errors of
     * the fill and keep them.
     */
    private Guess guess(FilledTensor gaps, int[] modes, double guessed) {
        boolean scattered = ((WeightedOperator) operator).sharedPatterns().isEmpty() || modes.length == 1;
        Guess guess = new Guess(rankOne(), Double.POSITIVE_INFINITY);
        double lastChange = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            TuckerModel next = compress(gaps.filledFrom(guess.model), sizes(modes, 0), guess);
            double change = squaredChange(guess.model, next);
            guess = new Guess(next, squaredError(gaps, next));
            // Where gaps are scattered, each round leaves their share of the last change. Elsewhere that must be seen.
            double rate =
                    Math.max(guessed * guessed, round == 0 ? (scattered ? 0 : 1) : Math.min(1, change / lastChange));
            double left = change * rate * (scattered ? guessed : 1);

            if (change <= NEGLIGIBLE || left <= SETTLED * guess.squaredError) {
                break;
            }
            lastChange = change;
        }
        return guess;
    }

    private record Guess(TuckerModel model, double squaredError) {}

    /** An earlier model saves work, but could hide a weak component. It has none to hide if each of its dimensions outweighs its residual. */
    private TuckerModel compress(FilledTensor filled, int[] sizes, Guess earlier) {
        double weakest = IntStream.range(0, shape.order())
                .filter(mode -> sizes[mode] < shape.size(mode))
                .mapToObj(mode ->
                        Products.gram(Tensors.unfold(earlier.model.core(), mode).transpose()))
                .flatMapToDouble(
                        gram -> Arrays.stream(Factorizations.eigen(gram).values()))
                .min()
                .orElse(0);
        return weakest > earlier.squaredError * operator.squaredNorm()
                ? compressor.recompress(contexts.apply(filled), sizes, earlier.model)
                : compressor.compress(contexts.apply(filled), sizes);
    }

    /** By least squares on the observed cells. From zeros in the gaps it would come out too small, by a pattern that stays. */
    private TuckerModel rankOne() {
        CpObjective objective = new CpObjective(operator, parallel);
        SplittableRandom random = new SplittableRandom(0);
        Matrix[] factors = new Matrix[shape.order()];
        Arrays.setAll(
                factors,
                mode -> Matrix.wrap(
                        shape.size(mode),
                        1,
                        random.doubles(shape.size(mode), -0.5, 1).toArray()));
        for (int step = 0; step < RANK_ONE_SWEEPS * factors.length; step++) {
            objective.normalEquations(step % factors.length, factors).solve(factors[step % factors.length], parallel);
        }
        CpModel unit = CpModel.of(factors).normalized();
        int[] ones = new int[shape.order()];
        Arrays.fill(ones, 1);
        return TuckerModel.of(
                DenseTensor.wrap(Shape.of(ones), unit.weights()), unit.factors().toArray(Matrix[]::new));
    }

    private double squaredError(FilledTensor gaps, TuckerModel tucker) {
        return gaps.filledFrom(tucker).squaredResidual() / operator.squaredNorm();
    }

    private double squaredChange(TuckerModel before, TuckerModel after) {
        DenseTensor moved = before.core();
        for (int mode = 0; mode < shape.order(); mode++) {
            moved = Products.project(
                    moved, mode, Products.transposeMultiply(before.factor(mode), after.factor(mode)), parallel);
        }
        double size = Tensors.inner(after.core(), after.core());
        return (size + Tensors.inner(before.core(), before.core()) - 2 * Tensors.inner(moved, after.core())) / size;
    }

    /** The model with one basis for the modes that must share it. */
    private TuckerModel tied(TuckerModel tucker, Tensor tensor) {
        if (IntStream.range(0, shape.order()).allMatch(mode -> model.sharesBasisWith(mode) == mode)) {
            return tucker;
        }
        Matrix[] bases = new Matrix[shape.order()];
        Arrays.setAll(bases, mode -> tucker.factor(model.sharesBasisWith(mode)));
        DenseTensor core = tensor instanceof FilledTensor filled
                ? filled.project(0, bases[0])
                : Products.project(tensor.toDense(), 0, bases[0], parallel);
        for (int mode = 1; mode < bases.length; mode++) {
            core = Products.project(core, mode, bases[mode], parallel);
        }
        return TuckerModel.of(core, bases);
    }

    /** The findings go along, since a family may have left in them what it found in the data. */
    private Core core(Dataset values, TuckerModel tucker, double lost, double guessed) {
        Map<Integer, Matrix> bases = new TreeMap<>();
        IntStream.range(0, shape.order()).forEach(mode -> bases.put(mode, tucker.factor(mode)));
        return new Core(values.withFindings(data.findings()), new Bases(bases), lost(lost), guessed);
    }

    private static double lost(double share) {
        return Math.max(0, Math.min(Math.nextDown(1.0), share));
    }

    private static double medianWeight(Observations observed) {
        long cells = observed.shape().cells();
        double[] sample = new SplittableRandom(0)
                .longs(SAMPLED_WEIGHTS, 0, cells)
                .mapToDouble(observed::weight)
                .filter(weight -> weight > 0)
                .sorted()
                .toArray();
        return sample.length == 0 ? 0 : sample[sample.length / 2];
    }
}
