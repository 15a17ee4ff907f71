package dev.polyad.hooi.internal.model;

import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Shrinks a model with orthonormal factors by dropping last slices of its core, the least loss per stored number first. */
public final class CoreTrimmer {
    private final TuckerModel model;
    private final Shape shape;
    private final int[] ranks;

    /** For each mode, the sum of squares of each slice within the ranks that are left. */
    private final double[][] sliceSquares;

    private CoreTrimmer(TuckerModel model) {
        this.model = model;
        this.shape = model.core().shape();
        this.ranks = shape.sizes();
        this.sliceSquares = Arrays.stream(ranks).mapToObj(double[]::new).toArray(double[][]::new);
        visit(0, 0, new int[ranks.length], new int[ranks.length], 1);
    }

    /** The model cut so that the dropped part's sum of squares stays within the allowance. */
    public static TuckerModel trim(TuckerModel model, double allowance) {
        CoreTrimmer trimmer = new CoreTrimmer(model);
        double left = allowance;
        for (int mode = trimmer.cheapest(left); mode >= 0; mode = trimmer.cheapest(left)) {
            int[] corner = new int[trimmer.ranks.length];
            corner[mode] = trimmer.ranks[mode] - 1;
            left -= trimmer.visit(0, 0, corner, corner.clone(), -1);
            trimmer.ranks[mode]--;
        }
        return trimmer.cut();
    }

    private int cheapest(double allowance) {
        int best = -1;
        double bestPrice = Double.POSITIVE_INFINITY;
        for (int mode = 0; mode < ranks.length; mode++) {
            double loss = sliceSquares[mode][ranks[mode] - 1];
            double saved = (double) model.factor(mode).rows()
                    + Shape.of(ranks).with(mode, 1).cells();
            if (ranks[mode] > 1 && loss <= allowance && loss / saved < bestPrice) {
                best = mode;
                bestPrice = loss / saved;
            }
        }
        return best;
    }

    /** Adds or removes the squares of the cells from a corner up to the ranks, and returns their sum. */
    private double visit(int mode, long offset, int[] corner, int[] index, int sign) {
        double sum = 0;
        for (index[mode] = corner[mode]; index[mode] < ranks[mode]; index[mode]++) {
            long cell = offset * shape.size(mode) + index[mode];
            double squares = mode == ranks.length - 1
                    ? model.core().getFlat(cell) * model.core().getFlat(cell)
                    : visit(mode + 1, cell, corner, index, sign);
            sliceSquares[mode][index[mode]] += sign * squares;
            sum += squares;
        }
        return sum;
    }

    private TuckerModel cut() {
        DenseTensor core = model.core();
        Matrix[] factors = new Matrix[ranks.length];
        for (int mode = 0; mode < ranks.length; mode++) {
            int[] kept = IntStream.range(0, ranks[mode]).toArray();
            core = Tensors.select(core, mode, kept);
            factors[mode] = model.factor(mode).selectColumns(kept);
        }
        return TuckerModel.of(core, factors);
    }
}
