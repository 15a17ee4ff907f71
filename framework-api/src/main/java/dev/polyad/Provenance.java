package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Plugin;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns a result into a model file that says how it came about. */
final class Provenance {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int HISTORY_ROWS = 1000;

    private Provenance() {}

    static ModelFile describe(Registry registry, ModelFamily family, FitResult<?> result) {
        Dataset data = result.data();
        Map<String, String> entries = new LinkedHashMap<>(result.settings());
        entries.put("shape", data.shape().toString());
        entries.put("stopReason", result.stopReason().id());
        entries.put("converged", Boolean.toString(result.converged()));
        entries.put("kernel", result.kernel());
        data.source().ifPresent(path -> entries.put("input", String.valueOf(path.getFileName())));
        checksum(data, entries);
        for (Plugin plugin : registry.all(Plugin.class)) {
            entries.put("module " + plugin.module(), plugin.version());
        }
        Findings.Builder findings = Findings.builder()
                .metric("relativeError", result.relativeError())
                .metric("iterations", result.iterations())
                .addAll(result.findings())
                .table(convergence(result.history()));
        if (result.starts().size() > 1) {
            findings.table(starts(result.starts()));
        }
        return ModelFile.of(family.toArrays(result.model()))
                .withFamily(family.id())
                .withAxes(data.axes())
                .withAdjustments(data.adjustments())
                .withProvenance(entries)
                .withFindings(findings.build());
    }

    /** Leaves out the times, so that the same fit gives the same file. */
    private static Table convergence(List<Progress> history) {
        int stride = history.size() / HISTORY_ROWS + 1;
        List<Progress> kept = IntStream.range(0, history.size())
                .filter(i -> i % stride == 0 || i == history.size() - 1)
                .mapToObj(history::get)
                .toList();
        return Table.titled("Error by iteration")
                .inSection("Convergence")
                .column(
                        "iteration",
                        kept.stream().mapToDouble(Progress::iteration).toArray())
                .column(
                        "relative error",
                        kept.stream().mapToDouble(Progress::relativeError).toArray())
                .as(Table.View.LOG_LINES, "relative error");
    }

    private static Table starts(List<FitResult.Start> starts) {
        return Table.titled("Starts")
                .inSection("Convergence")
                .column(
                        "start",
                        IntStream.rangeClosed(1, starts.size()).asDoubleStream().toArray())
                .column(
                        "relative error",
                        starts.stream()
                                .mapToDouble(FitResult.Start::relativeError)
                                .toArray())
                .column(
                        "iterations",
                        starts.stream().mapToDouble(FitResult.Start::iterations).toArray())
                .column(
                        "ended by",
                        starts.stream().map(start -> start.stopReason().id()).toList());
    }

    /** Of the file where there is one that is still as it was read, else of the values as little-endian doubles. */
    private static void checksum(Dataset data, Map<String, String> entries) {
        Optional<Path> file = data.source()
                .filter(path -> data.isSourceUnchanged())
                .filter(Files::isRegularFile)
                .filter(Files::isReadable);
        if (file.isPresent()) {
            entries.put("inputSha256", fileDigest(file.get()));
        } else if (data.tensor() instanceof DenseTensor dense) {
            entries.put("valuesSha256", valueDigest(dense.blocks()));
        } else if (data.tensor() instanceof SparseTensor sparse) {
            entries.put("valuesSha256", valueDigest(List.of(sparse.values())));
        }
    }

    private static String fileDigest(Path file) {
        MessageDigest digest = sha256();
        byte[] buffer = new byte[BUFFER_BYTES];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
            }
        } catch (IOException e) {
            // The model matters more than its checksum.
            return "unreadable: " + e.getMessage();
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static String valueDigest(List<double[]> blocks) {
        MessageDigest digest = sha256();
        byte[] bytes = new byte[BUFFER_BYTES];
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (double[] block : blocks) {
            for (int at = 0, count; at < block.length; at += count) {
                count = Math.min(BUFFER_BYTES / Double.BYTES, block.length - at);
                buffer.asDoubleBuffer().put(block, at, count);
                digest.update(bytes, 0, count * Double.BYTES);
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
