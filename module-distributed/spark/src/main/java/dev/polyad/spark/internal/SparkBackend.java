package dev.polyad.spark.internal;

import dev.polyad.blocks.ClusterOperator;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Tensor;
import java.util.List;

/** Contracts a tensor on a Spark cluster. */
public final class SparkBackend implements Backend {
    @Override
    public String id() {
        return "spark";
    }

    @Override
    public String description() {
        return "Dense and sparse tensors as blocks in a cached RDD of Apache Spark.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of(
                        "blocks",
                        Parameter.Type.INTEGER,
                        "The number of blocks; by default one per core, or as many as keep each below 256 MB.")
                .within(1, 100_000)
                .asOption(""));
    }

    @Override
    public boolean isDefaultFor(Tensor tensor) {
        return tensor instanceof SparkTensor;
    }

    @Override
    public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
        return new ClusterOperator(SparkCluster.open(data, parameters));
    }
}
