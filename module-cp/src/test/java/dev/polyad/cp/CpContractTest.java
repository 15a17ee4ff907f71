package dev.polyad.cp;

import dev.polyad.spi.Initializer;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Solver;
import dev.polyad.testkit.InitializerContract;
import dev.polyad.testkit.ModelFamilyContract;
import dev.polyad.testkit.SolverContract;
import java.util.List;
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
}
