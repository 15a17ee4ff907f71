package dev.polyad.cli.command;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.TextView;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.ComplexModel;
import dev.polyad.model.Model;
import dev.polyad.options.DataFiles;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** {@code polyad predict}. */
final class PredictCommand extends Subcommand {
    private static final String INDEX_BASE = "index-base";

    PredictCommand() {
        super("predict", "Give a model's values at a list of cells, such as those that were not observed.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("MODEL.npz", "CELLS")
                .examples(
                        "polyad predict model.npz cells.csv", "polyad predict model.npz held-out.tns --out values.csv")
                .option("out", "FILE", "Write the values as CSV, xlsx or MAT, in place of printing them.")
                .option(
                        INDEX_BASE,
                        "0|1",
                        List.of("0", "1"),
                        "The first index of a mode without labels (default: that of the coordinate file that was fitted; else 1 in a .tns file and 0 in any other).");
        DataFiles.declareFamily(usage);
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        ModelFile file = files.model(Path.of(call.operand(0)));
        Path list = files.input(call.operand(1)).path();
        Optional<Path> out = call.path("out").map(path -> files.output(path, Format.Ability.WRITE_FINDINGS));
        files.check();
        Model model = call.polyad().model(file);
        List<Axis> axes =
                file.axes().isEmpty() ? Collections.nCopies(model.shape().order(), Axis.plain()) : file.axes();
        Findings.Builder findings = Findings.builder();
        int[] bases = bases(call, file, axes, findings);
        List<List<String>> rows = rows(call.polyad(), list);
        CellList listed;
        int[][] cells;
        double[] given;
        try {
            listed = new CellList(rows, model.shape(), axes, bases);
            cells = listed.cells();
            given = listed.values();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(list + ": " + e.getMessage(), e);
        }
        Table table = listed.table("Values", cells);
        Map<String, Object> fields = new LinkedHashMap<>();
        if (model instanceof ComplexModel complex) {
            double[] real = part(complex, cells, 0);
            double[] imaginary = part(complex, cells, 1);
            table = table.column("real", real).column("imaginary", imaginary);
            fields.putAll(JsonView.object("real", real, "imaginary", imaginary));
        } else {
            double[] values = call.polyad().valuesAt(file, cells);
            table = table.column("value", values);
            fields.put("values", values);
            compare(given, values, findings);
        }
        if (!file.findings().warnings().isEmpty()) {
            findings.warn("The fit of this model warned: "
                    + String.join(" ", file.findings().warnings()));
        }
        print(call, table, out, fields, findings.metric("cells", cells.length).build());
    }

    private static void print(Call call, Table table, Optional<Path> out, Map<String, Object> fields, Findings findings)
            throws IOException {
        out.ifPresent(path -> call.polyad()
                .export(table.title(), Findings.builder().table(table).build(), path));
        fields.put("files", out.stream().map(Path::toString).toList());
        call.print(fields, out.map(path -> Map.of("wrote", path.toString())).orElse(Map.of()), findings);
        if (out.isEmpty() && !call.flag("json")) {
            new TextView(call.terminal()).print(table);
        }
    }

    /** A file of arrays holds no text, but may hold a matrix with a row for each cell. */
    private static List<List<String>> rows(Polyad polyad, Path path) {
        Format format = polyad.formatOf(path);
        if (format.declares("encoding") || format.declares("sheet")) {
            return polyad.readCells(path, Choice.auto());
        }
        Dataset data = polyad.read(path);
        if (data.shape().order() != 2) {
            throw new InvalidInputException(
                    path + ": a list of cells is a matrix with a row for each, not an array of shape " + data.shape());
        }
        Matrix matrix = Matrix.of(data.tensor().toDense());
        return IntStream.range(0, matrix.rows())
                .mapToObj(row -> Arrays.stream(matrix.row(row))
                        .mapToObj(number ->
                                TextView.isWhole(number) ? Long.toString((long) number) : Double.toString(number))
                        .toList())
                .toList();
    }

    private static int[] bases(Call call, ModelFile file, List<Axis> axes, Findings.Builder findings) {
        String typed = call.text(INDEX_BASE).orElse("");
        if (!typed.matches("[01]?")) {
            throw new InvalidInputException("--" + INDEX_BASE + " takes 0 or 1, not '" + typed + "'");
        } else if (axes.stream().noneMatch(axis -> axis.labels().isEmpty())) {
            if (!typed.isEmpty()) {
                throw new InvalidInputException(
                        "--" + INDEX_BASE + " does not apply: this model's cells are named by their labels");
            }
            return new int[axes.size()];
        }
        String saved = file.provenance().getOrDefault("indexBase", "");
        boolean asFitted = typed.isEmpty() && saved.matches("[01](,[01]){" + (axes.size() - 1) + "}");
        String usual = !typed.isEmpty() ? typed : call.operand(1).matches("(?is).*\\.tns(\\.gz)?") ? "1" : "0";
        List<String> bases = asFitted ? List.of(saved.split(",", -1)) : Collections.nCopies(axes.size(), usual);
        findings.note(
                "The indices count from " + (Set.copyOf(bases).size() == 1 ? bases.get(0) : String.join(", ", bases))
                        + (asFitted
                                ? ", as in the file that was fitted."
                                : typed.isEmpty() ? "; --" + INDEX_BASE + " changes that." : "."));
        return bases.stream().mapToInt(Integer::parseInt).toArray();
    }

    private static double[] part(ComplexModel model, int[][] cells, int part) {
        return Arrays.stream(cells)
                .mapToDouble(cell -> model.parts()
                        .valueAt(IntStream.concat(Arrays.stream(cell), IntStream.of(part))
                                .toArray()))
                .toArray();
    }

    /** If the list has values, reports the model's error at those cells. */
    private static void compare(double[] given, double[] predicted, Findings.Builder findings) {
        double[][] known = IntStream.range(0, given.length)
                .filter(i -> !Double.isNaN(given[i]))
                .mapToObj(i -> new double[] {given[i] - predicted[i], given[i]})
                .toArray(double[][]::new);
        double[] norms = known.length == 0 ? new double[2] : Matrix.of(known).columnNorms();
        if (norms[1] > 0) {
            findings.metric(
                            Metric.named("rmsError").labelled("RMS error at the listed values"),
                            norms[0] / Math.sqrt(known.length))
                    .metric(
                            Metric.named("relativeError").labelled("relative error at the listed values"),
                            norms[0] / norms[1]);
        }
    }
}
