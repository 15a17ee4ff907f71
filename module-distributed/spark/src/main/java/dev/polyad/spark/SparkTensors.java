package dev.polyad.spark;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.spark.internal.Coordinates;
import dev.polyad.spark.internal.HadoopNpy;
import dev.polyad.tensor.Shape;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Data whose values stay on a Spark cluster. A CP fit of them runs on the backend {@code spark}, with the solver in
 * the driver. Bad data raise {@link InvalidInputException}, here or when the fit begins.
 */
public final class SparkTensors {
    private SparkTensors() {}

    /** A {@code .npy} file on any Hadoop file system that the driver and every executor can read. NaN is missing. */
    public static Dataset npy(SparkSession spark, String uri) {
        return Dataset.of(new HadoopNpy(spark, uri));
    }

    /**
     * A sparse tensor from a table with a row per entry, each mode as large as its highest index needs. Absent cells
     * are zero, and the values of a repeated coordinate are added.
     *
     * @param indexColumns one column of whole numbers per mode, counted from 0
     */
    public static Dataset coordinates(
            org.apache.spark.sql.Dataset<Row> table, List<String> indexColumns, String valueColumn) {
        return Dataset.of(new Coordinates(table, indexColumns, valueColumn, null));
    }

    /** The same with a stated shape, which keeps empty slices at the end of a mode. */
    public static Dataset coordinates(
            org.apache.spark.sql.Dataset<Row> table, List<String> indexColumns, String valueColumn, Shape shape) {
        return Dataset.of(new Coordinates(table, indexColumns, valueColumn, shape));
    }
}
