package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Tucker;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.testkit.Planted;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Gaps and weights with all the modules together, as compression needs them. */
@Tag("slow")
class GapsIT {
    @ParameterizedTest
    @CsvSource({"band, false", "band, true", "one, false", "random, false", "random, true", "weights, false"})
    void compressionLeadsToTheMinimumOnTheObservedCells(String kind, boolean nonnegative) {
        Planted random = Planted.seed(1);
        CpModel truth = random.nonnegativeCp(3, 60, 50, 50);
        DenseTensor values =
                random.withMissing(random.noisy(truth.reconstruct(), 0.02), kind.equals("random") ? 0.2 : 0);
        for (long cell = 0; cell < values.shape().cells(); cell++) {
            if (kind.equals("band") ? Math.abs(cell / 50 % 50 - cell % 50) < 4 : cell == 1234) {
                values.setFlat(cell, Double.NaN);
            }
        }
        double[] before = values.toArray().clone();
        Dataset data = kind.equals("weights")
                ? Dataset.of(values).withWeights(random.tensor(60, 50, 50).map(value -> Math.exp(value / 2)))
                : Dataset.of(values);
        FitRequest<CpModel> request = nonnegative ? Cp.rank(3).nonnegative() : Cp.rank(3);
        try (Polyad polyad = Polyad.load()) {
            FitResult<CpModel> fit = polyad.fit(data, request);
            FitResult<CpModel> plain =
                    polyad.fit(data, request.solver("als").tolerance(1e-12).startFrom(truth));

            assertTrue(
                    fit.findings().notes().toString().contains("core"),
                    fit.findings().notes().toString());
            assertEquals(plain.relativeError(), fit.relativeError(), 1e-8);
            assertEquals(1, polyad.compare("cp", plain.model(), fit.model()).metric("worstMatch"), 1e-6);
            polyad.fit(data, Tucker.ranks(3, 3, 3).maxIterations(5));
        }
        assertArrayEquals(before, values.toArray());
    }

    @Test
    void cellsOfWeightZeroGetTheAdviceOfMissingOnes() {
        Planted random = Planted.seed(1);
        DenseTensor values = random.noisy(random.cp(2, 16, 15, 14).reconstruct(), 0.05);
        DenseTensor masked = random.withMissing(values, 0.84);
        Dataset weighted = Dataset.of(values).withWeights(masked.map(value -> Double.isNaN(value) ? 0 : 1));
        try (Polyad polyad = Polyad.load()) {
            assertEquals(
                    polyad.scanRanks(Dataset.of(masked), Tucker.ranks(1), 3).metrics(),
                    polyad.scanRanks(weighted, Tucker.ranks(1), 3).metrics());
        }
    }

    @Test
    void groupsAreHonouredOrRefused(@TempDir Path folder) {
        Path data = folder.resolve("x.npy");
        polyad("generate cp", data, "--shape 8x7x6 --rank 2 --noise 0.01").succeeded();
        String groups = "--groups a,a,b,b,c,c,d,d";

        for (String command : List.of("fit cp --rank 2 --diagnose", "rank cp --max-rank 2")) {
            String out = polyad(command, data, groups).succeeded().out();
            assertTrue(out.contains("Each group of samples was kept in one half"), out);
        }
        polyad("fit cp", data, "--rank 2", groups).refused("without --diagnose");
        polyad("rank tucker", data, "--max-rank 2", groups).refused("split-half");
        polyad("rank cp", data, "--max-rank 2 --groups a,b").refused("neither 8 names");
        assertTrue(polyad("fit tucker", data, "--rank 2 --diagnose", groups)
                .succeeded()
                .err()
                .contains("groups of samples had no effect"));
    }
}
