package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyad.Polyad;
import dev.polyad.model.CpModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a generated folder of raw exports to what would be published. */
class FluorescenceIT {
    @TempDir
    Path folder;

    private static JsonNode columns(JsonNode result, String title) {
        for (JsonNode table : result.get("tables")) {
            if (table.get("title").asText().equals(title)) {
                return table.get("columns");
            }
        }
        throw new AssertionError("no table " + title);
    }

    @Test
    void theCorrectedSurveyGivesBackWhatWasPlanted() throws IOException {
        Path survey = folder.resolve("survey");
        Path truth = folder.resolve("truth.npz");
        Path model = folder.resolve("model.npz");
        Path report = folder.resolve("report.html");
        polyad("generate survey", survey, "--samples 14 --seed 3 --truth", truth)
                .succeeded();
        JsonNode fit = polyad(
                        "fit cp",
                        survey,
                        "--own-blank --own-absorbance --sample-log log.csv --raman-normalize --mask-scatter --rank 4 --nonneg --scale 0 --json --out",
                        model,
                        "--report",
                        report)
                .json();
        assertEquals("[]", fit.get("warnings").toString());
        assertFalse(
                Pattern.compile("\\bmode\\b").matcher(Files.readString(report)).find());

        Path spectra = folder.resolve("spectra.txt");
        polyad("openfluor export", model, spectra).succeeded();
        Files.writeString(spectra, Files.readString(spectra).replace("creator\t", "creator\tThe harbour lab"));
        polyad("openfluor export", model, spectra).succeeded();
        assertTrue(Files.readString(spectra).contains("creator\tThe harbour lab\n"));
        assertTrue(Files.readString(spectra).contains("validation\tsplit-half"));
        JsonNode match = polyad("openfluor compare", truth, spectra, "--congruence 0.999 --json")
                .json();
        assertEquals(4, match.get("matchedComponents").asInt());
        Polyad polyad = Polyad.load();
        CpModel planted = polyad.model(polyad.open(truth), CpModel.class);
        for (int r = 0; r < 4; r++) {
            int found = columns(match, "Matches").get(2).get("values").get(r).asInt();
            double peak = planted.weights()[r];
            for (int mode = 1; mode <= 2; mode++) {
                peak *= Arrays.stream(planted.factor(mode).column(r)).max().orElseThrow();
            }
            for (int i = 0; i < 14; i++) {
                assertEquals(
                        peak * planted.factor(0).get(i, r),
                        columns(fit, "Fmax").get(found).get("values").get(i).asDouble(),
                        0.04);
            }
        }
    }

    @Test
    void aSplitOfTheWavelengthsIsNotPassedOffAsOneOfTheSamples() throws IOException {
        Path input = folder.resolve("few.npz");
        Path model = folder.resolve("model.npz");
        Path spectra = folder.resolve("spectra.txt");
        polyad("generate fluorescence --samples 4", input).succeeded();
        assertTrue(polyad("fit cp --rank 3", input).out().contains("not run"));

        String out = polyad("fit cp --rank 3 --diagnose", input, "--out", model)
                .succeeded()
                .out();
        polyad("openfluor export", model, spectra).succeeded();

        assertTrue(out.contains("split-half agreement by emission") && out.contains("the data have 4"), out);
        assertTrue(out.matches("(?s).*best fit confirmed +yes.*") && !out.contains("not run"), out);
        assertTrue(Files.readString(spectra).contains("validation\t\n"));

        Files.writeString(spectra, Files.readString(spectra).replace("validation\t", "validation\tresiduals"));
        polyad("openfluor export", model, spectra).succeeded();
        assertTrue(Files.readString(spectra).contains("validation\tresiduals\n"));
    }

    /** Two bells of width w that lie d apart have the congruence exp(-d² / 4w²). */
    @Test
    void congruenceDoesNotDependOnTheGrids() throws IOException {
        JsonNode match = polyad("openfluor compare", bells("a.txt", 1, 0), bells("b.txt", 3, 12), "--json")
                .json();
        assertEquals(1, columns(match, "Matches").get(3).get("values").get(0).asDouble(), 1e-4);
        assertEquals(
                Math.exp(-144.0 / 1600),
                columns(match, "Matches").get(4).get("values").get(0).asDouble(),
                1e-3);
        assertEquals(0, match.get("matchedComponents").asInt());
        polyad("openfluor compare", folder.resolve("a.txt"), Files.writeString(folder.resolve("c.txt"), "Ex\t250\tx\n"))
                .refused("line 1");
    }

    private Path bells(String name, int step, double shift) throws IOException {
        StringBuilder text = new StringBuilder("name\t" + name + "\n");
        for (int nm = 200 + step; nm < 600; nm += step) {
            text.append("Ex\t" + nm + "\t" + (float) Math.exp(-Math.pow(nm - 300, 2) / 800) + "\n");
            text.append("Em\t" + nm + "\t" + (float) Math.exp(-Math.pow(nm - 420 - shift, 2) / 800) + "\n");
        }
        return Files.writeString(folder.resolve(name), text);
    }
}
