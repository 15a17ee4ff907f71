package dev.polyad.io.internal.tns;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.model.StoredModel;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.Encodings;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The text files of Tensor Toolbox (Bader and Kolda) and pyttb. A {@code ktensor} is both data and a CP model. */
public final class ToolboxFormat implements Format {
    @Override
    public String id() {
        return "tensor-toolbox";
    }

    @Override
    public String description() {
        return "Tensor Toolbox text: a tensor, sptensor, ktensor or matrix.";
    }

    @Override
    public List<String> extensions() {
        return List.of("tns", "ttb");
    }

    @Override
    public List<Parameter> parameters() {
        return Lines.parameters(Parameter.choice(
                "matrix-order",
                List.of(TextOptions.AUTO, "rows", "columns"),
                "whether a Tensor Toolbox matrix is listed by rows (pyttb) or by columns (MATLAB)"));
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA, Ability.READ_MODEL, Ability.WRITE_MODEL);
    }

    /** In a .tns file any word before the order counts, so that a wrong keyword is reported as such. */
    @Override
    public Match recognise(Path path, byte[] head) {
        Match byName = Format.super.recognise(path, head);
        String keyword = byName == Match.NAME ? "[a-z]+" : "(tensor|sptensor|ktensor|matrix)";
        boolean header = Pattern.compile("(?i)\\s*+" + keyword + "\\h*+\\R\\s*+\\d++\\h*+\\R")
                .matcher(Encodings.decode(head))
                .lookingAt();
        return header ? Match.CONTENT : byName;
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        Optional<Dataset> plain = parameters.isGiven("matrix-order")
                ? Optional.empty()
                : PlainEntries.read(path, parameters, ToolboxFormat::sparseHeader);
        if (plain.isPresent()) {
            return plain.get();
        }
        try (ToolboxReader reader = new ToolboxReader(path, parameters)) {
            return reader.data();
        }
    }

    private static PlainEntries.@Nullable Header sparseHeader(Lines lines) throws IOException {
        if (!lines.expect(1, "the keyword").cell(0).equalsIgnoreCase("sptensor")) {
            return null;
        }
        Shape shape = lines.shape(lines.expect(1, "the order"));
        return PlainEntries.Header.of(shape, Lines.integer(lines.expect(1, "the number of entries"), 0), lines.line());
    }

    @Override
    public ModelFile readModel(Path path) throws IOException {
        try (ToolboxReader reader = new ToolboxReader(path, Parameters.of(this, Map.of()))) {
            return StoredModel.of(reader.model());
        }
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        try (Writer out = Lines.create(path, parameters)) {
            if (data.tensor() instanceof SparseTensor sparse) {
                out.write(header("sptensor", sparse.shape()) + sparse.values().length + "\n");
                for (int entry = 0; entry < sparse.values().length; entry++) {
                    Entries.write(out, sparse.index(entry), sparse.values()[entry], parameters);
                }
                return;
            }
            if (parameters.isGiven("index-base")) {
                throw new InvalidInputException("--index-base applies to sparse data only");
            }
            out.write(header("tensor", data.shape()));
            Layout.COLUMN_MAJOR.write(data.tensor().toDense(), (values, at, count) -> {
                for (int i = 0; i < count; i++) {
                    out.write(line(values[at + i]));
                }
            });
        }
    }

    @Override
    public void writeModel(ModelFile file, Path path) throws IOException {
        CpModel model = StoredModel.asCp(file)
                .filter(cp -> file.adjustments().isEmpty())
                .orElseThrow(
                        () -> new InvalidInputException(
                                "a ktensor holds only a real CP model of the values themselves, without centring or scaling; save this one as .npz"));
        try (Writer out = Files.newBufferedWriter(path)) {
            out.write(header("ktensor", model.shape()) + model.rank() + "\n" + line(model.weights()));
            for (Matrix factor : model.factors()) {
                out.write(header("matrix", Shape.of(factor.rows(), factor.columns())));
                for (int row = 0; row < factor.rows(); row++) {
                    out.write(line(factor.row(row)));
                }
            }
        }
    }

    private static String header(String keyword, Shape shape) {
        return keyword + "\n" + shape.order() + "\n" + shape.toString().replace('x', ' ') + "\n";
    }

    private static String line(double... values) {
        return Arrays.stream(values).mapToObj(Numerals::format).collect(Collectors.joining(" ", "", "\n"));
    }
}
