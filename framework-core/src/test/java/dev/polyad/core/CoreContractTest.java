package dev.polyad.core;

import dev.polyad.core.internal.backend.Bases;
import dev.polyad.core.internal.backend.CompressedBackend;
import dev.polyad.core.internal.backend.CompressedTensor;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Loss;
import dev.polyad.spi.StepSize;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.BackendContract;
import dev.polyad.testkit.ConstraintContract;
import dev.polyad.testkit.LossContract;
import dev.polyad.testkit.StepSizeContract;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Nested;

class CoreContractTest {
    private static final String PACKAGE = "dev.polyad.core";

    @Nested
    class Backends extends BackendContract {
        @Override
        protected List<Backend> plugins() {
            return declaredIn(PACKAGE).stream()
                    .filter(backend -> !(backend instanceof CompressedBackend))
                    .toList();
        }
    }

    @Nested
    class Compressed extends BackendContract {
        @Override
        protected List<Backend> plugins() {
            return List.of(new CompressedBackend());
        }

        /** Compressed without loss, by bases that reverse each mode. */
        @Override
        protected Tensor tensor(DenseTensor values) {
            Assumptions.assumeFalse(Double.isNaN(Tensors.inner(values, values)), "only shared gaps are compressed");
            DenseTensor core = values;
            Map<Integer, Matrix> bases = new TreeMap<>();
            for (int mode = 0; mode < values.shape().order(); mode++) {
                int size = values.shape().size(mode);
                int[] reversed = IntStream.range(0, size).map(i -> size - 1 - i).toArray();
                bases.put(mode, Matrix.identity(size).selectColumns(reversed));
                core = Tensors.select(core, mode, reversed);
            }
            return new CompressedTensor(Dataset.of(core), new Bases(bases));
        }
    }

    @Nested
    class Constraints extends ConstraintContract {
        @Override
        protected List<Constraint> plugins() {
            return declaredIn(PACKAGE);
        }
    }

    @Nested
    class StepSizes extends StepSizeContract {
        @Override
        protected List<StepSize> plugins() {
            return declaredIn(PACKAGE);
        }
    }

    @Nested
    class Losses extends LossContract {
        @Override
        protected List<Loss> plugins() {
            return declaredIn(PACKAGE);
        }
    }
}
