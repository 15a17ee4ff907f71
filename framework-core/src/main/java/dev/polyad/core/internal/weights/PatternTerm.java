package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.Cells;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A {@link SlicePattern}, and zero in the other slices. Its products cost as much as those of a single slice. */
final class PatternTerm implements WeightTerm {
    private final Shape shape;
    private final SlicePattern pattern;
    private final DenseTerm oneSlice;
    private final Kernel kernel;

    /** The pattern with its mode of size 1 in front, for the curvature: whole, or as ones less a list of few gaps. */
    private final List<WeightTerm> inFront;

    PatternTerm(Shape shape, SlicePattern pattern, Kernel kernel, Parallel parallel) {
        this.shape = shape;
        this.pattern = pattern;
        this.kernel = kernel;
        oneSlice = new DenseTerm(Cells.of(pattern.weights()), kernel, parallel);
        DenseTensor weights = pattern.weights()
                .reshape(Shape.of(IntStream.concat(
                                IntStream.of(1),
                                Arrays.stream(shape.without(pattern.mode()).sizes()))
                        .toArray()));
        Observations cells = Observations.of(weights, weights, Parallel.sequential());
        int columns = WeightOperator.TYPICAL_COLUMNS;
        inFront = cells.weights() == null
                        && ListedCells.work(weights.shape(), cells.gapCount(), columns) < oneSlice.work(columns)
                ? List.of(
                        new OnesTerm(weights.shape(), kernel),
                        new ListedCells(weights.shape(), cells.gaps(), -1, kernel, parallel))
                : List.of(new DenseTerm(Cells.of(weights), kernel, parallel));
    }

    WeightTerm oneSlice() {
        return oneSlice;
    }

    @Override
    public void addMttkrp(int mode, Matrix[] factors, Matrix result) {
        int columns = result.columns();
        Matrix[] summed = factors.clone();
        Matrix row = Matrix.zeros(1, columns);
        summed[pattern.mode()] = row;
        if (mode == pattern.mode()) {
            oneSlice.addMttkrp(mode, summed, row);
            for (int slice : pattern.slices()) {
                add(row.data(), 0, result.data(), slice * columns, columns);
            }
        } else {
            for (int slice : pattern.slices()) {
                add(factors[pattern.mode()].data(), slice * columns, row.data(), 0, columns);
            }
            oneSlice.addMttkrp(mode, summed, result);
        }
    }

    private static void add(double[] source, int from, double[] target, int at, int length) {
        for (int c = 0; c < length; c++) {
            target[at + c] += source[from + c];
        }
    }

    @Override
    public double work(int columns) {
        return oneSlice.work(columns);
    }

    @Override
    public Curvature curvature(Matrix[] factors) {
        return new PatternCurvature(pattern, inFront, factors, kernel);
    }

    @Override
    public double curvatureWork(int rank) {
        int others = shape.order() - 1;
        double rows = Arrays.stream(shape.without(pattern.mode()).sizes())
                .asDoubleStream()
                .sum();
        double contractions =
                inFront.stream().mapToDouble(term -> term.work(rank * rank)).sum();
        return others * (others - 1) / 2.0 * contractions + rank * rank * (100 * rows + 4.0 * pattern.slices().length);
    }
}
