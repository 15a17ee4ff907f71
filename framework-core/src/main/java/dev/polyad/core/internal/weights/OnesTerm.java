package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.Sums;
import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;

/** A weight of 1 in every cell. */
record OnesTerm(Shape shape, Kernel kernel) implements WeightTerm {
    @Override
    public void addMttkrp(int mode, Matrix[] factors, Matrix result) {
        int columns = result.columns();
        double[] product = Sums.ofTerms(factors, mode);
        for (int row = 0; row < result.data().length; row += columns) {
            for (int c = 0; c < columns; c++) {
                result.data()[row + c] += product[c];
            }
        }
    }

    @Override
    public double work(int columns) {
        return 0;
    }

    @Override
    public Curvature curvature(Matrix[] factors) {
        return new GramCurvature(factors, new double[factors.length][0], kernel);
    }

    @Override
    public double curvatureWork(int rank) {
        return GramCurvature.work(shape, rank);
    }
}
