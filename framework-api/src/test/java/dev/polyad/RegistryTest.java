package dev.polyad;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Dataset;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryTest {
    /** A format that writes half a file and then fails. */
    public static final class Failing implements Format {
        @Override
        public String id() {
            return "failing";
        }

        @Override
        public String description() {
            return "Fails.";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.real("rate", 0.5, "A rate.").strictlyWithin(0, 1));
        }

        @Override
        public List<String> extensions() {
            return List.of("x");
        }

        @Override
        public Set<Ability> abilities() {
            return Set.of(Ability.WRITE_DATA);
        }

        @Override
        public void write(Dataset data, Path path, Parameters parameters) throws IOException {
            Files.writeString(path, "half");
            throw new IOException("the disk is full");
        }
    }

    private final Registry registry = Registry.empty();

    @Test
    void pluginsComeAndGoAndIdsAreUnique() {
        Format format = new Failing();
        registry.add(format);
        assertThrows(PluginException.class, () -> registry.add(new Failing()));
        assertEquals(
                "unknown format 'y'; available: failing",
                assertThrows(InvalidInputException.class, () -> registry.require(Format.class, "", "y"))
                        .getMessage());
        assertTrue(registry.remove(format));
        assertEquals(Optional.empty(), registry.find(Format.class, "", "failing"));
    }

    @Test
    void aBrokenServiceIsReportedAndTheNextStillLoads(@TempDir Path folder) throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(Format.class.getName()), "no.such.Plugin\n" + Failing.class.getName());
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            registry.discover(loader).discover(loader);
        }
        assertEquals(1, registry.all(Format.class).size());
        assertEquals(1, registry.failures().size());
        assertTrue(registry.failures().get(0).contains("no.such.Plugin"));
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse(@TempDir Path folder) throws IOException {
        registry.add(new Failing());
        Path file = Files.writeString(folder.resolve("data.x"), "old");
        Dataset data = Dataset.of(Matrix.identity(2).asTensor());
        assertEquals(
                file + ": the disk is full",
                assertThrows(
                                InvalidInputException.class,
                                () -> Polyad.using(registry).write(data, file))
                        .getMessage());
        assertEquals("old", Files.readString(file));
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(file), files.toList());
        }
    }

    @Test
    void choicesRanksAndParametersAreParsedAndChecked() {
        Choice choice = Choice.parse("rals:decay=0.8,0.9,lambda=1");
        assertEquals(Map.of("decay", "0.8,0.9", "lambda", "1"), choice.values());
        assertEquals(choice, Choice.parse(choice.toString()));
        assertArrayEquals(
                new int[][] {{2, 2, 1}, {3, 3, 1}}, Rank.parse("2x2x1, 3x3x1").terms());
        assertThrows(InvalidInputException.class, () -> Rank.parse("3,").perMode());
        assertEquals(0.5, Parameters.of(new Failing(), Map.of()).real("rate"));
        for (String bad : List.of("1", "NaN", "fast")) {
            assertTrue(assertThrows(
                            InvalidInputException.class, () -> Parameters.of(new Failing(), Map.of("rate", bad)))
                    .getMessage()
                    .contains("above 0 and below 1"));
        }
    }
}
