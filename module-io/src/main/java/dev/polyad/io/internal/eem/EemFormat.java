package dev.polyad.io.internal.eem;

import dev.polyad.data.Dataset;
import dev.polyad.eem.EemOptions;
import dev.polyad.eem.Exports;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.Encodings;
import dev.polyad.tables.text.TextOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A folder of excitation-emission matrices as sample x emission x excitation, or one of them as a matrix. */
public final class EemFormat implements Format {
    @Override
    public String id() {
        return "eem";
    }

    @Override
    public String description() {
        return "A folder of fluorescence exports from Aqualog, Cary, Edinburgh, Fluoromax, Hitachi, JASCO or Shimadzu instruments, or plain CSV.";
    }

    /** None: a folder has no extension, and a single export shows by its content. */
    @Override
    public List<String> extensions() {
        return List.of();
    }

    @Override
    public List<Parameter> parameters() {
        return Stream.of(EemOptions.BASIC, EemOptions.LAYOUT, TextOptions.ofAnySheet())
                .flatMap(List::stream)
                .toList();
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
        boolean shimadzu = text.contains("EX Wavelength/EM Wavelength") || text.contains("EM Wavelength/EX Wavelength");
        boolean edinburgh = text.contains("Fixed/Offset") && text.contains(" Scan");
        boolean jasco = text.contains("JASCO")
                && text.contains("FLUORESCENCE")
                && text.matches("(?s).*XYDATA\\s*([,;\t] *[1-9]\\d\\d([.,]\\d+)?){3}.*");
        return cary || hitachi || horiba || shimadzu || edinburgh || jasco ? Match.CONTENT : Match.NONE;
    }

    @Override
    public List<Path> dataFilesIn(Path folder) throws IOException {
        return Exports.list(folder);
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return new EemStack(path, parameters).read();
    }
}
