package dev.polyad.spark.app;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.spark.SparkTensors;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;

/** The program that spark-submit runs. */
public final class SparkFit {
    private static final int BAD_INPUT = 2;

    private SparkFit() {}

    /** Exits with 2 and one message for bad usage or input. */
    public static void main(String[] arguments) throws IOException {
        SubmitOptions declared = new SubmitOptions();
        List<String> words = List.of(arguments);
        if (words.contains("--help")) {
            System.out.println(declared.usage());
            return;
        }
        try (Polyad polyad = Polyad.load()) {
            if (words.isEmpty() || words.get(0).startsWith("--")) {
                throw new InvalidInputException("the input must come first\n" + declared.usage());
            }
            run(polyad, words.get(0), declared.parse(words.subList(1, words.size())));
        } catch (InvalidInputException | AnalysisException e) {
            System.err.println("polyad: " + e.getMessage());
            System.exit(BAD_INPUT);
        }
    }

    private static void run(Polyad polyad, String input, Parameters options) throws IOException, AnalysisException {
        FitRequest<CpModel> request = SubmitOptions.request(polyad, options);
        if (options.isGiven("format") && !options.isGiven("columns")) {
            throw new InvalidInputException("--format is for a table, which needs --columns");
        }
        try (SparkSession spark = SparkSession.builder().appName("Polyad").getOrCreate()) {
            ModelOutput out = options.isGiven("out") ? new ModelOutput(polyad, spark, options.text("out")) : null;
            FitResult<CpModel> result = polyad.fit(read(spark, input, options), request);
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

    private static Dataset read(SparkSession spark, String input, Parameters options) {
        if (!options.isGiven("columns")) {
            return SparkTensors.npy(spark, input);
        }
        List<String> columns = List.of(options.text("columns").split(",", -1));
        return SparkTensors.coordinates(
                spark.read()
                        .format(options.text("format"))
                        .option("header", true)
                        .option("inferSchema", true)
                        .load(input),
                columns.subList(0, columns.size() - 1),
                columns.get(columns.size() - 1));
    }
}
