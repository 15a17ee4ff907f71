package dev.polyad.spark.app;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.Model;
import dev.polyad.options.Arguments;
import dev.polyad.options.DataFiles;
import dev.polyad.options.RequestOptions;
import dev.polyad.options.Usage;
import dev.polyad.spark.SparkTensors;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;

/** The program that spark-submit runs. */
public final class SparkFit {
    private static final int BAD_INPUT = 2;
    private static final List<String> FORMATS = List.of("parquet", "csv", "orc", "json");

    private SparkFit() {}

    /** Exits with 2 and one message for bad usage or input. */
    public static void main(String[] arguments) throws IOException {
        try (Polyad polyad = Polyad.load()) {
            Usage usage = new Usage("spark-submit polyad-spark.jar", polyad)
                    .operands("INPUT")
                    .option("out", "MODEL.npz", "The model file: a path on the driver, or a Hadoop URI.")
                    .option("columns", "NAME,...", "For a table: its index columns, then its value column.")
                    .option("format", "WORD", "The table's format: " + String.join(", ", FORMATS) + ".");
            RequestOptions.declareSingleFit(usage);
            RequestOptions.declare(usage);
            Arguments call = usage.parse(List.of(arguments));
            if (call.asksForHelp()) {
                System.out.println(usage.plainHelp());
            } else {
                run(polyad, call);
            }
        } catch (InvalidInputException | AnalysisException e) {
            System.err.println("polyad: " + e.getMessage());
            System.exit(BAD_INPUT);
        }
    }

    private static void run(Polyad polyad, Arguments call) throws IOException, AnalysisException {
        FitRequest<Model> request =
                RequestOptions.singleFit(call, new DataFiles(call), Cp.rank(1).family(), Optional.empty());
        request = request.backend().isAuto() ? request.backend("spark") : request;
        // A bad rank is refused before a cluster is started for it.
        request.rank().single();
        if (call.has("format")
                && !(call.has("columns") && FORMATS.contains(call.text("format").orElseThrow()))) {
            throw new InvalidInputException(
                    "--format is one of " + String.join(", ", FORMATS) + ", and is for a table, which needs --columns");
        }
        try (SparkSession spark = SparkSession.builder().appName("Polyad").getOrCreate()) {
            ModelOutput out = call.text("out")
                    .map(target -> new ModelOutput(polyad, spark, target))
                    .orElse(null);
            FitResult<Model> result = polyad.fit(read(spark, call), request);
            if (out != null) {
                out.save(result);
            }
            System.out.println("shape           " + result.data().shape());
            System.out.println("relative error  " + result.relativeError());
            System.out.println("iterations      " + result.iterations() + " ("
                    + result.stopReason().id() + ")");
            result.findings().notes().forEach(System.out::println);
            result.findings().warnings().forEach(warning -> System.err.println("warning: " + warning));
        }
    }

    private static Dataset read(SparkSession spark, Arguments call) {
        String input = call.operand(0);
        if (!call.has("columns")) {
            return SparkTensors.npy(spark, input);
        }
        List<String> columns = List.of(call.text("columns").orElseThrow().split(",", -1));
        return SparkTensors.coordinates(
                spark.read()
                        .format(call.text("format").orElse(FORMATS.get(0)))
                        .option("header", true)
                        .option("inferSchema", true)
                        .load(input),
                columns.subList(0, columns.size() - 1),
                columns.get(columns.size() - 1));
    }
}
