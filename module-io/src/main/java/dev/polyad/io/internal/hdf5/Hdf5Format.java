package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.AxisVectors;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.InputFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** HDF5 files. jHDF is loaded only when one is met. */
public final class Hdf5Format implements Format {
    @Override
    public String id() {
        return "hdf5";
    }

    @Override
    public String description() {
        return "An HDF5 or NetCDF-4 file, with arrays in any group.";
    }

    @Override
    public List<String> extensions() {
        return List.of("h5", "hdf5", "hdf");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Catalog.parameter());
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA);
    }

    @Override
    public boolean holdsComplexNumbers() {
        return true;
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith("\u0089HDF\r\n")
                ? Match.SIGNATURE
                : isClassicNetCdf(head) ? Match.NAME : Format.super.recognise(path, head);
    }

    /** It is recognised only to say what to do about it. */
    private static boolean isClassicNetCdf(byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).matches("(?s)CDF[\\x01\\x02\\x05].*");
    }

    @Override
    public Map<String, String> contents(Path path) throws IOException {
        return Hdf5File.read(path, top -> new Catalog(top, '/').contents());
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        if (isClassicNetCdf(InputFile.head(path))) {
            throw new InvalidInputException(
                    "this is classic NetCDF, and only NetCDF-4 is read; convert it with 'nccopy -k nc4'");
        }
        return Hdf5File.read(path, top -> new Catalog(top, '/').read(parameters));
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        Hdf5Writer.write(AxisVectors.variables(data, parameters), path);
    }
}
