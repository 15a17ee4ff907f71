package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What scripts rely on is the same in every command and family. */
@Tag("slow")
class ScriptingIT {
    @TempDir
    Path folder;

    /** A word that starts with @ names a file in the folder. */
    private JsonNode json(String command) throws IOException {
        return polyad(Arrays.stream((command + " --json").split(" "))
                        .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                        .toArray())
                .json();
    }

    private void writes(String command, String... names) throws IOException {
        JsonNode result = json(command);
        List<String> files = new ArrayList<>();
        result.get("files").forEach(file -> files.add(file.asText()));

        assertEquals(
                Stream.of(names).map(name -> folder.resolve(name).toString()).toList(), files, command);
        assertFalse(result.has("file"));
    }

    @Test
    void everyCommandListsTheFilesThatItWrote() throws IOException {
        for (int run = 0; run < 2; run++) {
            writes("generate cp @x.npy --shape 6x5x4 --rank 1 --truth @t.npz", "x.npy", "t.npz");
        }
        writes("fit cp @x.npy --rank 1");
        writes("fit cp @x.npy --rank 1 --out @m.npz --report @r.html", "m.npz", "r.html");
        writes("rank cp @x.npy --max-rank 1 --report @r.html", "r.html");
        writes("export @m.npz", "m.xlsx");
        writes("reconstruct @m.npz @y.npy", "y.npy");
        writes("convert @y.npy @y.mat", "y.mat");
        writes("keys @k.p12", "k.p12");
        writes(
                "generate mixture @mix.wav --seconds 1 --rate 8000 --sources 2 --truth @true",
                "mix.wav",
                "true/source-1.wav",
                "true/source-2.wav");
        writes(
                "separate @mix.wav --sources 2 --truth @true --out @stems --report @s.html",
                "s.html",
                "stems/source-1.wav",
                "stems/source-2.wav");
        writes("separate @mix.wav --sources 1 --out @stems", "stems/source-1.wav");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cp     | 2
            tucker | 3,2,2
            btd    | 2x2x1,1x1x1
            sopd   | 2
            """)
    void aGeneratedModelIsFoundAndEachSeedFitsInAnInt(String family, String rank) throws IOException {
        String generate = "generate " + family + " --shape 6x6x6 --rank " + rank;
        json(generate + " @x.npy --truth @t.npz");
        json(generate + " @zero.npy --seed 0");
        assertEquals(-1, Files.mismatch(folder.resolve("x.npy"), folder.resolve("zero.npy")));

        JsonNode fit = json("fit " + family + " @x.npy --out @m.npz --rank " + rank);
        assertEquals(rank, fit.get("rank").textValue());
        assertFalse(fit.get("starts").isEmpty());
        for (JsonNode start : fit.get("starts")) {
            assertTrue(start.get("seed").isInt() && start.get("seed").intValue() >= 0, start.toString());
        }
        assertEquals(1, json("compare @m.npz @t.npz").get("match").asDouble(), 1e-6);
    }

    @Test
    void generateTuckerAddsTheNoiseAndGapsAskedFor() throws IOException {
        json("generate tucker @x.npy --shape 30,20,10 --rank 3,2,2 --noise 0.1 --missing 0.25 --truth @t.npz");

        assertEquals(1500, json("info @x.npy").get("missing").asDouble(), 150);
        assertEquals(
                0.1, json("fit tucker @x.npy --rank 3,2,2").get("relativeError").asDouble(), 0.01);
        assertEquals("[3,2,2]", json("info @t.npz").at("/arrays/core/shape").toString());
    }

    @Test
    void blockTermsCountFromOne() throws IOException {
        json("generate btd @x.npy --shape 6x6x6 --rank 2x2x1,1x1x1");
        String fit = json("fit btd @x.npy --rank 2x2x1,1x1x1 --out @m.npz").toString();
        String comparison = json("compare @m.npz @m.npz").toString();

        assertTrue(fit.contains("\"term\",\"values\":[1,2]"), fit);
        assertTrue(comparison.contains("\"first\",\"values\":[1,2]"), comparison);
        assertTrue(comparison.contains("\"second\",\"values\":[1,2]"), comparison);
    }

    @Test
    void theTextViewSetsAModesNumberApart() throws IOException {
        json("generate tucker @x.npy");
        String text = polyad("rank tucker", folder.resolve("x.npy"), "--max-rank 4")
                .succeeded()
                .out();

        assertTrue(text.contains("recommended rank of mode 0"), text);
    }

    @Test
    void aFolderOfPluginsWithoutAJarIsWarnedOf() throws IOException {
        Files.writeString(folder.resolve("Plugin.class"), "no jar");

        assertTrue(polyad("plugins --plugins", folder).succeeded().err().contains(folder + " holds no jar"));
    }
}
