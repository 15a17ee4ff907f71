package dev.polyad.spark.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.testkit.Planted;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SparkIT {
    @TempDir
    Path folder;

    /** The cases and the problem generators, as a user's own jar beside Polyad's. */
    private Path casesJar() throws Exception {
        Path jar = folder.resolve("cases.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Class<?> type : List.of(ClusterCases.class, Planted.class)) {
                String name = type.getName().replace('.', '/') + ".class";
                out.putNextEntry(new JarEntry(name));
                try (InputStream in = type.getResourceAsStream("/" + name)) {
                    in.transferTo(out);
                }
            }
        }
        return jar;
    }

    @Test
    void executorProcessesGiveTheLocalModelAlsoWhenOneIsKilled() throws Exception {
        String output = new SparkHome(folder)
                .submit(
                        0,
                        "--master",
                        "local-cluster[2,1,512]",
                        "--conf",
                        "spark.driver.maxResultSize=1m",
                        "--jars",
                        SparkHome.JAR,
                        "--class",
                        ClusterCases.class.getName(),
                        casesJar(),
                        folder);
        assertTrue(output.contains("All cases passed."), output);
    }

    @Test
    void theCommandsOfTheManualSucceed() throws Exception {
        String page = Files.readString(Path.of("../../docs/multi-node.md"));
        Files.writeString(folder.resolve("visits.csv"), block(page, "csv file=visits.csv"));
        try (Polyad polyad = Polyad.load()) {
            polyad.write(Dataset.of(Planted.seed(6).nonnegativeCp(3, 9, 8, 7).reconstruct()), folder.resolve("x.npy"));
        }
        SparkHome spark = new SparkHome(folder);
        for (String command : block(page, "sh spark").lines().toList()) {
            String output = spark.submit(
                    0,
                    Arrays.stream(command.replace("'", "").split(" "))
                            .skip(1)
                            .map(word -> word.equals("polyad-spark.jar") ? SparkHome.JAR : word)
                            .toArray());
            assertTrue(output.contains(command.endsWith("--help") ? "--rank" : "relative error"), output);
        }
    }

    private static String block(String page, String info) {
        return page.split("```" + info + "\n")[1].split("```")[0];
    }

    @Test
    void theJarFitsAFileAndSavesTheModel() throws Exception {
        SparkHome spark = new SparkHome(folder);
        try (Polyad polyad = Polyad.load()) {
            Dataset data = Dataset.of(Planted.seed(6).tensor(9, 8, 7));
            polyad.write(data, folder.resolve("data.npy"));
            Path out = folder.resolve("model.npz");
            spark.submit(
                    0,
                    "--master",
                    "local[2]",
                    SparkHome.JAR,
                    "data.npy",
                    "--rank",
                    2,
                    "--constraint",
                    "0,1,2=nonnegative",
                    "--blocks=2",
                    "--solver=als",
                    "--max-iter",
                    3,
                    "--seed",
                    4,
                    "--out",
                    out.toUri());
            CpModel expected = polyad.fit(
                            data,
                            Cp.rank(2)
                                    .nonnegative()
                                    .solver("als")
                                    .maxIterations(3)
                                    .seed(4))
                    .model();
            assertEquals(
                    polyad.family("cp").version(), polyad.open(out).provenance().get("module module-cp"));
            assertArrayEquals(
                    expected.reconstruct().toArray(),
                    polyad.model(polyad.open(out)).reconstruct().toArray(),
                    1e-8);
        }
        String refusal = spark.submit(2, "--master", "local[1]", SparkHome.JAR, "data.npy", "--rank", 0);
        assertTrue(refusal.contains("rank 0 is not allowed"), refusal);
    }
}
