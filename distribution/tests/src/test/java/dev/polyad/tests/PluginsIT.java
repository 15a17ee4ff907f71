package dev.polyad.tests;

import static dev.polyad.tests.PluginJar.command;
import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.polyad.Polyad;
import dev.polyad.tensor.DenseTensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jars dropped into a folder. */
class PluginsIT {
    @TempDir
    Path folder;

    @Test
    void aCommandAppearsInHelpAndRuns() throws IOException {
        PluginJar.write(folder.resolve("a.jar"), "Command", command("generate sample", "", "\"hello\""), "");

        assertTrue(polyad("--help --plugins", folder).succeeded().out().contains("Is 100% a sample."));
        assertTrue(polyad("completion --plugins", folder).succeeded().out().contains("--count"));
        assertEquals(
                7, polyad("generate sample --count 7 --json --plugins", folder).number("count"));
        polyad("generate sample --count x --plugins", folder).refused("must be a whole number");
    }

    @Test
    void aConstraintAppearsInHelpAndShapesTheFit() throws IOException {
        PluginJar.write(folder.resolve("a.jar"), "Constraint", """
                public class Sample implements Constraint {
                    public String id() { return "first-row-zero"; }
                    public String description() { return "Clears the first row."; }
                    public void prox(dev.polyad.tensor.Matrix factor, double step, Parameters parameters) {
                        Arrays.fill(factor.data(), 0, factor.columns(), 0);
                    }
                }
                """, "");
        Path model = folder.resolve("m.npz");

        assertTrue(polyad("fit --help --plugins", folder).succeeded().out().contains("first-row-zero"));
        polyad("fit cp example:fluorescence --rank 1 --constraint 0=first-row-zero --plugins", folder, "--out", model)
                .succeeded();
        try (Polyad polyad = Polyad.load()) {
            DenseTensor scores = polyad.open(model).arrays().get("factor_0");
            assertEquals(0, scores.get(0, 0), 0);
            assertTrue(Math.abs(scores.get(1, 0)) > 0.01);
        }
    }

    @Test
    void librariesStayApartFromEachOtherAndFromOurs() throws IOException {
        for (String name : List.of("one", "two")) {
            PluginJar.write(
                    folder.resolve(name.equals("one") ? "one.jar" : "two/plugin.jar"),
                    "Command",
                    command(name, "", "Library.describe()"),
                    "",
                    """
                    class Library {
                        static String describe() {
                            try {
                                return Class.forName("picocli.CommandLine").getName();
                            } catch (ClassNotFoundException e) {
                                return "library %s";
                            }
                        }
                    }
                    """.formatted(name));
        }
        for (String name : List.of("one", "two")) {
            assertEquals(
                    "library " + name,
                    polyad(name, "--json --plugins", folder)
                            .json()
                            .at("/notes/0")
                            .asText());
        }
    }

    @Test
    void faultyPluginsAreNamedAndTheRestWork() throws IOException {
        Files.writeString(folder.resolve("corrupt.jar"), "no zip");
        write(
                "a-good",
                command("good", "", "\"\""),
                "Import-Package: x.y;version=\"[7,8)\",dev.polyad.spi;version=\"[1.0,2)\"");
        write("throws", command("throws", "throw new IllegalStateException(\"no licence\");", "\"\""), "");
        write("twin", command("good", "", "\"\""), "");
        write("built-in", command("fit", "", "\"\""), "");
        write("future", command("future", "", "\"\""), "Import-Package: x.y,dev.polyad.spi;version=\"[2.0,3)\"");
        write("newer", command("newer", "", "\"\""), "Polyad-Api-Version: 1.99");
        write("vague", command("vague", "", "\"\"").replace("\"Is 100% a sample.\"", "null"), "");

        JsonNode listing = polyad("plugins --json --plugins", folder).json();

        String failures = listing.get("failures").toPrettyString().replace("\", \"", "\n");
        for (String expected : List.of(
                "corrupt.jar.*corrupt or no jar",
                "throws.jar.*no licence",
                "twin.jar.*'good' is taken",
                "'fit' is built in",
                "future.jar.*needs API version \\[2.0,3\\)",
                "newer.jar.*needs API version \\[1.99,2\\)",
                "vague.jar.*description is null")) {
            assertTrue(Pattern.compile(expected).matcher(failures).find(), expected + " in " + failures);
        }
        assertEquals(7, listing.get("failures").size());
        assertEquals(1, polyad("good --json --plugins", folder).number("count"));
        Run fit =
                polyad("fit cp example:fluorescence --rank 1 --plugins", folder).succeeded();
        assertTrue(fit.err().contains("warning: " + folder.resolve("corrupt.jar")), fit.err());
    }

    private void write(String name, String source, String header) throws IOException {
        PluginJar.write(folder.resolve(name + ".jar"), "Command", source, header);
    }
}
