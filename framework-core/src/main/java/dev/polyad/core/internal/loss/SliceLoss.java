package dev.polyad.core.internal.loss;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Loss;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** The loss of one slice as a function of its row of the factor, with the other factors fixed. For one thread. */
final class SliceLoss {
    /** From this many cells on, the kernel repays its call. */
    private static final int FEWEST_FOR_KERNEL = 24;

    private final SliceCells cells;
    private final Loss.Cellwise loss;
    private final Matrix[] factors;
    private final int mode;
    private final int rank;
    private final Kernel kernel = Kernels.best();
    private final Chunk chunk;
    private final double[] model;
    private final double[] excesses;
    private final double[] slopes;
    private final double[] curvatures;

    /** Each cell's product times its curvature, and then its slope. */
    private final double[] weighted;

    /** The Hessian, and then the gradient as a last row. */
    private final double[] sums;

    private final double[] termTotals;
    private int slice;
    private boolean loaded;

    /** Of the last evaluation. */
    double squaredSlopes;

    /**
     * The loss of one slice after another.
     *
     * @param termTotals for each term, the sum of the other factors' product over a whole slice
     */
    SliceLoss(
            SliceCells cells, Loss.Cellwise loss, Matrix[] factors, int mode, double[] termTotals, long longestSlice) {
        this.cells = cells;
        this.loss = loss;
        this.factors = factors;
        this.mode = mode;
        this.termTotals = termTotals;
        rank = factors[0].columns();
        chunk = new Chunk(rank, longestSlice);
        model = new double[chunk.capacity];
        excesses = new double[chunk.capacity];
        slopes = new double[chunk.capacity];
        curvatures = new double[chunk.capacity];
        weighted = new double[chunk.capacity * (rank + 1)];
        sums = new double[(rank + 1) * rank];
    }

    void moveTo(int other) {
        slice = other;
        loaded = false;
    }

    /** The sum of the weighted excesses. */
    double value(double[] row) {
        return evaluate(row, () -> {});
    }

    /** As {@link #value}, also writing the gradient and the row-major Hessian. */
    double derivatives(double[] row, double[] gradient, double[] hessian) {
        Arrays.fill(sums, 0);
        double value = evaluate(row, this::addDerivatives);
        System.arraycopy(sums, 0, hessian, 0, rank * rank);
        for (int r = 0; r < rank; r++) {
            gradient[r] = sums[rank * rank + r] + (cells.omitsZeros() ? termTotals[r] : 0);
        }
        return value;
    }

    /** As {@link #derivatives}, with only the Hessian's product with the row, which costs far less. */
    double firstOrder(double[] row, double[] gradient, double[] hessianTimesRow) {
        Arrays.setAll(gradient, r -> cells.omitsZeros() ? termTotals[r] : 0);
        Arrays.fill(hessianTimesRow, 0);
        return evaluate(row, () -> {
            double[] products = chunk.products;
            for (int cell = 0; cell < chunk.count; cell++) {
                double slope = slopes[cell];
                double curved = curvatures[cell] * model[cell];
                for (int r = 0, at = cell * rank; r < rank; r++) {
                    gradient[r] += slope * products[at + r];
                    hessianTimesRow[r] += curved * products[at + r];
                }
            }
        });
    }

    private double evaluate(double[] row, Runnable afterChunk) {
        long places = cells.places(mode, slice);
        double value = 0;
        squaredSlopes = 0;
        for (long first = 0; first < places; first += chunk.capacity) {
            if (!loaded) {
                cells.load(mode, slice, first, factors, chunk);
                loaded = places <= chunk.capacity;
            }
            predict(row);
            loss.evaluate(chunk.count, chunk.data, model, excesses, slopes, curvatures);
            value += sumOfChunk();
            afterChunk.run();
        }
        for (int r = 0; r < rank && cells.omitsZeros(); r++) {
            value += row[r] * termTotals[r];
        }
        return value;
    }

    private void predict(double[] row) {
        double[] products = chunk.products;
        for (int cell = 0; cell < chunk.count; cell++) {
            double sum = 0;
            for (int r = 0, at = cell * rank; r < rank; r++) {
                sum += row[r] * products[at + r];
            }
            model[cell] = sum;
        }
    }

    /** Where zeros are left out, every cell is first counted as one, so a listed cell adds only the difference. */
    private double sumOfChunk() {
        double asZero = cells.omitsZeros() ? 1 : 0;
        double sum = 0;
        double squares = 0;
        for (int cell = 0; cell < chunk.count; cell++) {
            double weight = chunk.weights[cell];
            sum += weight * (excesses[cell] - asZero * model[cell]);
            squares += weight * slopes[cell] * slopes[cell];
            slopes[cell] = weight * (slopes[cell] - asZero);
            curvatures[cell] *= weight;
        }
        squaredSlopes += squares;
        return sum;
    }

    private void addDerivatives() {
        double[] products = chunk.products;
        for (int cell = 0; cell < chunk.count; cell++) {
            for (int r = 0, from = cell * rank, to = from + cell; r < rank; r++) {
                weighted[to + r] = curvatures[cell] * products[from + r];
            }
            weighted[cell * (rank + 1) + rank] = slopes[cell];
        }
        (chunk.count < FEWEST_FOR_KERNEL ? Kernels.scalar() : kernel)
                .multiply(
                        rank + 1,
                        rank,
                        chunk.count,
                        Panel.rows(weighted, 0, rank + 1).transposed(),
                        Panel.rows(products, 0, rank),
                        Panel.rows(sums, 0, rank));
    }
}
