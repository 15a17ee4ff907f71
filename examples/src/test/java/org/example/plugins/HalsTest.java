package org.example.plugins;

import dev.polyad.spi.Solver;
import dev.polyad.testkit.SolverContract;
import java.util.List;

class HalsTest extends SolverContract {
    @Override
    protected List<Solver> plugins() {
        return List.of(new Hals());
    }
}
