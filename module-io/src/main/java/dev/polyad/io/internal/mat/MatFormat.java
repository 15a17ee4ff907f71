package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.io.internal.array.Ktensor;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Toolboxes;
import dev.polyad.io.internal.hdf5.Hdf5File;
import dev.polyad.io.internal.model.StoredModel;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** MATLAB's workspace file. */
public final class MatFormat implements Format {
    private static final int HDF5_VERSION = 0x200;

    @Override
    public String id() {
        return "mat";
    }

    @Override
    public String description() {
        return "A MATLAB file of version 5 to 7.3, with arrays inside structs, cells and tensor or dataset objects.";
    }

    @Override
    public List<String> extensions() {
        return List.of("mat");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Catalog.parameter());
    }

    @Override
    public boolean holdsComplexNumbers() {
        return true;
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        return byteOrder(head) != null && new String(head, StandardCharsets.ISO_8859_1).startsWith("MATLAB ")
                ? Match.SIGNATURE
                : Format.super.recognise(path, head);
    }

    private static @Nullable ByteOrder byteOrder(byte[] head) {
        if (head.length < Mat5.HEADER_BYTES) {
            return null;
        }
        return switch (new String(head, Mat5.HEADER_BYTES - 2, 2, StandardCharsets.ISO_8859_1)) {
            case "IM" -> ByteOrder.LITTLE_ENDIAN;
            case "MI" -> ByteOrder.BIG_ENDIAN;
            default -> null;
        };
    }

    @Override
    public Set<Ability> abilities() {
        return EnumSet.allOf(Ability.class);
    }

    @Override
    public Map<String, String> contents(Path path) throws IOException {
        return open(path, variables -> new Catalog(variables, '.').contents());
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return open(path, variables -> {
            if (variables.containsKey(Workspaces.META)) {
                StoredModel.refuseAsData(variables, parameters);
            }
            return new Catalog(variables, '.').read(parameters);
        });
    }

    @Override
    public ModelFile readModel(Path path) throws IOException {
        return open(path, variables -> {
            if (variables.get(Workspaces.META) instanceof Node.Text meta) {
                return StoredModel.read(String.join("", meta.lines()), variables);
            }
            Optional<Ktensor> model = Toolboxes.onlyKtensor(variables);
            return model.isPresent() ? StoredModel.of(model.get()) : StoredModel.bare(variables);
        });
    }

    private static <T> T open(Path path, Hdf5File.Use<T> use) throws IOException {
        byte[] head;
        try (InputStream in = Files.newInputStream(path)) {
            head = in.readNBytes(Mat5.HEADER_BYTES);
        }
        ByteOrder order = byteOrder(head);
        if (order == null) {
            throw new InvalidInputException(
                    "this is truncated, or is no MAT file of version 5 or later; in MATLAB or Octave, save it with -v7");
        }
        int version = ByteBuffer.wrap(head).order(order).getShort(Mat5.HEADER_BYTES - Integer.BYTES);
        return version == HDF5_VERSION ? Hdf5File.read(path, use) : use.apply(Mat5Reader.read(path, order));
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        Mat5Writer.write(Workspaces.of(data, parameters), path);
    }

    @Override
    public void writeModel(ModelFile model, Path path) throws IOException {
        Mat5Writer.write(Workspaces.of(model), path);
    }

    @Override
    public void writeFindings(String title, Findings findings, Path path) throws IOException {
        Mat5Writer.write(Workspaces.of(title, findings), path);
    }
}
