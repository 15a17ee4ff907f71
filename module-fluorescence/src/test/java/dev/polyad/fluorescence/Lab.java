package dev.polyad.fluorescence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;

/** Exports of two fluorophores, which peak at 280/340 and 340/440 nm. */
final class Lab {
    static final Polyad POLYAD = Polyad.load();
    static final double[] EMISSION =
            DoubleStream.iterate(300, nm -> nm <= 550, nm -> nm + 5).toArray();
    static final double[] EXCITATION =
            DoubleStream.iterate(250, nm -> nm <= 400, nm -> nm + 10).toArray();

    private Lab() {}

    static double bell(double x, double peak, double width) {
        return Math.exp(-(x - peak) * (x - peak) / (2 * width * width));
    }

    static DoubleBinaryOperator mixture(double first, double second) {
        return (em, ex) ->
                first * bell(em, 340, 20) * bell(ex, 280, 15) + second * bell(em, 440, 35) * bell(ex, 340, 25);
    }

    static Path write(Path file, DoubleBinaryOperator value) throws IOException {
        return write(file, "", EMISSION, EXCITATION, value);
    }

    static Path write(Path file, String corner, double[] down, double[] across, DoubleBinaryOperator value)
            throws IOException {
        StringBuilder text = new StringBuilder(corner);
        Arrays.stream(across).forEach(x -> text.append(',').append(x));
        for (double y : down) {
            text.append('\n').append(y);
            Arrays.stream(across).forEach(x -> text.append(',').append(value.applyAsDouble(y, x)));
        }
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text.append('\n'));
    }

    /** Each option is {@code name=value}, or a flag's name. */
    static Choice choice(String... options) {
        Choice choice = Choice.auto();
        for (String option : options) {
            String[] parts = option.split("=", 2);
            choice = choice.with(parts[0], parts.length == 1 ? "true" : parts[1]);
        }
        return choice;
    }

    static Dataset read(Path path, String... options) {
        return POLYAD.read(path, choice(options));
    }

    static void assertSample(Dataset data, int sample, DoubleBinaryOperator expected) {
        double[] emission = data.axes().get(1).coordinates().orElseThrow();
        double[] excitation = data.axes().get(2).coordinates().orElseThrow();
        for (int i = 0; i < emission.length; i++) {
            for (int j = 0; j < excitation.length; j++) {
                assertEquals(
                        expected.applyAsDouble(emission[i], excitation[j]),
                        data.tensor().toDense().get(sample, i, j),
                        1e-9,
                        excitation[j] + "/" + emission[i]);
            }
        }
    }

    static void assertRefused(String cause, Path path, String... options) {
        String message = assertThrows(InvalidInputException.class, () -> read(path, options))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    static void assertWarns(String words, Findings findings) {
        assertTrue(
                findings.warnings().stream().anyMatch(warning -> warning.contains(words)),
                findings.warnings()::toString);
    }
}
