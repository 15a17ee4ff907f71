package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;

/** Lays a model out as one vector: each factor by rows, and then the core. */
final class Variables {
    private final Shape core;
    private final int[] starts;

    Variables(TuckerModel model) {
        core = model.core().shape();
        starts = new int[core.order() + 1];
        for (int mode = 0; mode < core.order(); mode++) {
            starts[mode + 1] = Math.addExact(starts[mode], model.factor(mode).data().length);
        }
    }

    int count() {
        return Math.toIntExact(coreStart() + core.cells());
    }

    int factorStart(int mode) {
        return starts[mode];
    }

    int coreStart() {
        return starts[core.order()];
    }

    double[] pack(TuckerModel model) {
        double[] vector = new double[count()];
        for (int mode = 0; mode < core.order(); mode++) {
            System.arraycopy(model.factor(mode).data(), 0, vector, starts[mode], starts[mode + 1] - starts[mode]);
        }
        model.core().read(0, vector, coreStart(), vector.length - coreStart());
        return vector;
    }

    TuckerModel unpack(double[] vector) {
        Matrix[] factors = new Matrix[core.order()];
        for (int mode = 0; mode < factors.length; mode++) {
            double[] values = Arrays.copyOfRange(vector, starts[mode], starts[mode + 1]);
            factors[mode] = Matrix.wrap(values.length / core.size(mode), core.size(mode), values);
        }
        return TuckerModel.of(DenseTensor.wrap(core, Arrays.copyOfRange(vector, coreStart(), vector.length)), factors);
    }
}
