package dev.polyad.spark.internal;

import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.tensor.Tensor;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** A tensor that Spark can cut into blocks, and cut again for any block that it loses. */
interface SparkTensor extends Tensor {
    JavaSparkContext context();

    /** About what its blocks take together. */
    double bytes();

    /** The blocks, one to a partition, in the order of the grid's processors. */
    JavaRDD<CachedBlock> blocks(ProcessorGrid grid);

    /** Frees what {@link #blocks} has sent to the cluster. */
    default void release() {}

    /** The numbers of the grid's processors, one to a partition. */
    default JavaRDD<Integer> processors(ProcessorGrid grid) {
        return context().parallelize(IntStream.range(0, grid.size()).boxed().toList(), grid.size());
    }
}
