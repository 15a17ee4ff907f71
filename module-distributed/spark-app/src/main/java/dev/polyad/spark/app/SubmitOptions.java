package dev.polyad.spark.app;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Plugin;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The arguments of the program that spark-submit runs: an input, then options as {@code polyad fit} spells them. */
final class SubmitOptions implements Plugin {
    @Override
    public String id() {
        return "polyad-spark";
    }

    @Override
    public String description() {
        return "Fits a CP model to a .npy file, or to a table of coordinates, on any Hadoop file system.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("rank", Parameter.Type.INTEGER, "The number of terms.")
                        .atLeast(1),
                Parameter.of("out", Parameter.Type.TEXT, "The model file: a path on the driver, or a Hadoop URI."),
                Parameter.of("solver", Parameter.Type.TEXT, "ID[:key=value,...]")
                        .byDefault(Choice.AUTO),
                Parameter.flag("nonneg", "Keep every mode nonnegative."),
                Parameter.of("init", Parameter.Type.PATH, "A model file on the driver to start from."),
                Parameter.of("starts", Parameter.Type.INTEGER, "The number of starts."),
                Parameter.of("seed", Parameter.Type.INTEGER, "The seed of the starts."),
                Parameter.of("max-iter", Parameter.Type.INTEGER, "The most iterations."),
                Parameter.of("tol", Parameter.Type.REAL, "The relative change that counts as converged."),
                Parameter.of("checkpoint", Parameter.Type.PATH, "A file on the driver to save the fit to every 30 s."),
                Parameter.of("resume", Parameter.Type.PATH, "A checkpoint to go on from."),
                Parameter.of("blocks", Parameter.Type.INTEGER, "The number of blocks."),
                Parameter.of("columns", Parameter.Type.TEXT, "For a table: its index columns, then its value column."),
                Parameter.choice("format", List.of("parquet", "csv", "orc", "json"), "The table's format."));
    }

    /** Reads the options that follow the input. */
    Parameters parse(List<String> arguments) {
        Map<String, String> typed = new LinkedHashMap<>();
        Iterator<String> words = arguments.iterator();
        while (words.hasNext()) {
            String word = words.next();
            String[] pair = word.replaceFirst("^--", "").split("=", 2);
            boolean isFlag = parameters().stream()
                    .anyMatch(known -> known.name().equals(pair[0]) && known.type() == Parameter.Type.FLAG);
            if (!word.startsWith("--") || (pair.length == 1 && !isFlag && !words.hasNext())) {
                throw new InvalidInputException("'" + word + "' is not an option with its value");
            }
            if (typed.put(pair[0], pair.length == 2 ? pair[1] : isFlag ? "true" : words.next()) != null) {
                throw new InvalidInputException("--" + pair[0] + " is given twice");
            }
        }
        return Parameters.of(this, typed);
    }

    String usage() {
        return parameters().stream()
                .map(option -> String.format(
                        Locale.ROOT, "  --%-12s%s (%s)", option.name(), option.meaning(), option.allowed()))
                .collect(Collectors.joining(
                        "\n", "spark-submit polyad-spark.jar INPUT --rank R [options]\n" + description() + "\n", ""));
    }

    static FitRequest<CpModel> request(Polyad polyad, Parameters options) {
        FitRequest<CpModel> request = Cp.rank(options.integer("rank"))
                .solver(options.text("solver"))
                .backend(options.isGiven("blocks") ? "spark:blocks=" + options.integer("blocks") : "spark");
        for (String name : options.values().keySet()) {
            request = switch (name) {
                case "nonneg" -> options.flag(name) ? request.nonnegative() : request;
                case "init" -> request.startFrom(polyad.model(polyad.open(options.path(name))));
                case "starts" -> request.starts(options.integer(name));
                case "seed" -> request.seed(options.integer(name));
                case "max-iter" -> request.maxIterations(options.integer(name));
                case "tol" -> request.tolerance(options.real(name));
                case "checkpoint" -> request.checkpoint(options.path(name), 30);
                case "resume" -> request.resumeFrom(polyad.open(options.path(name)));
                default -> request;
            };
        }
        return request;
    }
}
