package dev.polyad.parafac2;

import dev.polyad.spi.Command;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Solver;
import dev.polyad.testkit.CommandContract;
import dev.polyad.testkit.InitializerContract;
import dev.polyad.testkit.ModelFamilyContract;
import dev.polyad.testkit.SolverContract;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Nested;

class Parafac2ContractTest {
    private static final String PACKAGE = "dev.polyad.parafac2";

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
    class Commands extends CommandContract {
        @Override
        protected List<Command> plugins() {
            return declaredIn(PACKAGE);
        }

        @Override
        protected List<String> operands(Command command, Path folder) {
            return List.of(folder.resolve("out.npy").toString());
        }
    }
}
