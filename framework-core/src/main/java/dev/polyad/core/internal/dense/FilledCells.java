package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Observations with a guess in their gaps, for products along one mode: a tile's runs must lie along the later modes,
 * or along this one if it is the last.
 */
public final class FilledCells implements Cells {
    private static final int ROW_TILE = 30;
    private static final int COLUMN_TILE = 1024;

    private final Observations observed;
    private final Cells values;
    private final double fullWeight;
    private final Kernel kernel;
    private final int mode;
    private final int size;
    private final long inner;
    private final int rank;
    private final Panel factor;
    private final Panel coefficients;
    private final Scratch scratch = new Scratch();

    /**
     * The guess is the sum of some CP and Tucker models.
     *
     * @param fullWeight a cell of less weight lies between the guess and its value, in proportion
     */
    public FilledCells(
            Observations observed, double fullWeight, int mode, List<Model> terms, Kernel kernel, Parallel parallel) {
        ModeForm form = ModeForm.of(observed.shape(), terms, mode, parallel);
        Matrix factor = form.factor();
        this.observed = observed;
        this.fullWeight = observed.weights() == null ? 0 : fullWeight;
        this.kernel = kernel;
        this.mode = mode;
        values = Cells.of(observed.values());
        size = factor.rows();
        rank = factor.columns();
        inner = observed.shape().cells(mode + 1, observed.shape().order());
        this.factor = Panel.of(inner == 1 ? factor.transpose() : factor);
        this.coefficients = Panel.rows(form.coefficients(), 0, inner == 1 ? rank : (int) inner);
    }

    /** The mode that products must be along. */
    public int mode() {
        return mode;
    }

    @Override
    public Shape shape() {
        return observed.shape();
    }

    @Override
    public @Nullable Panel inPlace(long first, int height, long stride, int width) {
        return fullWeight > 0 || observed.gaps().mayTouch(first, height, stride, width)
                ? null
                : values.inPlace(first, height, stride, width);
    }

    @Override
    public void copy(long first, int height, long stride, int width, Panel target) {
        if (rank == 0 && fullWeight == 0) {
            values.copy(first, height, stride, width, target);
            observed.gaps().clear(first, height, stride, width, target);
            return;
        }
        double[] work = scratch.take(height * width);
        Panel guess = guess(first, height, stride, width, work);
        DenseTensor weights = fullWeight > 0 ? observed.weights() : null;
        double[] tile = target.data();
        for (int i = 0; i < height; i++) {
            long position = first + i * stride;
            int at = target.offset() + i * target.rowStride();
            int from = guess.offset() + i * width;
            observed.values().read(position, tile, at, width);
            for (int j = 0; weights != null && j < width; j++) {
                double pull = weights.getFlat(position + j) / fullWeight;
                tile[at + j] += pull < 1 ? (1 - pull) * (work[from + j] - tile[at + j]) : 0;
            }
            observed.gaps().copyMembers(position, width, work, from, tile, at);
        }
        scratch.give(work);
    }

    private Panel guess(long first, int height, long stride, int width, double[] work) {
        Arrays.fill(work, Scratch.ALIGNED_OFFSET, Scratch.ALIGNED_OFFSET + height * width, 0);
        Panel guess = Panel.rows(work, Scratch.ALIGNED_OFFSET, width);
        if (inner == 1) {
            Panel rows = coefficients.from((int) (first / size), 0).everyNthRow((int) (stride / size));
            kernel.multiply(height, width, rank, rows, factor.from(0, (int) (first % size)), guess);
        } else {
            long row = first / inner;
            Panel rows = factor.from((int) (row % size), 0).everyNthRow((int) (stride / inner));
            kernel.multiply(
                    height,
                    width,
                    rank,
                    rows,
                    coefficients.from((int) (row / size) * rank, (int) (first % inner)),
                    guess);
        }
        return guess;
    }

    /** The sum of w·(x − m)² for a sum of models. Where a Tucker model's coefficients would crowd the heap, it goes slab by slab. */
    public static double squaredResidual(Observations observed, List<Model> terms, Kernel kernel, Parallel parallel) {
        Shape shape = observed.shape();
        int rows = shape.size(0);
        if (WorkSpace.holds(ModeForm.leanestSize(shape, terms))
                || rows == 1
                || terms.size() != 1
                || !(terms.get(0) instanceof TuckerModel tucker)) {
            return new FilledCells(observed, 0, ModeForm.leanestMode(shape, terms), terms, kernel, parallel)
                    .squaredResidual(parallel);
        }
        Split slabs = Split.bySize(rows, (int) Math.max(1, WorkSpace.SLAB_VALUES / (shape.cells() / rows)), 1);
        double sum = 0;
        for (int slab = 0; slab < slabs.parts(); slab++) {
            int from = (int) slabs.start(slab);
            int to = (int) slabs.end(slab);
            sum += squaredResidual(
                    observed.slices(from, to, parallel),
                    List.of(tucker.withFactor(0, tucker.factor(0).rowRange(from, to))),
                    kernel,
                    parallel);
        }
        return sum;
    }

    private double squaredResidual(Parallel parallel) {
        long cells = shape().cells();
        long columns = inner == 1 ? size : inner;
        long rows = inner == 1 ? cells / size : size;
        long down = (rows + ROW_TILE - 1) / ROW_TILE;
        long across = (columns + COLUMN_TILE - 1) / COLUMN_TILE;
        int threads = Split.threads(parallel, (double) cells * kernel.padded(rank + 1));
        Split tiles = new Split(cells / (rows * columns) * down * across, threads == 1 ? 1 : 4 * threads, 1);
        double[] sums = new double[tiles.parts()];
        parallel.forEach(sums.length, part -> {
            for (long tile = tiles.start(part); tile < tiles.end(part); tile++) {
                long row = tile % down * ROW_TILE;
                long column = tile / down % across * COLUMN_TILE;
                sums[part] += squaredResidual(
                        (tile / (down * across) * rows + row) * columns + column,
                        (int) Math.min(ROW_TILE, rows - row),
                        columns,
                        (int) Math.min(COLUMN_TILE, columns - column));
            }
        });
        return Arrays.stream(sums).sum();
    }

    private double squaredResidual(long first, int height, long stride, int width) {
        double[] work = scratch.take(height * width);
        Panel guess = guess(first, height, stride, width, work);
        double[] row = new double[width];
        double[] w = new double[width];
        DenseTensor weights = observed.weights();
        double sum = 0;
        for (int i = 0; i < height; i++) {
            long position = first + i * stride;
            observed.values().read(position, row, 0, width);
            for (int j = 0, from = guess.offset() + i * width; j < width; j++) {
                row[j] -= work[from + j];
            }
            observed.gaps().clear(position, 1, width, width, Panel.rows(row, 0, width));
            if (weights != null) {
                weights.read(position, w, 0, width);
            }
            sum += weights == null ? Sums.squares(row, 0, width) : Sums.weightedSquares(row, 0, w, 0, width);
        }
        scratch.give(work);
        return sum;
    }
}
