package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Makes Tucker models without negative entries, and changes their form without changing a sign. */
public final class NonnegativeModels {
    private NonnegativeModels() {}

    /** Whether no entry of these factors is negative. */
    public static boolean areNonnegative(List<Matrix> factors) {
        return factors.stream()
                .flatMapToDouble(factor -> Arrays.stream(factor.data()))
                .allMatch(value -> value >= 0);
    }

    /** Whether no entry of the factors or the core is negative. */
    public static boolean isNonnegative(TuckerModel model) {
        return areNonnegative(model.factors()) && areNonnegative(List.of(Cores.flat(model.core())));
    }

    /** With the columns' lengths moved into the core. A column of zeros becomes a constant that the core does not use. */
    public static TuckerModel withUnitColumns(TuckerModel model) {
        DenseTensor core = model.core();
        Matrix[] factors = new Matrix[model.factors().size()];
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = model.factor(mode).copy();
            double[] lengths = factor.columnNorms();
            Matrix diagonal = Matrix.zeros(lengths.length, lengths.length);
            for (int r = 0; r < lengths.length; r++) {
                if (lengths[r] >= Double.MIN_NORMAL) {
                    diagonal.set(r, r, lengths[r]);
                } else {
                    double[] ones = new double[factor.rows()];
                    Arrays.fill(ones, 1);
                    factor.setColumn(r, ones);
                    lengths[r] = Math.sqrt(ones.length);
                }
            }
            factor.scaleColumns(Arrays.stream(lengths).map(length -> 1 / length).toArray());
            factors[mode] = factor;
            core = Cores.project(core, mode, diagonal);
        }
        return TuckerModel.of(core, factors);
    }

    /** The sum of the {@link TuckerModels#shares} of each component of a mode. */
    public static double[] shares(TuckerModel model, int mode) {
        Matrix slices = Tensors.unfold(TuckerModels.shares(model), mode);
        return IntStream.range(0, slices.rows())
                .mapToDouble(r -> Arrays.stream(slices.row(r)).sum())
                .toArray();
    }

    /** With unit columns, in the order of falling shares in each mode. */
    public static TuckerModel canonical(TuckerModel model) {
        TuckerModel unit = withUnitColumns(model);
        DenseTensor core = unit.core();
        Matrix[] factors = new Matrix[unit.factors().size()];
        for (int mode = 0; mode < factors.length; mode++) {
            double[] shares = shares(unit, mode);
            int[] order = IntStream.range(0, shares.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(r -> -shares[r]))
                    .mapToInt(r -> r)
                    .toArray();
            core = Tensors.select(core, mode, order);
            factors[mode] = unit.factor(mode).selectColumns(order);
        }
        return TuckerModel.of(core, factors);
    }

    /** Entries between 0 and 1, most of them small, so that the columns are far from parallel. */
    public static Matrix randomFactor(int rows, int columns, SplittableRandom random) {
        return Matrix.wrap(
                rows,
                columns,
                random.doubles((long) rows * columns).map(u -> u * u * u).toArray());
    }

    /** The same tensor at ranks that are no lower, with such further columns, which its core does not use. */
    public static TuckerModel grown(TuckerModel model, int[] ranks, SplittableRandom random) {
        return TuckerModels.grown(
                model, ranks, mode -> randomFactor(model.shape().size(mode), ranks[mode], random));
    }

    /** A model with such entries throughout. */
    public static TuckerModel random(Shape shape, int[] ranks, SplittableRandom random) {
        Matrix[] factors = new Matrix[ranks.length];
        Arrays.setAll(factors, mode -> randomFactor(shape.size(mode), ranks[mode], random));
        Shape core = Shape.of(ranks);
        return withUnitColumns(TuckerModel.of(
                DenseTensor.wrap(
                        core,
                        randomFactor(1, Math.toIntExact(core.cells()), random).data()),
                factors));
    }
}
