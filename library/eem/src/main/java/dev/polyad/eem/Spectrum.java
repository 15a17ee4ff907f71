package dev.polyad.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Values by wavelength, such as one sample's absorbance. */
public record Spectrum(String name, Grid grid, double[] values) {
    /** Reads a file as a table with wavelengths down its first column. */
    public interface Reader {
        /** The table. */
        Dataset read(Path file) throws IOException;
    }

    /** The value at a wavelength, interpolated linearly; what it is names it in a refusal. */
    public double at(double wavelength, String what) {
        double value = grid.covers(wavelength) ? grid.interpolate(wavelength, i -> values[i]) : Double.NaN;
        if (Double.isNaN(value)) {
            throw new InvalidInputException("the " + what + " of " + name + " (" + grid + ") has no value at "
                    + Grid.format(wavelength) + " nm; narrow --emission-range or --excitation-range");
        }
        return value;
    }

    /** The values at some wavelengths, interpolated linearly; NaN beyond the grid. */
    public double[] on(double[] wavelengths) {
        return Arrays.stream(wavelengths)
                .map(x -> grid.covers(x) ? grid.interpolate(x, i -> values[i]) : Double.NaN)
                .toArray();
    }

    /** The same values under another name. */
    public Spectrum named(String other) {
        return new Spectrum(other, grid, values);
    }

    /** Each column of a table, named by its heading. */
    public static List<Spectrum> columns(Dataset table) {
        double[] wavelengths = table.axes()
                .get(0)
                .coordinates()
                .orElseThrow(() -> new InvalidInputException("the first column of a spectrum must hold wavelengths"));
        Grid grid = Grid.of(wavelengths, "wavelength");
        Matrix values = Matrix.of(Tensors.select(table.tensor().toDense(), 0, Grid.ascending(wavelengths)));
        return IntStream.range(0, values.columns())
                .mapToObj(j -> new Spectrum(table.axes().get(1).label(j), grid, values.column(j)))
                .toList();
    }

    /** One absorbance for each sample, from a table with a column per sample or a folder with a file per sample. */
    public static List<Spectrum> absorbances(Path path, List<String> samples, Reader reader) throws IOException {
        Map<String, Spectrum> byName = new LinkedHashMap<>();
        for (Path file : Files.isDirectory(path) ? ExportFolder.of(path).absorbancesOrAll() : List.of(path)) {
            List<Spectrum> spectra = columns(reader.read(file));
            for (Spectrum spectrum : spectra) {
                boolean own = spectra.size() == 1 && (!file.equals(path) || samples.size() == 1);
                String name = own ? (file.equals(path) ? samples.get(0) : Exports.nameOf(file)) : spectrum.name();
                if (byName.put(name, spectrum) != null) {
                    throw new InvalidInputException(path.getFileName() + " has two absorbances for '" + name + "'");
                }
            }
        }
        return samples.stream()
                .map(sample -> Exports.pair(sample, byName, path.getFileName() + " has no absorbance")
                        .named(sample))
                .toList();
    }
}
