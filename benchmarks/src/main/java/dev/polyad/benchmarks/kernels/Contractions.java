package dev.polyad.benchmarks.kernels;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One pass of each kind over a 128x128x128 tensor, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init")
public class Contractions {
    private static final int SIZE = 128;

    @Param({"vector", "scalar"})
    public String kernel;

    @Param({"10", "50"})
    public int rank;

    private TensorOperator operator;
    private Matrix[] factors;
    private Matrix result;

    /** Opens the tensor. */
    @Setup
    public void open() {
        Planted planted = Planted.seed(0);
        Backend backend = Polyad.load().registry().require(Backend.class, "", "local");
        operator = backend.open(
                Dataset.of(planted.tensor(SIZE, SIZE, SIZE)),
                Parameters.of(backend, Map.of("kernel", kernel)),
                Parallel.sequential());
        factors = planted.cp(rank, SIZE, SIZE, SIZE).factorsWithWeightsIn(0);
        result = Matrix.zeros(SIZE, rank);
    }

    /** Contracts the last mode away. */
    @Benchmark
    public Matrix firstMode() {
        return freshMttkrp(0, 2);
    }

    /** Contracts the leading modes away. */
    @Benchmark
    public Matrix lastMode() {
        return freshMttkrp(2, 0);
    }

    /** The residual, cell by cell. */
    @Benchmark
    public double residual() {
        return operator.squaredResidual(factors);
    }

    private Matrix freshMttkrp(int mode, int changed) {
        // Otherwise the tree would answer from its cache.
        factors[changed].data()[0] += 1;
        operator.mttkrp(mode, factors, result);
        return result;
    }
}
