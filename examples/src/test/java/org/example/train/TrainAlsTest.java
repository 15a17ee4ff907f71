package org.example.train;

import java.util.List;
import dev.polyad.spi.Solver;
import dev.polyad.testkit.SolverContract;

class TrainAlsTest extends SolverContract {
@Override
protected List<Solver> plugins() { return List.of(new TrainAls()); }
}
