package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.CellSet;
import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.DenseOperator;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * W as an operator. It is taken apart in whichever way makes its products cheapest: ones less a list of gaps, a list of
 * the observed cells, a few patterns shared along a mode less a list of exceptions, or not at all.
 */
public final class WeightOperator extends DenseOperator implements CurvedWeights {
    /** The ways are compared for the pairs of columns of about rank 8. */
    static final int TYPICAL_COLUMNS = 36;

    /** A difference of sums below this share of them has lost too many digits. */
    private static final double CANCELLATION_LIMIT = 1e-4;

    private final DenseTerm whole;
    private final List<WeightTerm> terms;

    /** Whether the last term takes gaps away from the others. */
    private final boolean subtracts;

    private final @Nullable SharedPatterns shared;
    private final DoubleSupplier squaredNorm;
    private @Nullable Observations observations;
    private final Map<Integer, Matrix> sliceSums = new HashMap<>();

    private WeightOperator(
            Cells cells,
            DoubleSupplier squaredNorm,
            List<WeightTerm> terms,
            boolean subtracts,
            @Nullable SharedPatterns shared,
            Kernel kernel,
            Parallel parallel) {
        super(cells, Double.NaN, kernel, parallel);
        this.squaredNorm = squaredNorm;
        this.whole = new DenseTerm(cells, kernel, parallel);
        this.terms = terms.isEmpty() ? List.of(whole) : terms;
        this.subtracts = subtracts;
        this.shared = shared;
    }

    /** The weights of some observations. */
    public static WeightOperator of(Observations data, Kernel kernel, Parallel parallel) {
        Shape shape = data.shape();
        boolean mask = data.weights() == null;
        double byGaps = mask ? ListedCells.work(shape, data.gapCount(), TYPICAL_COLUMNS) : Double.POSITIVE_INFINITY;
        double byObserved = ListedCells.work(shape, shape.cells() - data.gapCount(), TYPICAL_COLUMNS);
        double least = Math.min(DenseTerm.work(shape.cells(), TYPICAL_COLUMNS), Math.min(byGaps, byObserved));
        SharedPatterns shared = null;
        for (int mode : longestFirst(shape)) {
            shared = SharedPatterns.along(mode, data, shared == null ? least : shared.work(shape))
                    .orElse(shared);
        }
        List<WeightTerm> terms = new ArrayList<>();
        boolean subtracts =
                shared == null ? least == byGaps : shared.exceptions().count() > 0;
        if (shared != null) {
            SharedPatterns found = shared;
            found.patterns().forEach(pattern -> terms.add(new PatternTerm(shape, pattern, kernel, parallel)));
            if (subtracts) {
                terms.add(
                        mask
                                ? new ListedCells(shape, found.exceptions(), -1, kernel, parallel)
                                : new ListedCells(
                                        shape,
                                        found.exceptions(),
                                        at -> -found.weightOfException(shape, at),
                                        kernel,
                                        parallel));
            }
        } else if (subtracts) {
            terms.add(new OnesTerm(shape, kernel));
            terms.add(new ListedCells(shape, data.gaps(), -1, kernel, parallel));
        } else if (least == byObserved) {
            CellSet observed = data.gaps().complement();
            terms.add(
                    mask
                            ? new ListedCells(shape, observed, 1, kernel, parallel)
                            : new ListedCells(shape, observed, data::weight, kernel, parallel));
        }
        WeightOperator operator = new WeightOperator(
                data.cellWeights(), data::squaredWeights, terms, subtracts, shared, kernel, parallel);
        operator.observations = data;
        return operator;
    }

    /** Weights that are the same in each of so many slices. */
    public static WeightOperator repeating(DenseTensor weights, int mode, int size, Kernel kernel, Parallel parallel) {
        Shape shape = weights.shape().with(mode, size);
        SlicePattern pattern = new SlicePattern(mode, IntStream.range(0, size).toArray(), weights);
        return new WeightOperator(
                new RepeatedCells(shape, pattern),
                () -> size * Tensors.inner(weights, weights),
                List.of(new PatternTerm(shape, pattern, kernel, parallel)),
                false,
                new SharedPatterns(List.of(pattern), new CellSet(0)),
                kernel,
                parallel);
    }

    private static List<Integer> longestFirst(Shape shape) {
        return IntStream.range(0, shape.order())
                .boxed()
                .sorted(Comparator.comparingInt(mode -> -shape.size(mode)))
                .toList();
    }

    /** The patterns that slices share, if the weights were taken apart that way. */
    public Optional<SharedPatterns> sharedPatterns() {
        return Optional.ofNullable(shared);
    }

    /** A mode whose slices are known to have the same weights, so that one Gram matrix serves them all. */
    public OptionalInt sameAlong() {
        return shared != null && terms.size() == 1 ? OptionalInt.of(shared.mode()) : OptionalInt.empty();
    }

    /** Adds the MTTKRP of one slice of the mode {@link #sameAlong}, whose factor or result has a single row. */
    public void addMttkrpOfOneSlice(int mode, Matrix[] factors, Matrix result) {
        ((PatternTerm) terms.get(0)).oneSlice().addMttkrp(mode, factors, result);
    }

    /** The data whose weights these are, unless they were compressed. */
    public Optional<Observations> observations() {
        return Optional.ofNullable(observations);
    }

    @Override
    public double squaredNorm() {
        return squaredNorm.getAsDouble();
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        Arrays.fill(result.data(), 0);
        terms.subList(0, terms.size() - 1).forEach(term -> term.addMttkrp(mode, factors, result));
        Matrix withGaps = subtracts ? result.copy() : result;
        terms.get(terms.size() - 1).addMttkrp(mode, factors, result);
        if (subtracts && !isAccurate(mode, factors, withGaps, result)) {
            Arrays.fill(result.data(), 0);
            whole.addMttkrp(mode, factors, result);
        }
    }

    /**
     * Whether subtracting the gaps left enough digits; it does not for a component that lies almost wholly in them. Only columns
     * without a negative entry are tested, which include the diagonals of Gram matrices. A wholly missing slice is set to exact
     * zeros.
     */
    private boolean isAccurate(int mode, Matrix[] factors, Matrix withGaps, Matrix result) {
        int columns = result.columns();
        double[] values = result.data();
        for (int at = 0; at < values.length; at++) {
            if (Math.abs(values[at]) < CANCELLATION_LIMIT * Math.abs(withGaps.data()[at])) {
                int row = at / columns;
                if (isEmpty(mode, row)) {
                    Arrays.fill(values, row * columns, (row + 1) * columns, 0);
                } else if (isNonnegative(factors, mode, at % columns)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isNonnegative(Matrix[] factors, int skipped, int column) {
        return IntStream.range(0, factors.length)
                .allMatch(mode -> mode == skipped
                        || Arrays.stream(factors[mode].column(column)).allMatch(x -> x >= 0));
    }

    /** The factors whose MTTKRP with W is the sum of each slice. */
    public static Matrix[] columnsOfOnes(Shape shape) {
        Matrix[] ones = new Matrix[shape.order()];
        Arrays.setAll(ones, mode -> Matrix.zeros(shape.size(mode), 1));
        Arrays.stream(ones).forEach(column -> Arrays.fill(column.data(), 1));
        return ones;
    }

    private boolean isEmpty(int mode, int slice) {
        Matrix sums = sliceSums.computeIfAbsent(mode, unused -> {
            Matrix result = Matrix.zeros(shape().size(mode), 1);
            whole.addMttkrp(mode, columnsOfOnes(shape()), result);
            return result;
        });
        return sums.get(slice, 0) == 0;
    }

    @Override
    public double work(int columns) {
        return terms.stream().mapToDouble(term -> term.work(columns)).sum();
    }

    @Override
    public Curvature curvature(Matrix[] factors) {
        List<Curvature> parts = termsOfCurvature(factors[0].columns()).stream()
                .map(term -> term.curvature(factors))
                .toList();
        return (direction, result) -> parts.forEach(part -> part.addProduct(direction, result));
    }

    @Override
    public double curvatureWork(int rank) {
        return curvatureWork(termsOfCurvature(rank), rank);
    }

    /** The terms were chosen for the MTTKRP. A pattern's share of the curvature grows with the square of the rank, and a dense pass does not. */
    private List<WeightTerm> termsOfCurvature(int rank) {
        return whole.curvatureWork(rank) < curvatureWork(terms, rank) ? List.of(whole) : terms;
    }

    private static double curvatureWork(List<WeightTerm> parts, int rank) {
        return parts.stream().mapToDouble(term -> term.curvatureWork(rank)).sum();
    }

    /** How W was taken apart. */
    @Override
    public String toString() {
        String first = shared != null
                ? shared.patterns().size() + " patterns"
                : subtracts ? "ones" : terms.contains(whole) ? "dense" : "list";
        return first + (subtracts ? " less gaps" : "");
    }

    private record RepeatedCells(Shape shape, SlicePattern pattern) implements Cells {
        @Override
        public void copy(long first, int height, long stride, int width, Panel target) {
            long inner = shape.cells(pattern.mode() + 1, shape.order());
            for (int i = 0; i < height; i++) {
                for (int j = 0; j < width; j++) {
                    long at = first + i * stride + j;
                    target.data()[target.offset() + i * target.rowStride() + j] =
                            pattern.weights().getFlat(at / (inner * shape.size(pattern.mode())) * inner + at % inner);
                }
            }
        }
    }
}
