package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The leading complex subspace of each mode of complete data, by higher-order orthogonal iteration (De Lathauwer, De Moor and Vandewalle 2000). */
final class OrthogonalIteration {
    private static final int POWER_STEPS = 3;

    /** Multiplies the data in one mode by a real matrix. */
    interface Data {
        DenseTensor project(int mode, Matrix factor);
    }

    private OrthogonalIteration() {}

    /** The data of a fit, with zeros in any gaps. */
    static Data of(TensorOperator operator) {
        return (mode, factor) -> {
            @Nullable Matrix[] factors = new Matrix[operator.shape().order()];
            factors[mode] = factor;
            return operator.project(factors);
        };
    }

    /** Improves each of some orthonormal factors in turn, and returns them with the data's projection on them. It reads the data twice. */
    static Term sweep(Data data, List<Matrix> start, Parallel parallel) {
        Matrix[] factors = start.toArray(Matrix[]::new);
        int[] modes = IntStream.range(0, factors.length)
                .boxed()
                .sorted(Comparator.comparingDouble(mode -> (double) factors[mode].columns() / factors[mode].rows()))
                .mapToInt(mode -> mode)
                .toArray();
        DenseTensor partial = reduced(data, modes[0], factors);
        for (int place = 1; place < modes.length; place++) {
            improve(partial, modes[0], modes[place], factors, parallel);
        }
        DenseTensor last = improve(reduced(data, modes[1], factors), modes[1], modes[0], factors, parallel);
        return new Term(
                ComplexTensors.times(last, modes[0], ComplexMatrices.conjugate(factors[modes[0]]), parallel),
                List.of(factors));
    }

    private static DenseTensor reduced(Data data, int mode, Matrix[] factors) {
        return ComplexTensors.combined(data.project(mode, ComplexMatrices.conjugate(factors[mode])), mode);
    }

    /** Replaces one factor, and returns the data projected on all the others. */
    private static DenseTensor improve(DenseTensor partial, int done, int mode, Matrix[] factors, Parallel parallel) {
        DenseTensor projected = partial;
        for (int other = 0; other < factors.length; other++) {
            projected = other == mode || other == done
                    ? projected
                    : ComplexTensors.times(projected, other, ComplexMatrices.conjugate(factors[other]), parallel);
        }
        Matrix unfolded = ComplexTensors.unfold(projected, mode);
        for (int step = 0; step < POWER_STEPS; step++) {
            Matrix coordinates = ComplexMatrices.adjointMultiply(unfolded, factors[mode]);
            // Without this, the singular values would be squared, and the weakest lost in rounding.
            coordinates = coordinates.rows() < ComplexMatrices.columns(coordinates)
                    ? coordinates
                    : ComplexMatrices.orthonormalize(coordinates);
            factors[mode] = ComplexMatrices.orthonormalize(ComplexMatrices.multiply(unfolded, coordinates));
        }
        return projected;
    }
}
