package dev.polyad.fluorescence.internal.openfluor;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Grid;
import dev.polyad.eem.Spectrum;
import dev.polyad.fluorescence.internal.input.TypedText;
import dev.polyad.fluorescence.internal.model.Components;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The excitation and emission spectra of a model's components, as OpenFluor (Murphy, Stedmon, Wenig and Bro 2014) keeps them. */
record Spectra(String name, List<Spectrum> excitation, List<Spectrum> emission) {
    /** OpenFluor's fields, in the order that it expects them. */
    private static final List<String> FIELDS = List.of(
            "name",
            "creator",
            "email",
            "doi",
            "reference",
            "unit",
            "toolbox",
            "date",
            "fluorometer",
            "nSample",
            "constraints",
            "validation",
            "methods",
            "preprocess",
            "sources",
            "ecozones",
            "description");

    static Components componentsOf(Polyad polyad, ModelFile file, Path path) {
        return Components.of(polyad.model(file), file.axes(), file.adjustments())
                .orElseThrow(() ->
                        new InvalidInputException(path + " holds no CP model with axes named emission and excitation"));
    }

    static Spectra of(String name, Components components) {
        return new Spectra(
                name,
                IntStream.range(0, components.count())
                        .mapToObj(components::excitation)
                        .toList(),
                IntStream.range(0, components.count())
                        .mapToObj(components::emission)
                        .toList());
    }

    /** From a model file of Polyad's, or a text file of OpenFluor's. */
    static Spectra read(Polyad polyad, Path path) throws IOException {
        if (!Exports.isExport(path)) {
            return of(Exports.nameOf(path), componentsOf(polyad, polyad.open(path), path));
        }
        List<String> lines = TypedText.lines(path);
        Spectra spectra = new Spectra(Exports.nameOf(path), rows(path, lines, "Ex"), rows(path, lines, "Em"));
        if (spectra.excitation.size() != spectra.emission.size()) {
            throw new InvalidInputException(path + ": the rows Ex and Em have different numbers of components");
        }
        return spectra;
    }

    /** The fields that have a value in an earlier export, in a new map; none if there is no such file. */
    static Map<String, String> filledFields(Path path) throws IOException {
        Map<String, String> fields = new HashMap<>();
        for (String line : Files.isRegularFile(path) ? TypedText.lines(path) : List.<String>of()) {
            String[] parts = line.strip().split("\\s+", 2);
            if (parts.length == 2 && FIELDS.contains(parts[0])) {
                fields.put(parts[0], parts[1]);
            }
        }
        return fields;
    }

    private static List<Spectrum> rows(Path path, List<String> lines, String kind) {
        List<double[]> rows = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replace("\"", "").strip();
            if (!line.matches("(?i)" + kind + "[\\s,;].*")) {
                continue;
            }
            String[] cells = line.replaceFirst("[\\s,;]+$", "")
                    .split(
                            line.contains("\t")
                                    ? " *\t *"
                                    : line.contains(";") ? " *; *" : line.matches("..\\s*,.*") ? " *, *" : " +",
                            -1);
            double[] row = Arrays.stream(cells)
                    .skip(1)
                    .mapToDouble(cell -> cell.matches("[-+]?\\d*[.,]?\\d+([eE][-+]?\\d{1,2})?")
                            ? Double.parseDouble(cell.replace(',', '.'))
                            : Double.NaN)
                    .toArray();
            if (row.length < 2
                    || Arrays.stream(row).anyMatch(Double::isNaN)
                    || (!rows.isEmpty() && row.length != rows.get(0).length)) {
                throw new InvalidInputException(
                        path + ", line " + (i + 1) + ": a row holds a wavelength and then a number for each component");
            }
            rows.add(row);
        }
        if (rows.size() < 2) {
            throw new InvalidInputException(path + " is no OpenFluor file: it lacks rows that begin with " + kind);
        }
        Matrix table = Matrix.of(rows.toArray(double[][]::new));
        return Spectrum.columns(Dataset.of(
                        table.selectColumns(IntStream.range(1, table.columns()).toArray())
                                .asTensor())
                .withAxes(List.of(Axis.of("", table.column(0)), Axis.plain())));
    }

    /** The text of the file, with loadings of unit length on whole, evenly spaced nanometres. */
    String text(Map<String, String> fields) {
        StringBuilder text = new StringBuilder("#\t\n# Fluorescence Model\t\n#\t\n");
        FIELDS.forEach(field -> text.append(field)
                .append('\t')
                .append(fields.getOrDefault(field, "")
                        .replaceAll("\\p{Cc}+", " ")
                        .replaceFirst("^[-+=@ ]+", ""))
                .append('\n'));
        text.append("#\t\n# Excitation/Emission (Ex, Em), wavelength (nm), component[n] (intensity)\t\n#\t\n");
        append(text, "Ex", excitation);
        append(text, "Em", emission);
        return text.toString();
    }

    private static void append(StringBuilder text, String kind, List<Spectrum> spectra) {
        Grid grid = spectra.get(0).grid();
        long step = Math.max(1, Math.round((grid.last() - grid.first()) / Math.max(1, grid.size() - 1)));
        double[] wavelengths = DoubleStream.iterate(
                        Math.floor(grid.first()),
                        x -> x <= Math.ceil(grid.last()),
                        x -> x + (grid.covers(x) ? step : 1))
                .filter(grid::covers)
                .toArray();
        Matrix loadings = Matrix.of(spectra.stream()
                        .map(spectrum -> spectrum.on(wavelengths))
                        .toArray(double[][]::new))
                .transpose();
        loadings.scaleColumns(Arrays.stream(loadings.columnNorms())
                .map(norm -> norm > 0 ? 1 / norm : 0)
                .toArray());
        for (int i = 0; i < wavelengths.length; i++) {
            text.append(kind).append('\t').append(Grid.format(wavelengths[i]));
            Arrays.stream(loadings.row(i)).forEach(value -> text.append(String.format(Locale.ROOT, "\t%.8f", value)));
            text.append('\n');
        }
    }
}
