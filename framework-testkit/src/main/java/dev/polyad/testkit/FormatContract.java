package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.spi.Format;
import dev.polyad.spi.Format.Ability;
import dev.polyad.spi.Format.Match;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/**
 * A format reads back what it wrote, knows its own files from others, and meets a damaged one with a message.
 *
 * <p>Only the abilities that it declares are checked, in temporary folders that are deleted afterwards. It must not
 * recognise random bytes. Its sample is cut short, or has a bit flipped, 60 times; reading may then succeed, or throw
 * {@link IOException}, {@link UncheckedIOException} or an {@link InvalidInputException} with a message, but nothing
 * else. A model's arrays must come back exactly.
 *
 * @since 1.0
 */
public abstract class FormatContract extends PluginContract<Format> {
    /** For subclasses, which name their formats in {@link #plugins()}. */
    protected FormatContract() {
        super(Format.class);
    }

    /**
     * Data that the format can hold. Only their shape and values are compared with what is read.
     *
     * @param format the one under test
     * @return the same values on each call, all finite, since NaN fails the comparison; by default a 4 x 3 x 2 tensor
     */
    protected Dataset data(Format format) {
        return Dataset.of(Planted.seed(1).tensor(4, 3, 2));
    }

    /**
     * The relative error that writing and reading {@link #data} may cause. It does not apply to models.
     *
     * @param format the one under test
     * @return the most that ‖read − data‖ / ‖data‖ may be; by default 0
     */
    protected double tolerance(Format format) {
        return 0;
    }

    /**
     * Makes a file that holds {@link #data}; by default the format writes it, with the {@link #settings}. A format that
     * reads data but cannot write them must override this.
     *
     * @param format the one under test
     * @param folder empty, and deleted after the check
     * @return a new file or folder within it. The check of damage overwrites the file, or a folder's first in the order
     *     of paths, which needs two or more bytes
     * @throws IOException if it cannot be written
     * @throws AssertionError by default, if the format cannot write data
     */
    protected Path sample(Format format, Path folder) throws IOException {
        assertTrue(format.abilities().contains(Ability.WRITE_DATA), "override sample() for a format that only reads");
        Path file = named(format, folder);
        format.write(data(format), file, parameters(format));
        return file;
    }

    /**
     * Whether the format must recognise its {@link #sample}, given the path and at most the first 4096 bytes.
     *
     * @param format the one under test
     * @return false for a format that is used only when asked for by name; by default true
     */
    protected boolean isRecognised(Format format) {
        return true;
    }

    /**
     * Whether a model's family, labels and provenance must come back as they were written.
     *
     * @param format the one under test; asked only if it both writes and reads models
     * @return false for a format that has room for a model's arrays only; by default true
     */
    protected boolean keepsMetadata(Format format) {
        return true;
    }

    @Override
    final void addChecks(Format format, BiConsumer<String, Executable> check) {
        Set<Ability> can = format.abilities();
        check.accept("names its extensions and abilities", () -> {
            assertFalse(can.isEmpty(), "it has no ability");
            format.extensions()
                    .forEach(name -> assertTrue(name.matches("[a-z0-9][a-z0-9.]*"), "the extension '" + name + "'"));
        });
        check.accept("leaves other files alone", Folder.with(folder -> leavesOthersAlone(format, folder)));
        if (can.contains(Ability.READ_DATA)) {
            check.accept("recognises and reads its own file", Folder.with(folder -> reads(format, folder)));
            check.accept("meets a damaged file with a message", Folder.with(folder -> survivesDamage(format, folder)));
        } else if (can.contains(Ability.WRITE_DATA)) {
            check.accept("writes data", Folder.with(folder -> assertWritten(sample(format, folder))));
        }
        if (can.contains(Ability.WRITE_MODEL)) {
            check.accept("keeps a model", Folder.with(folder -> keepsModel(format, named(format, folder))));
        }
        if (can.contains(Ability.WRITE_FINDINGS)) {
            check.accept("writes findings", Folder.with(folder -> {
                Table table = Table.titled("Values").column("value", new double[] {1, Double.NaN, -2});
                format.writeFindings("Title", Findings.builder().table(table).build(), named(format, folder));
                assertWritten(named(format, folder));
            }));
        }
    }

    private static Path named(Format format, Path folder) {
        return folder.resolve(format.extensions().stream()
                .findFirst()
                .map("a sample."::concat)
                .orElse("a sample"));
    }

    private static void assertWritten(Path file) throws IOException {
        assertTrue(Files.exists(file) && Files.size(file) > 0, "nothing was written");
    }

    private static void leavesOthersAlone(Format format, Path folder) throws IOException {
        byte[] noise = new byte[4096];
        new Random(1).nextBytes(noise);
        for (int length : new int[] {1, 3, noise.length}) {
            byte[] head = Arrays.copyOf(noise, length);
            Path file = Files.write(folder.resolve("noise.unknown"), head);
            assertEquals(Match.NONE, format.recognise(file, head), length + " random bytes");
        }
    }

    private void reads(Format format, Path folder) throws IOException {
        Path file = sample(format, folder);
        byte[] content = Files.isDirectory(file) ? new byte[0] : Files.readAllBytes(file);
        Match match = format.recognise(file, Arrays.copyOf(content, Math.min(content.length, 4096)));
        assertTrue(match != Match.NONE || !isRecognised(format), "its own file is not recognised");
        Checks.assertClose(
                data(format).tensor().toDense(),
                format.read(file, parameters(format)).tensor().toDense(),
                tolerance(format),
                "the values read");
    }

    /** Damage may leave a valid file, as in a table that ends early. What must not come is any other exception. */
    private void survivesDamage(Format format, Path folder) throws IOException {
        Path sample = sample(format, folder);
        Path file;
        try (Stream<Path> files = Files.walk(sample)) {
            file = files.filter(Files::isRegularFile).sorted().findFirst().orElseThrow();
        }
        byte[] sound = Files.readAllBytes(file);
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            int at = 1 + random.nextInt(sound.length - 1);
            byte[] damaged = Arrays.copyOf(sound, trial % 2 == 0 ? at : sound.length);
            damaged[at - 1] ^= (byte) (trial % 2 == 0 ? 0 : 1 << random.nextInt(Byte.SIZE));
            Files.write(file, damaged);
            try {
                format.read(sample, parameters(format));
            } catch (InvalidInputException | IOException | UncheckedIOException refusal) {
                assertTrue(
                        !(refusal instanceof InvalidInputException) || refusal.getMessage() != null,
                        "a refusal has no message");
            } catch (RuntimeException e) {
                throw new AssertionError((trial % 2 == 0 ? "a cut at byte " : "a change to byte ") + at + ": " + e, e);
            }
        }
    }

    private void keepsModel(Format format, Path file) throws IOException {
        Planted planted = Planted.seed(1);
        ModelFile model = ModelFile.of(Map.of(
                        "weights",
                        planted.tensor(2),
                        "factor_0",
                        planted.tensor(2, 2),
                        "factor_1",
                        planted.tensor(3, 2)))
                .withFamily("cp")
                .withAxes(List.of(Axis.of("site", List.of("Köln", "a \"b\", c")), Axis.of("nm", 250, 255.5, 260)))
                .withProvenance(Map.of("seed", "7"));
        format.writeModel(model, file);
        assertWritten(file);
        if (format.abilities().contains(Ability.READ_MODEL)) {
            ModelFile read = format.readModel(file);
            assertEquals(model.arrays().keySet(), read.arrays().keySet(), "the arrays");
            model.arrays()
                    .forEach((name, array) -> Checks.assertClose(
                            array, Objects.requireNonNull(read.arrays().get(name)), 0, name));
            if (keepsMetadata(format)) {
                assertEquals(model.family(), read.family(), "the family");
                assertEquals(model.axes(), read.axes(), "the axes");
                assertEquals(model.provenance(), read.provenance(), "the provenance");
            }
        }
    }
}
