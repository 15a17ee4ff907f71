package dev.polyad.core.internal.backend;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Random;

/** Ways in which cells go missing or are weighted: at least one for each path of the local backend. */
enum GapKind {
    ONE_CELL,
    SCATTERED,
    HALF,
    NEARLY_ALL,
    SHARED,
    SHARED_MOSTLY_MISSING,
    THREE_PATTERNS,
    SHARED_WITH_EXCEPTIONS,
    EMPTY_SLICE,
    ZERO_WEIGHTS,
    WEIGHTS,
    FEW_WEIGHTED,
    SHARED_WEIGHTS,
    SHARED_WEIGHTS_WITH_GAPS;

    /** The weight of each cell, with any shared pattern along the given mode. */
    DenseTensor weights(Shape shape, int mode, Random random) {
        Shape slice = shape.with(mode, 1);
        DenseTensor[] draws = new DenseTensor[3];
        Arrays.setAll(draws, p -> DenseTensor.zeros(slice).map(zero -> random.nextDouble()));
        long lone = random.nextInt((int) shape.cells());
        DenseTensor weights = DenseTensor.zeros(shape);
        for (long cell = 0; cell < shape.cells(); cell++) {
            int[] index = shape.index(cell);
            int own = index[mode];
            index[mode] = 0;
            double shared = draws[this == THREE_PATTERNS ? own % 3 : 0].get(index);
            weights.setFlat(cell, this == ONE_CELL ? (cell == lone ? 0 : 1) : weight(own, shared, random.nextDouble()));
        }
        return weights;
    }

    private double weight(int slice, double shared, double own) {
        return switch (this) {
            case ONE_CELL, SCATTERED -> own < 0.02 ? 0 : 1;
            case HALF, ZERO_WEIGHTS -> own < 0.5 ? 0 : 1;
            case NEARLY_ALL -> own < 0.97 ? 0 : 1;
            case SHARED -> shared < 0.2 ? 0 : 1;
            case SHARED_MOSTLY_MISSING, THREE_PATTERNS -> shared < 0.6 ? 0 : 1;
            case SHARED_WITH_EXCEPTIONS -> shared < 0.4 || own < 0.003 ? 0 : 1;
            case EMPTY_SLICE -> slice == 1 || own < 0.01 ? 0 : 1;
            case WEIGHTS -> own < 0.1 ? 0 : 3 * own;
            case FEW_WEIGHTED -> own < 0.97 ? 0 : own + shared;
            case SHARED_WEIGHTS -> 2 * shared;
            case SHARED_WEIGHTS_WITH_GAPS -> shared < 0.2 || own < 0.005 ? 0 : 2 * shared;
        };
    }

    /** Values under those weights. Gaps are NaN, or where the kind has weights, NaN or a wild value by turns. */
    Dataset data(DenseTensor complete, DenseTensor weights) {
        boolean weighted = ordinal() >= ZERO_WEIGHTS.ordinal();
        DenseTensor values = complete.copy();
        DenseTensor given = weights.copy();
        for (long cell = 0; cell < values.shape().cells(); cell++) {
            if (weights.getFlat(cell) == 0) {
                boolean byWeight = weighted && cell % 2 == 0;
                values.setFlat(cell, byWeight ? 1e200 : Double.NaN);
                given.setFlat(cell, byWeight ? 0 : 1);
            }
        }
        return weighted ? Dataset.of(values).withWeights(given) : Dataset.of(values);
    }
}
