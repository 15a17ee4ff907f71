package dev.polyad.spark.internal;

import dev.polyad.blocks.BlockSource;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Dense data in the driver's memory. Each block is a broadcast of its own, which only its executor fetches. */
final class DriverTensor implements SparkTensor {
    private final JavaSparkContext context;
    private final Dataset data;
    private final List<Broadcast<double[][]>> broadcasts = new ArrayList<>();

    DriverTensor(JavaSparkContext context, Dataset data) {
        this.context = context;
        this.data = data;
    }

    @Override
    public JavaSparkContext context() {
        return context;
    }

    @Override
    public Shape shape() {
        return data.shape();
    }

    @Override
    public double bytes() {
        return (data.weights().isPresent() ? 2.0 : 1.0) * Double.BYTES * shape().cells();
    }

    @Override
    public DenseTensor toDense() {
        return data.tensor().toDense();
    }

    @Override
    public JavaRDD<CachedBlock> blocks(ProcessorGrid grid) {
        List<DenseTensor> layers =
                Stream.concat(Stream.of(toDense()), data.weights().stream()).toList();
        for (int processor = 0; processor < grid.size(); processor++) {
            Box box = grid.block(processor);
            broadcasts.add(context.broadcast(
                    layers.stream().map(layer -> cut(layer, box)).toArray(double[][]::new)));
        }
        Layout layout = Layout.of(grid);
        List<Broadcast<double[][]>> sent = List.copyOf(broadcasts);
        return processors(grid).map(processor -> {
            Box box = layout.grid().block(processor);
            double[][] cells = sent.get(processor).value();
            return CachedBlock.dense(box, new double[][] {cells[0]}, Arrays.copyOfRange(cells, 1, cells.length));
        });
    }

    private static double[] cut(DenseTensor tensor, Box box) {
        try {
            return BlockSource.of(tensor)
                    .fill(box, DenseTensor.zeros(box.shape()))
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void release() {
        broadcasts.forEach(Broadcast::destroy);
    }
}
