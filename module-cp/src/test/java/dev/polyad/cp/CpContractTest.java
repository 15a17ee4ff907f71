package dev.polyad.cp;

import dev.polyad.Polyad;
import dev.polyad.cp.internal.solver.CompressedTensor;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.BackendContract;
import dev.polyad.testkit.InitializerContract;
import dev.polyad.testkit.ModelFamilyContract;
import dev.polyad.testkit.SolverContract;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Nested;

class CpContractTest {
    private static final String PACKAGE = "dev.polyad.cp";

    @Nested
    class Family extends ModelFamilyContract {
        @Override
        protected List<ModelFamily> plugins() {
            return declaredIn(PACKAGE);
        }
    }

    @Nested
    class Solvers extends SolverContract {
        @Override
        protected List<Solver> plugins() {
            return declaredIn(PACKAGE);
        }
    }

    @Nested
    class Initializers extends InitializerContract {
        @Override
        protected List<Initializer> plugins() {
            return declaredIn(PACKAGE);
        }
    }

    @Nested
    class Backends extends BackendContract {
        @Override
        protected List<Backend> plugins() {
            return declaredIn(PACKAGE);
        }

        /** Compressed without loss, by factors that reverse each mode. */
        @Override
        protected Tensor tensor(DenseTensor values) {
            Assumptions.assumeFalse(Double.isNaN(Tensors.inner(values, values)), "only complete data are compressed");
            DenseTensor core = values;
            Matrix[] factors = new Matrix[values.shape().order()];
            for (int mode = 0; mode < factors.length; mode++) {
                int size = values.shape().size(mode);
                int[] reversed = IntStream.range(0, size).map(i -> size - 1 - i).toArray();
                factors[mode] = Matrix.identity(size).selectColumns(reversed);
                core = Tensors.select(core, mode, reversed);
            }
            return new CompressedTensor(
                    TuckerModel.of(core, factors), Polyad.load().registry().require(Backend.class, "", "local"));
        }
    }
}
