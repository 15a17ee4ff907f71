package dev.polyad.io.internal.eem;

import dev.polyad.data.Dataset;
import dev.polyad.io.internal.text.Encodings;
import dev.polyad.io.internal.text.TextOptions;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A folder of excitation-emission matrices as sample x emission x excitation, or one of them as a matrix. */
public final class EemFormat implements Format {
    @Override
    public String id() {
        return "eem";
    }

    @Override
    public String description() {
        return "A folder of fluorescence exports from Cary, Aqualog, Fluoromax or Hitachi instruments, or plain CSV.";
    }

    /** None: a folder has no extension, and a single export shows by its content. */
    @Override
    public List<String> extensions() {
        return List.of();
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("blank", Parameter.Type.PATH, "the blank to subtract, which is then no sample"),
                Parameter.flag("mask-scatter", "treat Rayleigh and Raman scatter as missing"),
                Parameter.real("rayleigh-width", 15, "nm to mask on each side of Rayleigh scatter")
                        .atLeast(0),
                Parameter.real("raman-width", 10, "nm to mask on each side of Raman scatter")
                        .atLeast(0),
                Parameter.choice(
                        "below-excitation",
                        List.of("keep", "zero", "missing"),
                        "what to do with emission below the excitation wavelength"),
                Parameter.flag("raman-normalize", "divide by the area of the blank's Raman peak at 350 nm"),
                Parameter.of("raman-area", Parameter.Type.REAL, "divide by this Raman area")
                        .positive(),
                Parameter.of("absorbance", Parameter.Type.PATH, "absorbance spectra for inner-filter correction"),
                Parameter.real("path-length", 1, "the path in cm over which absorbance was measured")
                        .positive(),
                Parameter.flag("interpolate", "put differing wavelength grids on that of the first sample"),
                Parameter.of("emission-range", Parameter.Type.REALS, "the emission to keep, as FROM,TO in nm"),
                Parameter.of("excitation-range", Parameter.Type.REALS, "the excitation to keep, as FROM,TO in nm"),
                Parameter.choice("eem-rows", List.of("emission", "excitation"), "what runs down the rows of an export"),
                Parameter.of("exclude", Parameter.Type.TEXT, "files to leave out, between commas; * matches anything"),
                TextOptions.sheet(),
                TextOptions.missing(),
                TextOptions.decimal(),
                TextOptions.separator(),
                TextOptions.encoding());
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        if (head.length == 0) {
            return Files.isDirectory(path) ? Match.NAME : Match.NONE;
        }
        String text = Encodings.decode(head);
        boolean cary = text.contains("_EX_") && text.matches("(?s).*_EX_\\d[\\d.,]*\"?[,;\t]{2}.*");
        boolean hitachi = text.contains("3-D Scan") && text.contains("Data Points");
        // Aqualog and Fluoromax both write .dat files that open with a tabbed row of wavelengths.
        boolean horiba = path.toString().toLowerCase(Locale.ROOT).endsWith(".dat")
                && text.matches("(?s)[^\t\r\n]*(\t[1-9]\\d\\d([.,]\\d+)?){3}\\s.*[\r\n][1-9]\\d\\d[.,\t].*");
        return cary || hitachi || horiba ? Match.CONTENT : Match.NONE;
    }

    @Override
    public List<Path> dataFilesIn(Path folder) throws IOException {
        return EemFiles.list(folder);
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return new EemStack(path, parameters).read();
    }
}
