package dev.polyad.core.internal.loss;

import dev.polyad.InvalidInputException;
import dev.polyad.core.internal.dense.Split;
import dev.polyad.core.internal.dense.Sums;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.weights.WeightOperator;
import dev.polyad.data.Dataset;
import dev.polyad.numerics.CpLoss;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sums a loss over the observed cells of some data, slice by slice. No sum depends on the threads. */
public final class LossSums {
    private static final int TASKS_PER_THREAD = 8;

    /** What a cell's logarithm and its steps outside the kernel cost, in the multiply-adds of a dense product. */
    private static final double WORK_PER_CELL = 300;

    private static final double WORK_PER_CELL_AND_TERM = 40;
    private static final double WORK_PER_ROW_AND_TERM = 2000;

    private final Shape shape;
    private final SliceCells cells;
    private double totalWeight;
    private double totalValue;
    private double totalLeast;
    private long nonzeros;

    /** Checks every observed value against the loss. */
    public LossSums(Dataset data, Configured<Loss> loss) {
        shape = data.shape();
        cells = SliceCells.of(data, loss.plugin());
        Loss.Cellwise cellwise = loss.plugin().cellwise(loss.parameters());
        Matrix[] ones = WeightOperator.columnsOfOnes(shape);
        Chunk chunk = new Chunk(1, longestSlice(0));
        for (int slice = 0; slice < shape.size(0); slice++) {
            for (long first = 0; first < cells.places(0, slice); first += chunk.capacity) {
                cells.load(0, slice, first, ones, chunk);
                for (int cell = 0; cell < chunk.count; cell++) {
                    double value = chunk.data[cell];
                    Optional<String> needed = cellwise.refusal(value);
                    if (needed.isPresent()) {
                        throw new InvalidInputException(
                                "the loss '" + loss.plugin().id() + "' needs " + needed.get() + ", but slice " + slice
                                        + " of mode 0 holds " + value
                                        + (data.adjustments().isEmpty() ? "" : " after centring or scaling"));
                    }
                    totalWeight += chunk.weights[cell];
                    totalValue += chunk.weights[cell] * value;
                    totalLeast += chunk.weights[cell] * cellwise.least(value);
                    nonzeros += value == 0 ? 0 : 1;
                }
            }
        }
        totalWeight = cells.omitsZeros()
                ? Arrays.stream(shape.sizes()).asDoubleStream().reduce(1, (a, b) -> a * b)
                : totalWeight;
    }

    /** The sum of the observed cells' weights. */
    public double totalWeight() {
        return totalWeight;
    }

    /** The weighted mean of the observed values. */
    public double meanValue() {
        return totalValue / totalWeight;
    }

    /** The constant part of the loss: its least possible value, which the excesses leave out. */
    public double totalLeast() {
        return totalLeast;
    }

    /** The observed cells that are not zero. */
    public long nonzeros() {
        return nonzeros;
    }

    /** The work of a step in one mode. */
    public double work(int rank) {
        return WORK_PER_ROW_AND_TERM
                        * rank
                        * Arrays.stream(shape.sizes()).average().orElseThrow()
                + cells.count() * (2 * WORK_PER_CELL + rank * (WORK_PER_CELL_AND_TERM * shape.order() + rank));
    }

    /** The weighted means of the excess and of the squared slope, after any step on each row of a mode's factor. */
    public double[] means(
            int mode, Matrix[] factors, Loss.Cellwise loss, CpLoss.@Nullable Step step, Parallel parallel) {
        int rank = factors[0].columns();
        int rows = shape.size(mode);
        double[] termTotals = Sums.ofTerms(factors, mode);
        long longest = longestSlice(mode);
        double[] excesses = new double[rows];
        double[] squaredSlopes = new double[rows];
        int threads = Split.threads(parallel, work(rank));
        Split tasks = new Split(rows, Math.min(rows, threads == 1 ? 1 : TASKS_PER_THREAD * threads), 1);
        Kernels.best().expect(work(rank));
        parallel.forEach(tasks.parts(), task -> {
            SliceLoss slice = new SliceLoss(cells, loss, factors, mode, termTotals, longest);
            RowStep steps = step == null ? null : new RowStep(slice, step, rank);
            double[] row = new double[rank];
            for (int i = (int) tasks.start(task); i < tasks.end(task); i++) {
                System.arraycopy(factors[mode].data(), i * rank, row, 0, rank);
                slice.moveTo(i);
                excesses[i] = steps == null ? slice.value(row) : steps.improve(row);
                squaredSlopes[i] = slice.squaredSlopes;
                System.arraycopy(row, 0, factors[mode].data(), i * rank, steps == null ? 0 : rank);
            }
        });
        return new double[] {
            Math.max(0, Arrays.stream(excesses).sum()) / totalWeight,
            Arrays.stream(squaredSlopes).sum() / totalWeight
        };
    }

    private long longestSlice(int mode) {
        return IntStream.range(0, shape.size(mode))
                .mapToLong(slice -> cells.places(mode, slice))
                .max()
                .orElseThrow();
    }
}
