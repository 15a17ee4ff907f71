package dev.polyad.spark.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.NpyFile;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.FileNotFoundException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** A {@code .npy} file on a Hadoop file system, from which each executor reads its own blocks. */
public final class HadoopNpy implements SparkTensor {
    private final JavaSparkContext context;
    private final String uri;
    private final Shape shape;

    /** Reads the header. */
    public HadoopNpy(SparkSession spark, String uri) {
        context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        try {
            // A relative path would mean another file in each executor's folder.
            Path path = new Path(uri);
            this.uri = path.getFileSystem(context.hadoopConfiguration())
                    .makeQualified(path)
                    .toString();
            try (NpyFile file = open(this.uri, context.hadoopConfiguration())) {
                shape = file.shape();
            }
        } catch (FileNotFoundException e) {
            throw new InvalidInputException(uri + ": no such file", e);
        } catch (IOException | InvalidInputException | IllegalArgumentException e) {
            throw new InvalidInputException(uri + ": " + e.getMessage(), e);
        }
    }

    private static NpyFile open(String uri, Configuration configuration) throws IOException {
        Path path = new Path(uri);
        FileSystem files = path.getFileSystem(configuration);
        long length = files.getFileStatus(path).getLen();
        FSDataInputStream in = files.open(path);
        return NpyFile.open(
                (position, target, count) -> {
                    in.seek(position);
                    in.readFully(target, 0, count);
                },
                length,
                in);
    }

    @Override
    public JavaSparkContext context() {
        return context;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public double bytes() {
        return (double) Double.BYTES * shape.cells();
    }

    @Override
    public JavaRDD<CachedBlock> blocks(ProcessorGrid grid) {
        Layout layout = Layout.of(grid);
        String location = uri;
        Broadcast<SerializableConfiguration> configuration =
                context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
        return processors(grid).map(processor -> {
            Box box = layout.grid().block(processor);
            try (NpyFile file = open(location, configuration.value().value())) {
                if (!file.shape().equals(layout.grid().tensor())) {
                    throw new InvalidInputException(location + " is another tensor on an executor than on the driver");
                }
                DenseTensor values = file.fill(box, DenseTensor.zeros(box.shape()));
                return CachedBlock.dense(box, values.blocks().toArray(double[][]::new));
            }
        });
    }

    @Override
    public DenseTensor toDense() {
        try (NpyFile file = open(uri, context.hadoopConfiguration())) {
            return file.readAll();
        } catch (IOException e) {
            throw new InvalidInputException(uri + ": " + e.getMessage(), e);
        }
    }
}
