package dev.polyad.core.internal.backend;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;

/** Weights that are 1 but for a few zeros: the MTTKRP is that of all ones, less that of the list of gaps. */
final class GapOperator extends DenseOperator {
    private final SparseOperator gaps;
    private final int[][] gapsPerRow;

    GapOperator(DenseTensor weights, int gapCount, Kernel kernel, Parallel parallel) {
        super(weights, (double) (weights.shape().cells() - gapCount), kernel, parallel);
        Shape shape = weights.shape();
        int[][] indices = new int[shape.order()][gapCount];
        gapsPerRow = Arrays.stream(shape.sizes()).mapToObj(int[]::new).toArray(int[][]::new);
        int entry = 0;
        for (long cell = 0; entry < gapCount; cell++) {
            if (weights.getFlat(cell) == 0) {
                int[] index = shape.index(cell);
                for (int mode = 0; mode < index.length; mode++) {
                    indices[mode][entry] = index[mode];
                    gapsPerRow[mode][index[mode]]++;
                }
                entry++;
            }
        }
        double[] ones = new double[gapCount];
        Arrays.fill(ones, 1);
        gaps = new SparseOperator(SparseTensor.of(shape, indices, ones), parallel);
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        gaps.mttkrp(mode, factors, result);
        int rank = result.columns();
        double[] complete = new double[rank];
        Arrays.fill(complete, 1);
        for (int other = 0; other < factors.length; other++) {
            for (int r = 0; r < rank && other != mode; r++) {
                double sum = 0;
                for (int at = r; at < factors[other].data().length; at += rank) {
                    sum += factors[other].data()[at];
                }
                complete[r] *= sum;
            }
        }
        long cellsPerRow = shape().cells() / result.rows();
        double[] values = result.data();
        for (int i = 0; i < result.rows(); i++) {
            for (int r = 0; r < rank; r++) {
                // A wholly missing slice must give exact zeros, not what rounding leaves of the difference.
                values[i * rank + r] = gapsPerRow[mode][i] == cellsPerRow ? 0 : complete[r] - values[i * rank + r];
            }
        }
    }
}
