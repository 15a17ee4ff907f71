package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model file says which values were fitted. */
class ProvenanceIT {
    private final Polyad polyad = Polyad.load();
    private final DenseTensor values = Planted.seed(2).tensor(5, 4, 3);

    @TempDir
    Path folder;

    private Map<String, String> provenance(Dataset data) {
        return polyad.toFile(polyad.fit(data, Cp.rank(1))).provenance();
    }

    @Test
    void aFileIsNamedOnlyWhileTheValuesAreItsOwn() throws Exception {
        Path file = folder.resolve("x.npy");
        polyad.write(Dataset.of(values), file);
        byte[] bytes = Files.readAllBytes(file);
        Dataset read = polyad.read(file);
        assertEquals(sha256(bytes), provenance(read.centeredAcross(0)).get("inputSha256"));
        assertEquals(
                sha256(Arrays.copyOfRange(bytes, bytes.length - 480, bytes.length)),
                provenance(read).get("valuesSha256"));

        Dataset edited = polyad.read(file);
        edited.tensor().toDense().setFlat(59, 7);
        for (Dataset other : List.of(
                read.select(0, 1, 2), read.withTensor(values.map(x -> 2 * x)), edited, edited.centeredAcross(0))) {
            Map<String, String> entries = provenance(other);
            assertFalse(entries.containsKey("inputSha256") || entries.containsKey("input"));
            assertEquals("x.npy", entries.get("derivedFrom"));
        }
    }

    private static String sha256(byte[] bytes) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    }

    @Test
    void aBufferThatChangesAfterTheFitIsNotDescribed() {
        String before = provenance(Dataset.of(values)).get("valuesSha256");
        FitResult<?> small = polyad.fit(Dataset.of(values), Cp.rank(1));
        values.setFlat(0, 9);
        assertEquals(before, polyad.toFile(small).provenance().get("valuesSha256"));

        DenseTensor large = Planted.seed(2).cp(1, 110, 100, 100).reconstruct();
        FitResult<?> fit =
                polyad.fit(Dataset.of(large), Cp.rank(1).solver("als").maxIterations(1));
        assertEquals(64, polyad.toFile(fit).provenance().get("valuesSha256").length());
        large.setFlat(777_777, -large.getFlat(777_777));
        assertEquals(
                "unknown: changed after the fit",
                polyad.toFile(fit).provenance().get("valuesSha256"));
    }

    @Test
    void masksWeightsUncertaintiesAndSparseIndicesCount() {
        Map<String, BiFunction<Dataset, Double, Dataset>> steps = Map.of(
                "maskSha256", (data, level) -> data.withMask(values.map(x -> x > level ? 1 : 0)),
                "weightsSha256", (data, level) -> data.withWeights(values.map(x -> level)),
                "uncertaintySha256", (data, level) -> data.withUncertainty(Dataset.of(values.map(x -> level))),
                "valuesSha256",
                        (data, level) -> Dataset.of(SparseTensor.of(
                                Shape.of(3, 3), new int[][] {{0}, {level.intValue()}}, new double[] {1})));
        steps.forEach((key, step) -> assertNotEquals(
                provenance(step.apply(Dataset.of(values), 0.5)).get(key),
                provenance(step.apply(Dataset.of(values), 1.5)).get(key),
                key));
    }

    @Test
    void selectedSlicesKeepTheirCentringAndScaling() {
        for (int mode = 0; mode < 3; mode++) {
            Dataset part = Dataset.of(values).centeredAcross(0).scaledWithin(1).select(mode, 2, 0);
            DenseTensor restored = part.tensor().toDense();
            part.adjustments().get(1).undo(restored);
            part.adjustments().get(0).undo(restored);
            assertArrayEquals(Tensors.select(values, mode, 2, 0).toArray(), restored.toArray(), 1e-12);
        }
    }

    @Test
    void modulesKeepTheirNamesInOneMergedJar() throws Exception {
        Map<String, ByteArrayOutputStream> entries = new TreeMap<>();
        for (Path jar : Project.find(Project.IMAGE.resolve("lib"), ".jar")) {
            if (jar.getFileName()
                    .toString()
                    .matches("(framework-|module-(cp|io)|polyad-(cli|options)|jackson|picocli).*")) {
                try (ZipFile zip = new ZipFile(jar.toFile())) {
                    for (ZipEntry entry : Collections.list(zip.entries())) {
                        if (!entry.getName().matches(".*(/|module-info.class|MANIFEST.MF)")) {
                            zip.getInputStream(entry)
                                    .transferTo(entries.computeIfAbsent(
                                            entry.getName(), name -> new ByteArrayOutputStream()));
                        }
                    }
                }
            }
        }
        try (ZipOutputStream merged =
                new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(folder.resolve("all.jar"))))) {
            for (Map.Entry<String, ByteArrayOutputStream> entry : entries.entrySet()) {
                merged.putNextEntry(new ZipEntry(entry.getKey()));
                entry.getValue().writeTo(merged);
            }
        }
        Run.exec(
                        folder,
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-cp all.jar dev.polyad.cli.Main fit cp example:fluorescence --rank 1 --out m.npz")
                .succeeded();
        Map<String, String> provenance = polyad.open(folder.resolve("m.npz")).provenance();
        assertEquals(polyad.family("cp").version(), provenance.get("module module-cp"));
        assertTrue(provenance.get("module framework-core").matches("\\d+\\.\\d+\\.\\d+"), provenance::toString);
    }
}
