package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.table.Reading;
import dev.polyad.io.internal.table.Tables;
import dev.polyad.io.internal.text.Numerals;
import dev.polyad.io.internal.text.Row;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The samples' absorbance spectra: a table with a column per sample, or a folder with a file per sample. */
final class Absorbances {
    /** One sample's absorbance. */
    record Spectrum(String sample, Grid grid, double[] values) {
        double at(double wavelength) {
            double value = grid.covers(wavelength) ? grid.interpolate(wavelength, i -> values[i]) : Double.NaN;
            if (Double.isNaN(value)) {
                throw new InvalidInputException("the absorbance of " + sample + " (" + grid + ") has no value at "
                        + Numerals.format(wavelength) + " nm; narrow --emission-range or --excitation-range");
            }
            return value;
        }
    }

    private Absorbances() {}

    /** One spectrum per sample, in the samples' order. */
    static List<Spectrum> read(Path path, List<Eem> samples, EemFiles files) throws IOException {
        Map<String, Spectrum> byName = new LinkedHashMap<>();
        for (Path file : Files.isDirectory(path) ? EemFiles.list(path) : List.of(path)) {
            List<Spectrum> spectra = files.open(file, Absorbances::columns);
            for (Spectrum spectrum : spectra) {
                boolean own = spectra.size() == 1 && (!file.equals(path) || samples.size() == 1);
                String name = own ? (file.equals(path) ? samples.get(0).name() : Eem.nameOf(file)) : spectrum.sample();
                if (byName.put(name, new Spectrum(name, spectrum.grid(), spectrum.values())) != null) {
                    throw new InvalidInputException(path.getFileName() + " has two absorbances for " + Row.quote(name));
                }
            }
        }
        List<Spectrum> matched = new ArrayList<>();
        for (Eem sample : samples) {
            Spectrum spectrum = byName.getOrDefault(
                    sample.name(), byName.get(String.valueOf(sample.file().getFileName())));
            if (spectrum == null) {
                throw new InvalidInputException(path.getFileName() + " has no absorbance for the sample '"
                        + sample.name() + "'; it has " + Row.quote(String.join(", ", byName.keySet())));
            }
            matched.add(spectrum);
        }
        return matched;
    }

    private static List<Spectrum> columns(Reading reading) throws IOException {
        Dataset table = Tables.readLabelledMatrix(reading);
        double[] wavelengths = table.axes()
                .get(0)
                .coordinates()
                .orElseThrow(() -> new InvalidInputException("the first column of absorbances must hold wavelengths"));
        Grid grid = Grid.of(wavelengths, "wavelength");
        Matrix values = Matrix.of(Tensors.select(table.tensor().toDense(), 0, Grid.ascending(wavelengths)));
        return IntStream.range(0, values.columns())
                .mapToObj(j -> new Spectrum(table.axes().get(1).label(j), grid, values.column(j)))
                .toList();
    }
}
