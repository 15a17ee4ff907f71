package dev.polyad.cli.command;

import dev.polyad.AmbiguousFileException;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.TextView;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.options.DataFiles;
import dev.polyad.options.DataFiles.Located;
import dev.polyad.options.ModelExport;
import dev.polyad.options.Usage;
import dev.polyad.spi.Format;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code polyad info}. */
final class InfoCommand extends Subcommand {
    private static final String SIZES = "\\d{1,9}(x\\d{1,9})*";

    InfoCommand() {
        super("info", "Describe a data file, a folder of data or a model.");
    }

    @Override
    void declare(Usage usage) {
        usage.operands("FILE").examples("polyad info data.mat", "polyad info model.npz --json");
        DataFiles.declareInputFormat(usage);
        usage.formatParameters(Format.Ability.READ_DATA);
    }

    @Override
    void run(Call call) throws IOException {
        DataFiles files = call.files();
        Located file = files.input(call.operand(0));
        files.check();
        Description description = new Description();
        if (DataFiles.isExample(file)) {
            description.data(files.read(file));
        } else {
            describe(call, files, file, description);
        }
        call.print(description.fields, description.facts, description.findings.build());
    }

    private static void describe(Call call, DataFiles files, Located file, Description description) {
        Format format = files.formatOf(file);
        description.put("format", format.id(), format.id());
        Map<String, String> contents = contents(files, file);
        boolean undecided = contents.size() > 1 && file.format().values().isEmpty();
        if (undecided && format.abilities().contains(Format.Ability.READ_MODEL)) {
            Optional<ModelFile> model = savedModel(call.polyad(), file.path());
            if (model.isPresent()) {
                description.model(model.get());
                return;
            }
        }
        try {
            description.data(files.read(file));
        } catch (
                AmbiguousFileException e) { // Where only the choice of array is open, the list of arrays is the answer.
            if (!undecided) {
                throw e;
            }
            description.findings.note(String.valueOf(e.getMessage()));
        }
        if (contents.size() > 1) {
            description.arrays(contents);
        }
    }

    /** Empty for a faulty file: reading its data then reports the fault. */
    private static Map<String, String> contents(DataFiles files, Located file) {
        try {
            return files.contents(file);
        } catch (IOException | UncheckedIOException | InvalidInputException e) {
            return Map.of();
        }
    }

    private static Optional<ModelFile> savedModel(Polyad polyad, Path path) {
        try {
            return Optional.of(polyad.open(path))
                    .filter(model -> !model.family().isEmpty());
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    /** The same facts for JSON and for text. */
    private static final class Description {
        final Map<String, Object> fields = new LinkedHashMap<>();
        final Map<String, String> facts = new LinkedHashMap<>();
        final Findings.Builder findings = Findings.builder();

        void put(String name, Object field, String fact) {
            fields.put(name, field);
            facts.put(name, fact);
        }

        void data(Dataset data) {
            put("shape", data.shape().sizes(), data.shape().toString());
            axes(data.axes());
            findings.metric("cells", (double) data.shape().cells());
            Tensor tensor = data.tensor();
            if (StoredValues.entries(tensor).isPresent()) {
                String storage = tensor instanceof IncompleteTensor ? "incomplete" : "sparse";
                put("storage", storage, storage);
                findings.metric("entries", (double) StoredValues.count(tensor));
                statistics(StoredValues.of(tensor));
                if (tensor instanceof IncompleteTensor) {
                    findings.metric("missing", (double) (data.shape().cells() - StoredValues.count(tensor)));
                }
            } else if (tensor instanceof ComplexTensor complex) {
                put("storage", "complex", "complex");
                findings.note("The least and the greatest value are magnitudes.");
                statistics(complex.map((real, imaginary) -> Double.isNaN(real) || Double.isNaN(imaginary)
                                ? Double.NaN
                                : Math.hypot(real, imaginary))
                        .blocks());
            } else if (tensor instanceof DenseTensor dense) {
                put("storage", "dense", "dense");
                statistics(StoredValues.of(dense));
            }
            findings.addAll(data.findings());
        }

        void model(ModelFile model) {
            put("family", model.family(), model.family());
            String shape = model.provenance().getOrDefault("shape", "");
            if (shape.matches(SIZES)) {
                put("shape", Rank.parse(shape).terms()[0], shape);
            }
            axes(model.axes());
            Map<String, String> arrays = new LinkedHashMap<>();
            model.arrays()
                    .forEach((name, array) -> arrays.put(
                            name,
                            model.isComplex()
                                    ? ComplexTensor.ofParts(array).shape() + " complex128"
                                    : array.shape() + " float64"));
            arrays(arrays);
            fields.put("provenance", model.provenance());
            findings.addAll(ModelExport.withProvenance(model.findings(), model.provenance()));
        }

        void arrays(Map<String, String> contents) {
            Map<String, Object> arrays = new LinkedHashMap<>();
            contents.forEach((name, summary) -> {
                arrays.put(name, array(summary));
                facts.put("array " + name, summary);
            });
            fields.put("arrays", arrays);
        }

        /** A format's summary is the sizes, if there are any, and then the type, as in "5x201x61 double". */
        private static Map<String, Object> array(String summary) {
            String[] words = summary.split(" ", 2);
            return words[0].matches(SIZES)
                    ? JsonView.object(
                            "shape",
                            Arrays.stream(words[0].split("x", -1))
                                    .mapToInt(Integer::parseInt)
                                    .toArray(),
                            "type",
                            words.length > 1 ? words[1] : "")
                    : JsonView.object("shape", new int[0], "type", summary.strip());
        }

        private void axes(List<Axis> axes) {
            fields.put(
                    "axes",
                    axes.stream()
                            .map(axis -> JsonView.object("name", axis.name(), "labels", axis.labels()))
                            .toList());
            for (int mode = 0; mode < axes.size(); mode++) {
                Axis axis = axes.get(mode);
                int count = axis.labels().size();
                String labels = count > 4
                        ? axis.label(0) + ", " + axis.label(1) + ", ..., " + axis.label(count - 1)
                        : String.join(", ", axis.labels());
                if (!axis.equals(Axis.plain())) {
                    facts.put("mode " + mode, axis.name() + (axis.name().isEmpty() || count == 0 ? "" : ": ") + labels);
                }
            }
        }

        private void statistics(Iterable<double[]> blocks) {
            long missing = 0;
            long infinite = 0;
            double min = Double.POSITIVE_INFINITY;
            double max = Double.NEGATIVE_INFINITY;
            for (double[] block : blocks) {
                for (double value : block) {
                    if (Double.isFinite(value)) {
                        min = value < min ? value : min;
                        max = value > max ? value : max;
                    } else if (Double.isNaN(value)) {
                        missing++;
                    } else {
                        infinite++;
                    }
                }
            }
            findings.metric("missing", (double) missing);
            if (min <= max) {
                findings.metric("min", min).metric("max", max).metric("norm", norm(blocks, Math.max(max, -min)));
            }
            if (infinite > 0) {
                findings.warn("The data hold infinite values (" + TextView.number((double) infinite)
                        + "), which a fit refuses.");
            }
        }

        /** Over the finite cells, scaled so that the squares neither overflow nor vanish. */
        private static double norm(Iterable<double[]> blocks, double largest) {
            double scale = Math.scalb(1.0, -Math.getExponent(largest));
            double sum = 0;
            for (double[] block : blocks) {
                for (double value : block) {
                    if (Double.isFinite(value)) {
                        sum += (value * scale) * (value * scale);
                    }
                }
            }
            return Math.sqrt(sum) / scale;
        }
    }
}
