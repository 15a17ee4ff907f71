package dev.polyad.io.internal.numpy;

import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.io.internal.array.Node;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.NpyHeader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** NumPy's file of one array. */
public final class NpyFormat implements Format {
    @Override
    public String id() {
        return "npy";
    }

    @Override
    public String description() {
        return "One NumPy array, in either order and of any real or complex type.";
    }

    @Override
    public List<String> extensions() {
        return List.of("npy");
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
        return new String(head, StandardCharsets.ISO_8859_1).startsWith(NpyHeader.MAGIC)
                ? Match.SIGNATURE
                : Format.super.recognise(path, head);
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        Node node = Npy.describe(new Npy.FileSource(path), Files.size(path));
        return Catalog.array("the array", node).loader().load();
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        try (OutputStream out = Files.newOutputStream(path)) {
            Npy.write(data.tensor(), out);
        }
    }
}
