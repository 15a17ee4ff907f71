package dev.polyad.receptor.internal;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;

/** Small planted problems, and what tests do with them. */
final class Cases {
    static final Polyad POLYAD = Polyad.load();

    private Cases() {}

    /** A sample × species table of sparse sources, with daily samples and species s0, s1 and so on. */
    static Dataset table(int samples, int species, int rank, double noise, long seed) {
        Random random = new Random(seed);
        Matrix values = Matrices.multiply(
                sparse(samples, rank, random), sparse(species, rank, random).transpose());
        Matrix uncertainties = values.copy();
        for (int i = 0; i < values.data().length; i++) {
            uncertainties.data()[i] = 0.05 * values.data()[i] + 0.02;
            values.data()[i] += noise * uncertainties.data()[i] * random.nextGaussian();
        }
        List<Axis> axes = List.of(
                Axis.of(
                        "Date",
                        IntStream.range(0, samples)
                                .mapToObj(k ->
                                        LocalDate.of(2020, 1, 1).plusDays(k).toString())
                                .toList()),
                Axis.of("", IntStream.range(0, species).mapToObj(i -> "s" + i).toList()));
        return Dataset.of(values.asTensor())
                .withAxes(axes)
                .withUncertainty(Dataset.of(uncertainties.asTensor()).withAxes(axes));
    }

    private static Matrix sparse(int rows, int rank, Random random) {
        Matrix factor = Matrix.zeros(rows, rank);
        Arrays.setAll(
                factor.data(),
                i -> i / rank % rank == i % rank || random.nextInt(3) == 0 ? 0.2 + random.nextDouble() : 0);
        return factor;
    }

    /** One of EPA's sample files, without its labels. */
    static Dataset sample(String name) throws IOException {
        String root = System.getenv("POLYAD_REFERENCE_DATA");
        Path file = Path.of(root == null ? "" : root, "air", "Dataset-" + name + ".csv");
        Assumptions.assumeTrue(root != null && Files.exists(file), "POLYAD_REFERENCE_DATA lacks " + file.getFileName());
        return Dataset.of(Matrix.of(Files.readAllLines(file).stream()
                        .filter(line -> line.matches("\\d.*"))
                        .map(line -> Arrays.stream(line.split(",", -1))
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray())
                        .toArray(double[][]::new))
                .asTensor());
    }

    static Dataset of(Campaign campaign) {
        return campaign.concentrations.withUncertainty(campaign.uncertainties);
    }

    static Path settings(Path folder, String json) {
        try {
            return Files.writeString(Files.createTempFile(folder, "settings", ".json"), json.replace('\'', '"'));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static DenseTensor values(Dataset data) {
        return data.tensor().toDense();
    }

    static DenseTensor uncertainties(Dataset data) {
        return values(data.uncertainty().orElseThrow());
    }

    static boolean warns(Findings findings, String words) {
        return findings.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    static double q(FitResult<?> result) {
        return result.findings().metric("qTrue");
    }

    static double[] column(Findings findings, String title, String name) {
        Table.Column column = findings.tables().stream()
                .filter(table -> table.title().equals(title))
                .flatMap(table -> table.columns().stream())
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, column.size()).mapToDouble(column::number).toArray();
    }

    static void assertRefused(Dataset data, FitRequest<?> request, String... words) {
        String message = String.valueOf(assertThrows(InvalidInputException.class, () -> POLYAD.fit(data, request))
                .getMessage());
        for (String word : words) {
            assertTrue(message.contains(word), message);
        }
    }
}
