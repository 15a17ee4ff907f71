package dev.polyad.io.internal.numpy;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.io.internal.array.Archive;
import dev.polyad.io.internal.array.AxisVectors;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.model.StoredModel;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** NumPy's archive of named arrays. With the entry {@code meta.json} it is a model file. */
public final class NpzFormat implements Format {
    private static final String META = "meta.json";
    private static final String ARRAY = ".npy";

    private interface Content {
        void write(OutputStream out) throws IOException;
    }

    @Override
    public String id() {
        return "npz";
    }

    @Override
    public String description() {
        return "A NumPy archive of named arrays, and the model file.";
    }

    @Override
    public List<String> extensions() {
        return List.of("npz");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Catalog.parameter());
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA, Ability.READ_MODEL, Ability.WRITE_MODEL);
    }

    @Override
    public boolean holdsComplexNumbers() {
        return true;
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        return Archive.isZip(head) && (start.contains(ARRAY) || start.contains(META))
                ? Match.CONTENT
                : Format.super.recognise(path, head);
    }

    @Override
    public Map<String, String> contents(Path path) throws IOException {
        try (Archive archive = new Archive(path)) {
            return new Catalog(arrays(archive), '/').contents();
        }
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        try (Archive archive = new Archive(path)) {
            Map<String, Node> arrays = arrays(archive);
            if (archive.names().contains(META)) {
                StoredModel.refuseAsData(arrays, parameters);
            }
            SparseArchive sparse = new SparseArchive(arrays);
            return sparse.isOne() && !parameters.isGiven("var")
                    ? sparse.read()
                    : new Catalog(arrays, '/').read(parameters);
        }
    }

    @Override
    public ModelFile readModel(Path path) throws IOException {
        try (Archive archive = new Archive(path)) {
            if (!archive.names().contains(META)) {
                return StoredModel.bare(arrays(archive));
            }
            // Parsed, each few bytes of JSON can become an object.
            TextLimits.require(archive.size(META) / 8, archive.size(META), META);
            try (InputStream in = archive.open(META)) {
                return StoredModel.read(new String(in.readAllBytes(), StandardCharsets.UTF_8), arrays(archive));
            }
        }
    }

    private static Map<String, Node> arrays(Archive archive) throws IOException {
        Map<String, Node> arrays = new LinkedHashMap<>();
        for (String entry : archive.names()) {
            if (entry.endsWith(ARRAY)) {
                try {
                    arrays.put(
                            entry.substring(0, entry.length() - ARRAY.length()),
                            Npy.describe(() -> archive.open(entry), archive.size(entry)));
                } catch (InvalidInputException | IOException e) {
                    throw new InvalidInputException("in " + entry + ": " + e.getMessage(), e);
                }
            }
        }
        return arrays;
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        try (ZipOutputStream zip = Archive.create(path)) {

            for (Map.Entry<String, Node> variable :
                    AxisVectors.variables(data, parameters).entrySet()) {
                String entry = variable.getKey() + ARRAY;
                if (variable.getValue() instanceof Node.Array array) {
                    Tensor stored = array.loader().load().tensor();
                    Tensor values = stored instanceof ComplexTensor ? stored : stored.toDense();
                    store(zip, entry, out -> Npy.write(values, out));
                } else {
                    store(zip, entry, out -> Npy.write(Node.textOf(variable.getValue()), out));
                }
            }
        }
    }

    @Override
    public void writeModel(ModelFile model, Path path) throws IOException {
        byte[] meta = StoredModel.meta(model).getBytes(StandardCharsets.UTF_8);
        try (ZipOutputStream zip = Archive.create(path)) {
            for (Map.Entry<String, Tensor> array : StoredModel.arrays(model).entrySet()) {
                store(zip, array.getKey() + ARRAY, out -> Npy.write(array.getValue(), out));
            }
            store(zip, META, out -> out.write(meta));
        }
    }

    /** Stores an entry uncompressed, as {@code numpy.savez} does, which takes a first pass for its checksum. */
    private static void store(ZipOutputStream zip, String name, Content content) throws IOException {
        ZipEntry entry = Archive.entry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(0);
        CRC32 checksum = new CRC32();
        content.write(new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int at, int count) {
                checksum.update(bytes, at, count);
                entry.setSize(entry.getSize() + count);
            }
        });
        entry.setCrc(checksum.getValue());
        zip.putNextEntry(entry);
        content.write(zip);
        zip.closeEntry();
    }
}
