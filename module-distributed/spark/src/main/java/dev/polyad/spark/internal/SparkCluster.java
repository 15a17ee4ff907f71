package dev.polyad.spark.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.Cluster;
import dev.polyad.blocks.Contraction;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Blocks in a cached RDD. The driver adds the terms of a contraction in the order of the blocks, or has a {@link TermTree} do it if they are large. */
final class SparkCluster implements Cluster {
    /** The default number of blocks keeps each below this. */
    private static final double BLOCK_BYTES = 1 << 28;

    /** Terms that take more than this together are summed on the executors. */
    private static final long MOST_COLLECTED_BYTES = 1 << 26;

    private final SparkTensor tensor;
    private final ProcessorGrid grid;
    private final JavaRDD<CachedBlock> blocks;
    private final BroadcastFactors factorsOfValues;
    private final BroadcastFactors factorsOfWeights;
    private final Map<Integer, Double> serials = new HashMap<>();
    private List<boolean[]> traits = List.of();
    private int rebuilt;

    private SparkCluster(SparkTensor tensor, int count) {
        this.tensor = tensor;
        grid = ProcessorGrid.choose(tensor.shape(), count);
        blocks = tensor.blocks(grid).setName("Polyad blocks").cache();
        factorsOfValues = new BroadcastFactors(tensor.context(), shape().order());
        factorsOfWeights = new BroadcastFactors(tensor.context(), shape().order());
    }

    /** Returns when every block has been built. */
    static Cluster open(Dataset data, Parameters options) {
        SparkTensor tensor = onSpark(data);
        int count = options.isGiven("blocks")
                ? options.integer("blocks")
                : (int) Math.max(tensor.context().defaultParallelism(), Math.ceil(tensor.bytes() / BLOCK_BYTES));
        SparkCluster cluster = new SparkCluster(tensor, count);
        try {
            cluster.traits = Jobs.run(cluster.blocks.map(CachedBlock::traits)::collect);
            return cluster;
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
    }

    private static SparkTensor onSpark(Dataset data) {
        if (data.tensor() instanceof SparkTensor tensor) {
            if (data.weights().isPresent()) {
                throw new InvalidInputException("cell weights need the data in the driver's memory too");
            }
            return tensor;
        }
        if (data.tensor() instanceof SparseTensor) {
            throw new InvalidInputException("give Spark a sparse tensor as a table, with SparkTensors.coordinates");
        }
        try {
            return new DriverTensor(
                    JavaSparkContext.fromSparkContext(SparkSession.active().sparkContext()), data);
        } catch (Exception e) {
            throw new InvalidInputException("the backend 'spark' needs a running SparkSession", e);
        }
    }

    @Override
    public Shape shape() {
        return grid.tensor();
    }

    @Override
    public boolean isWeighted() {
        return traits.stream().anyMatch(block -> block[0]);
    }

    @Override
    public boolean isDense() {
        return !(tensor instanceof Coordinates);
    }

    @Override
    public boolean isVectorised() {
        return traits.stream().allMatch(block -> block[1]);
    }

    @Override
    public DenseTensor contract(Contraction contraction, @Nullable Matrix[] factors) {
        DenseTensor sum = DenseTensor.zeros(
                contraction.target(Box.whole(shape()), factors).shape());
        int[] sizes = shape().sizes();
        List<Box> targets = IntStream.range(0, grid.size())
                .mapToObj(processor -> contraction.target(grid.block(processor), factors))
                .toList();
        long limit = tensor.context().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
        long bytesPerJob = limit == 0 ? MOST_COLLECTED_BYTES : Math.min(MOST_COLLECTED_BYTES, limit / 4);
        boolean small =
                targets.stream().mapToLong(target -> target.shape().cells()).sum() <= bytesPerJob / Double.BYTES;
        List<double[][]> terms = Jobs.run(() -> {
            Map<Integer, Broadcast<double[]>> broadcasts =
                    (contraction.ofWeights() ? factorsOfWeights : factorsOfValues).of(contraction, factors);
            JavaRDD<double[][]> each =
                    blocks.map(block -> block.apply(contraction, BroadcastFactors.fetch(broadcasts, sizes)));
            return small ? each.collect() : new TermTree(targets, bytesPerJob).sum(each);
        });
        for (int processor = 0; processor < grid.size(); processor++) {
            if (terms.get(processor)[0].length > 0) {
                targets.get(processor).add(terms.get(processor)[0], sum);
            }
            double serial = terms.get(processor)[1][0];
            Double earlier = serials.put(processor, serial);
            rebuilt += earlier == null || earlier == serial ? 0 : 1;
        }
        return sum;
    }

    @Override
    public Findings findings() {
        Findings.Builder findings = Findings.builder()
                .metric("sparkBlocks", grid.size())
                .metric("sparkBlocksRebuilt", rebuilt)
                .note("Spark held the tensor in " + grid.parts() + " blocks.");
        if (rebuilt > 0) {
            findings.warn("Spark had to rebuild a block " + (rebuilt == 1 ? "once" : rebuilt + " times")
                    + ": an executor was lost, or the blocks do not fit into the executors' cache.");
        }
        return findings.build();
    }

    @Override
    public void close() {
        if (!tensor.context().sc().isStopped()) {
            blocks.unpersist(false);
            factorsOfValues.release();
            factorsOfWeights.release();
            tensor.release();
        }
    }
}
