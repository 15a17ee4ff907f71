package dev.polyad.grid.internal;

import dev.polyad.blocks.ClusterOperator;
import dev.polyad.data.Dataset;
import dev.polyad.grid.internal.driver.Grid;
import dev.polyad.grid.internal.net.Hello;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Tensor;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Contracts a tensor on a grid of worker processes. */
public final class GridBackend implements Backend {
    @Override
    public String id() {
        return "grid";
    }

    @Override
    public String description() {
        return "Dense or sparse tensors cut into blocks over worker processes, on this machine or on others.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of(
                                "workers",
                                Parameter.Type.TEXT,
                                "Running workers as HOST:PORT,HOST:PORT; or how many to start on this machine.")
                        .asOption(""),
                Parameter.of("key", Parameter.Type.PATH, "The workers' key, from 'polyad keys'."),
                Parameter.of(
                        "file",
                        Parameter.Type.TEXT,
                        "The input's path within every worker's data folder. Without it, a worker looks for the"
                                + " input's own name, and has its block streamed if that is not there."),
                Parameter.real("timeout", 10, "The seconds of silence after which a worker or the driver is given up.")
                        .within(Hello.MIN_TIMEOUT_MILLIS / 1000.0, Hello.MAX_TIMEOUT_MILLIS / 1000.0),
                Parameter.of(
                        "java-options", Parameter.Type.TEXT, "Options for each local worker's Java, such as -Xmx4g."));
    }

    @Override
    public boolean isDefaultFor(Tensor tensor) {
        return false;
    }

    @Override
    public Optional<String> formatInPlace(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".npy")
                ? Optional.of(new NpyBlocksFormat().id())
                : Optional.empty();
    }

    @Override
    public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
        return new ClusterOperator(Grid.open(data, parameters, parallel.threads()));
    }
}
