package dev.polyad.core.internal.compression;

import dev.polyad.core.internal.backend.Bases;
import dev.polyad.core.internal.backend.WeightedOperator;
import dev.polyad.core.internal.dense.DenseOperator;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.dense.WorkSpace;
import dev.polyad.core.internal.weights.SharedPatterns;
import dev.polyad.data.Dataset;
import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.TuckerModel;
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

    /** On fewer cells than this, a search is cheap enough without filling the gaps to compress. */
    private static final long FEWEST_CELLS_TO_FILL = 1 << 17;

    private static final double MOST_FILLED_SHARE = 0.5;

    /** If compression loses less than this share, single precision is too coarse to resolve the weakest components. */
    private static final double LEAST_LOST_SHARE_FOR_FLOATS = 1e-6;

    /** Single precision goes by mode products alone, which pays if all but one shrink the tensor this many times. */
    private static final int LEAST_SHRINKAGE_FOR_FLOATS = 8;

    /** With at most this share missing, zeros may be a good enough fill, and are tried first. */
    private static final double MOST_SHARE_TO_FILL_WITH_ZEROS = 1e-5;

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
     * Prepares to compress a context's dense data: those of the local backend, or those without weights of one that has {@link TuckerProducts}.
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
        if (!context.isLocal()) {
            return onBackend(all);
        }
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
            if (guessed <= MOST_FILLED_SHARE && (others <= kept || observed.weights() != null)) {
                return Optional.of(alongOneMode(observed, shared.get().mode(), pattern, guessed));
            }
        }
        double missing = (double) observed.gapCount() / shape.cells();
        if (!isWorthFilling(all, missing)) {
            return Optional.empty();
        }
        FilledTensor gaps = FilledTensor.of(context).blendedBelow(medianWeight(observed));
        return Optional.of(ofFilled(
                new Gaps.Local(gaps),
                gaps,
                all,
                observed.weights() == null ? missing : MOST_FILLED_SHARE,
                weighted.sharedPatterns().isEmpty()));
    }

    private boolean isWorthFilling(int[] modes, double missing) {
        return pays(modes, SPARE_DIMENSIONS) && shape.cells() >= FEWEST_CELLS_TO_FILL && missing <= MOST_FILLED_SHARE;
    }

    /** Compresses on the backend's workers. The pattern of the gaps is unknown here, and only the partly compressed tensor is fetched. */
    private Optional<Core> onBackend(int[] all) {
        if (!compressor.needsOnlyModeProducts()
                || !pays(all, SPARE_DIMENSIONS)
                || !WorkSpace.holds((double) largestPartial(all))) {
            return Optional.empty();
        }
        if (operator.weights().isEmpty()) {
            return Optional.of(ofComplete(ProjectedTensor.of(operator), all));
        }
        double missing = 1 - operator.weights().get().squaredNorm() / shape.cells();
        return isWorthFilling(all, missing)
                ? Optional.of(ofFilled(
                        new Gaps.Remote(operator, (TuckerProducts) operator),
                        ProjectedTensor.of(operator),
                        all,
                        missing,
                        false))
                : Optional.empty();
    }

    /** The most cells that a core has before its last mode is cut. */
    private long largestPartial(int[] modes) {
        Shape core = Shape.of(sizes(modes, SPARE_DIMENSIONS));
        return Arrays.stream(modes)
                .mapToLong(mode -> core.with(mode, shape.size(mode)).cells())
                .max()
                .orElseThrow();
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
        return DenseOperator.inSinglePrecision(operator)
                .filter(single -> compressor.needsOnlyModeProducts()
                        && largestPartial(modes) <= shape.cells() / LEAST_SHRINKAGE_FOR_FLOATS)
                .map(single -> ofComplete(ProjectedTensor.of(single), modes))
                .filter(core -> core.lost() >= LEAST_LOST_SHARE_FOR_FLOATS)
                .orElseGet(() -> ofComplete(data.tensor(), modes));
    }

    private Core ofComplete(Tensor tensor, int[] modes) {
        TuckerModel tucker = tied(compressor.compress(contexts.apply(tensor), sizes(modes, SPARE_DIMENSIONS)), tensor);
        double kept = Tensors.inner(tucker.core(), tucker.core()) / operator.squaredNorm();
        return core(Dataset.of(tucker.core()), tucker, 1 - kept, 0);
    }

    private Core ofFilled(Gaps gaps, Tensor withZeros, int[] modes, double guessed, boolean scattered) {
        int[] sizes = sizes(modes, SPARE_DIMENSIONS);
        if (guessed <= MOST_SHARE_TO_FILL_WITH_ZEROS) {
            Core core = ofComplete(withZeros, modes);
            if (guessed <= Filling.FILL_ERROR_SHARE * core.lost()) {
                return new Core(core.data(), core.bases(), core.lost(), guessed);
            }
        }
        Filling filling = new Filling(gaps, context, compressor, contexts);
        Filling.Guess guess = filling.guess(sizes(modes, 0), guessed, scattered);
        Tensor filled = gaps.filledFrom(guess.model());
        TuckerModel tucker = tied(filling.compress(filled, sizes, guess), filled);
        return core(Dataset.of(tucker.core()), tucker, filling.squaredError(tucker), guessed);
    }

    /** Any basis keeps the error exact: under weights that do not change along its mode, it splits the residual in two. */
    private Core alongOneMode(Observations observed, int mode, DenseTensor pattern, double guessed) {
        int[] modes = {mode};
        FilledTensor gaps = FilledTensor.of(context);
        Filling filling = new Filling(new Gaps.Local(gaps), context, compressor, contexts);
        FilledTensor filled = guessed == 0
                ? gaps
                : gaps.filledFrom(filling.guess(sizes(modes, 0), guessed, true).model());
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
                : filling.squaredError(alongMode(values, mode, basis));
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

    /** The model with one basis for the modes that must share it. */
    private TuckerModel tied(TuckerModel tucker, Tensor tensor) {
        if (IntStream.range(0, shape.order()).allMatch(mode -> model.sharesBasisWith(mode) == mode)) {
            return tucker;
        }
        Matrix[] bases = new Matrix[shape.order()];
        Arrays.setAll(bases, mode -> tucker.factor(model.sharesBasisWith(mode)));
        if (!(tensor instanceof FilledTensor filled)) {
            return TuckerModel.of(contexts.apply(tensor).operator().project(bases), bases);
        }
        DenseTensor core = filled.project(0, bases[0]);
        for (int mode = 1; mode < bases.length; mode++) {
            core = Products.project(core, mode, bases[mode], parallel);
        }
        return TuckerModel.of(core, bases);
    }

    /** The core as a dataset. It keeps the findings, in which a family may have recorded what it detected in the data. */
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
