package dev.polyad.spark.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A sparse tensor in a table. Its entries are shuffled to their blocks once, each as its indices and then its value. */
public final class Coordinates implements SparkTensor {
    private static final int ENTRIES_PER_BATCH = 1 << 18;

    private final org.apache.spark.sql.Dataset<Row> entries;
    private final Shape shape;
    private final long count;

    /** Checks the table in one pass, which also finds the shape if none is stated. */
    public Coordinates(
            org.apache.spark.sql.Dataset<Row> table,
            List<String> indexColumns,
            String valueColumn,
            @Nullable Shape stated) {
        int order = indexColumns.size();
        if (order < 2 || (stated != null && stated.order() != order)) {
            throw new InvalidInputException(
                    "name one index column for each mode, and two or more; not " + indexColumns);
        }
        List<String> names =
                Stream.concat(indexColumns.stream(), Stream.of(valueColumn)).toList();
        entries = table.select(IntStream.range(0, names.size())
                .mapToObj(i -> numbers(table, names.get(i)).as("c" + i))
                .toArray(Column[]::new));
        double[] summary = summarise(entries.javaRDD(), names);
        count = (long) summary[order];
        if (count == 0) {
            throw new InvalidInputException("the table has no rows");
        }
        Shape needed = Shape.of(
                IntStream.range(0, order).map(mode -> (int) summary[mode] + 1).toArray());
        shape = stated == null ? needed : stated;
        if (IntStream.range(0, order).anyMatch(mode -> needed.size(mode) > shape.size(mode))) {
            throw new InvalidInputException(
                    "the indices need the shape " + needed + ", which " + shape + " cannot hold");
        }
    }

    private static Column numbers(org.apache.spark.sql.Dataset<Row> table, String name) {
        StructField field = Arrays.stream(table.schema().fields())
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "the table has no column '" + name + "'; it has " + String.join(", ", table.columns())));
        if (!(field.dataType() instanceof NumericType)) {
            throw new InvalidInputException(
                    "the column '" + name + "' holds " + field.dataType().typeName() + ", not numbers");
        }
        return functions.col("`" + name.replace("`", "``") + "`").cast("double");
    }

    /** Each mode's highest index, and then the number of rows. */
    private static double[] summarise(JavaRDD<Row> rows, List<String> names) {
        return Jobs.run(() ->
                rows.aggregate(new double[names.size()], (sums, row) -> add(sums, row, names), Coordinates::merge));
    }

    private static double[] add(double[] summary, Row row, List<String> names) {
        int order = summary.length - 1;
        for (int column = 0; column <= order; column++) {
            double value = row.isNullAt(column) ? Double.NaN : row.getDouble(column);
            boolean isIndex = value >= 0 && value < Integer.MAX_VALUE && value == Math.rint(value);
            if (column == order ? !Double.isFinite(value) : !isIndex) {
                throw new InvalidInputException("in the row " + row + ", '" + names.get(column) + "' is not "
                        + (column == order ? "a finite number" : "an index counted from 0"));
            }
            summary[column] = column == order ? summary[column] + 1 : Math.max(summary[column], value);
        }
        return summary;
    }

    private static double[] merge(double[] first, double[] second) {
        Arrays.setAll(first, i -> i == first.length - 1 ? first[i] + second[i] : Math.max(first[i], second[i]));
        return first;
    }

    @Override
    public JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(entries.sparkSession().sparkContext());
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public double bytes() {
        // The entries as they came, in row-major order, and sorted for each mode.
        return (double) count * (shape.order() + 2) * (Integer.BYTES * shape.order() + Double.BYTES);
    }

    @Override
    public JavaRDD<CachedBlock> blocks(ProcessorGrid grid) {
        Layout layout = Layout.of(grid);
        return entries.javaRDD()
                .mapPartitionsToPair(rows -> batches(rows, layout.grid()))
                // A small whole number is its own hash, so block i lands in partition i.
                .partitionBy(new HashPartitioner(grid.size()))
                .values()
                .mapPartitionsWithIndex(
                        (processor, batches) -> List.of(
                                        assemble(batches, layout.grid().block(processor)))
                                .iterator(),
                        true);
    }

    /** Packs rows by block, a batch at a time, since Spark shuffles a few arrays far faster than many rows. */
    private static Iterator<Tuple2<Integer, double[]>> batches(Iterator<Row> rows, ProcessorGrid grid) {
        return Stream.generate(() -> nextBatch(rows, grid))
                .takeWhile(batch -> !batch.isEmpty())
                .flatMap(batch -> batch.entrySet().stream())
                .map(packed ->
                        new Tuple2<>(packed.getKey(), packed.getValue().build().toArray()))
                .iterator();
    }

    private static Map<Integer, DoubleStream.Builder> nextBatch(Iterator<Row> rows, ProcessorGrid grid) {
        Map<Integer, DoubleStream.Builder> batch = new HashMap<>();
        for (int taken = 0; taken < ENTRIES_PER_BATCH && rows.hasNext(); taken++) {
            Row row = rows.next();
            DoubleStream.Builder packed =
                    batch.computeIfAbsent(grid.owner(index(row)), owner -> DoubleStream.builder());
            for (int column = 0; column < row.length(); column++) {
                packed.add(row.getDouble(column));
            }
        }
        return batch;
    }

    private static int[] index(Row row) {
        int[] index = new int[row.length() - 1];
        Arrays.setAll(index, mode -> (int) row.getDouble(mode));
        return index;
    }

    private static CachedBlock assemble(Iterator<double[]> batches, Box box) {
        int order = box.shape().order();
        List<double[]> rows = new ArrayList<>();
        batches.forEachRemaining(batch -> {
            for (int at = 0; at < batch.length; at += order + 1) {
                rows.add(Arrays.copyOfRange(batch, at, at + order + 1));
            }
        });
        // A shuffle has no order, but the sum of a repeated coordinate needs one.
        rows.sort(Arrays::compare);
        int[][] indices = IntStream.range(0, order)
                .mapToObj(mode -> rows.stream()
                        .mapToInt(row -> (int) row[mode] - box.from(mode))
                        .toArray())
                .toArray(int[][]::new);
        double[] values = rows.stream().mapToDouble(row -> row[order]).toArray();
        return CachedBlock.sparse(box, indices, values);
    }

    @Override
    public DenseTensor toDense() {
        DenseTensor dense = DenseTensor.zeros(shape);
        entries.toLocalIterator()
                .forEachRemaining(row -> dense.set(index(row), dense.get(index(row)) + row.getDouble(shape.order())));
        return dense;
    }
}
