package dev.polyad.io;

import static dev.polyad.io.Fixtures.POLYAD;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damages valid files at random. Each must then be read or be refused cleanly. */
@Tag("slow")
class MutationTest {
    private static final int MUTANTS = Integer.getInteger("mutants", 250);
    private static final byte[] TELLING =
            "\0\1\377\177\200,;\t\n\" -.0919e<>/:{}[]".getBytes(StandardCharsets.ISO_8859_1);
    private static final Map<String, String> TEXTS = Map.of(
            "matrix.csv", "Title\nDate,a,b\n,mg,mg\n1/13/2024 6:00,1.5,\n2/1/2024 7:00,\"1,200.5\",3\n",
            "long.csv", "s;nm;value\na;300;1,5\na;310;2\nb;300;NA\nb;310;4\n",
            "frostt.tns", "# c\n1 1 1 1.5\n2 3 1 2\n2 2 2 3\n",
            "sparse.tns", "sptensor\n3\n2 3 2\n2\n1 1 1 1.5\n2 3 1 2\n",
            "kruskal.tns", "ktensor\n2\n2 1\n2\n3 2\nmatrix\n2\n2 2\n1 2\n3 4\nmatrix\n2\n1 2\n5 6\n",
            "dense.tns", "tensor\n2\n2 2\n1\n2\n3\n4\n",
            "cary.csv", "a_EX_250.00,,a_EX_260.00,,\nnm,I,nm,I,\n300,1,300,2,\n302,3,302,4,\n\nlog\n",
            "horiba.dat", "F1\t250\t260\t270\nnm\t\t\t\n300\t1\t2\t3\n302\t4\t5\t6\n");

    @TempDir
    Path folder;

    private static byte[] mutate(byte[] original, SplittableRandom random) {
        byte[] bytes = original.clone();
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 1; edits--) {
            int at = random.nextInt(bytes.length);
            int length = random.nextInt(Math.min(12, bytes.length - at));
            switch (random.nextInt(10)) {
                case 0 -> bytes = Arrays.copyOf(bytes, at);
                case 1 -> System.arraycopy(bytes, at + length, bytes, at, bytes.length - at - length);
                case 2 -> System.arraycopy(bytes, at, bytes, at + length, bytes.length - at - length);
                case 3, 4, 5 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                default -> bytes[at] = TELLING[random.nextInt(TELLING.length)];
            }
        }
        return bytes;
    }

    private interface Mutant {
        void write(Path path, SplittableRandom random) throws IOException;
    }

    private void attack(String name, Mutant mutant, Consumer<Path> reader) throws IOException {
        Path path = folder.resolve(name);
        int refused = 0;
        for (int seed = 0; seed < MUTANTS; seed++) {
            mutant.write(path, new SplittableRandom(seed));
            try {
                reader.accept(path);
            } catch (InvalidInputException e) {
                assertTrue(e.getMessage().startsWith(folder.toString()), e.getMessage());
                refused++;
            } catch (RuntimeException | Error e) {
                throw new AssertionError(name + " with seed " + seed, e);
            }
        }
        assertTrue(refused > 0, "no mutant of " + name + " was refused");
    }

    static Set<String> texts() {
        return new TreeSet<>(TEXTS.keySet());
    }

    @ParameterizedTest
    @MethodSource("texts")
    void text(String name) throws IOException {
        byte[] bytes = TEXTS.get(name).getBytes(StandardCharsets.UTF_8);
        POLYAD.read(Files.write(folder.resolve(name), bytes));
        attack(name, (path, random) -> Files.write(path, mutate(bytes, random)), POLYAD::read);
    }

    @ParameterizedTest
    @CsvSource({
        "fortran.npy,",
        "labelled.npz,",
        "types.npz,f_i2",
        "struct.mat,",
        "compressed.mat,S",
        "v73.mat,",
        "groups.h5,gzip",
        "complex.npy,",
        "complex.mat,K",
        "complex73.mat,chunked",
        "complex.h5,padded",
        "dated.xlsx,"
    })
    void binary(String name, String variable) throws IOException {
        byte[] bytes = Files.readAllBytes(Fixtures.sample(name));
        Choice choice = variable == null ? Choice.auto() : Fixtures.choice("var=" + variable);
        attack(name, (path, random) -> Files.write(path, mutate(bytes, random)), path -> POLYAD.read(path, choice));
    }

    @Test
    void matObjects() throws IOException {
        Path source = folder.resolve("source.mat");
        POLYAD.write(
                Dataset.of(SparseTensor.of(Shape.of(2, 3), new int[][] {{0, 1}, {1, 2}}, new double[] {1, 2})), source);
        byte[] sparse = Files.readAllBytes(source);
        attack("sparse.mat", (path, random) -> Files.write(path, mutate(sparse, random)), POLYAD::read);
        POLYAD.save(Fixtures.fullModel(), source);
        byte[] model = Files.readAllBytes(source);
        attack("model.mat", (path, random) -> Files.write(path, mutate(model, random)), POLYAD::open);
    }

    /** Damages one entry and packs the archive again, so that the checksum does not shield the parser behind it. */
    @ParameterizedTest
    @ValueSource(strings = {"model-v1.npz", "model-v2.npz", "dated.xlsx"})
    void entriesOfArchives(String name) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        try (ZipFile zip = new ZipFile(Fixtures.sample(name).toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.getName().matches("docProps.*|.*theme.*")) {
                    entries.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
                }
            }
        }
        Mutant repacked = (path, random) -> {
            int victim = random.nextInt(entries.size());
            try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(path)))) {
                for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                    zip.putNextEntry(new ZipEntry(entry.getKey()));
                    zip.write(victim-- == 0 ? mutate(entry.getValue(), random) : entry.getValue());
                }
            }
        };
        attack(name, repacked, name.endsWith("npz") ? POLYAD::open : POLYAD::read);
    }
}
