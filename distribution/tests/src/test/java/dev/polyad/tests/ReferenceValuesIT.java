package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public data, against values that other implementations reach. */
@Tag("slow")
class ReferenceValuesIT {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "cp | --rank 3 | 0.0250485",
                "cp | --rank 3 --nonneg | 0.0251411",
                "tucker | --rank 3,3,3 | 0.0244629"
            })
    void aminoAcids(String family, String options, double error) throws IOException {
        Run fit = polyad("fit", family, Project.reference("fluorescence/claus.mat"), options, "--json");

        assertEquals(error, fit.number("relativeError"), 1e-7);
    }

    @Test
    void thereAreThreeAminoAcids() throws IOException {
        Run scan = polyad("rank cp", Project.reference("fluorescence/claus.mat"), "--max-rank 5 --json");

        assertEquals(3, scan.number("recommendedRank"));
    }

    @Test
    void kineticsWithTheirMask() throws IOException {
        Run fit = polyad(
                "fit cp",
                Project.reference("fluorescence/Kinetic.npy"),
                "--rank 3 --nonneg --json --mask",
                Project.reference("fluorescence/Kinetic_missing.npy"));

        assertEquals(0.035539, fit.number("relativeError"), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"4, 0.0215655", "5, 0.0149857", "6, 0.0122336"})
    void theSurveyReachesItsLowestKnownError(int rank, double error) throws IOException {
        Run fit = polyad(
                "fit cp", Project.reference("fluorescence/port-survey.npz"), "--nonneg --scale 0 --json --rank", rank);

        assertEquals(error, fit.number("relativeError"), 2e-7);
    }
}
