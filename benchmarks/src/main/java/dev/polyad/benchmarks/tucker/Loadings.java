package dev.polyad.benchmarks.tucker;

import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** Kinds of nonnegative factor. */
enum Loadings {
    UNIFORM,
    /** Half of the entries are 0. */
    SPARSE,
    HALF_NORMAL,
    /** Gaussian peaks at random places, which may nearly coincide. */
    PEAKS,
    LOG_NORMAL,
    /** A third of the entries are 1, and the others 0. */
    BINARY;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A model with such factors, and a uniform core in which a share of the cells is 0. */
    TuckerModel model(Shape shape, int[] ranks, double zeros, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Matrix[] factors = new Matrix[ranks.length];
        Arrays.setAll(factors, mode -> factor(shape.size(mode), ranks[mode], random));
        DenseTensor core =
                DenseTensor.zeros(Shape.of(ranks)).map(zero -> random.nextDouble() < zeros ? 0 : random.nextDouble());
        return TuckerModel.of(core, factors);
    }

    private Matrix factor(int rows, int columns, SplittableRandom random) {
        Matrix factor = Matrix.zeros(rows, columns);
        for (int column = 0; column < columns; column++) {
            double centre = rows * random.nextDouble(0.1, 0.9);
            double width = rows * random.nextDouble(0.05, 0.17);
            for (int row = 0; row < rows; row++) {
                factor.set(row, column, entry((row - centre) / width, random));
            }
        }
        return factor;
    }

    private double entry(double fromPeak, SplittableRandom random) {
        return switch (this) {
            case UNIFORM -> random.nextDouble();
            case SPARSE -> Math.max(0, random.nextDouble(-1, 1));
            case HALF_NORMAL -> Math.abs(random.nextGaussian());
            case PEAKS -> Math.exp(-fromPeak * fromPeak / 2);
            case LOG_NORMAL -> Math.exp(random.nextGaussian());
            case BINARY -> random.nextInt(3) == 0 ? 1 : 0;
        };
    }
}
