package dev.polyad.core;

import dev.polyad.spi.Backend;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.StepSize;
import dev.polyad.testkit.BackendContract;
import dev.polyad.testkit.ConstraintContract;
import dev.polyad.testkit.StepSizeContract;
import java.util.List;
import org.junit.jupiter.api.Nested;

class CoreContractTest {
    private static final String PACKAGE = "dev.polyad.core";

    @Nested
    class Backends extends BackendContract {
        @Override
        protected List<Backend> plugins() {
            return declaredIn(PACKAGE);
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
}
