package dev.polyad.osgi.tests.client;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.osgi.tests.Probe;
import dev.polyad.spi.Plugin;
import dev.polyad.tensor.Matrix;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Runs inside the container, on the service {@link Polyad}. */
public final class Client implements Probe {
    private final Polyad polyad;

    /** Takes the service. */
    public Client(Object service) {
        polyad = (Polyad) service;
    }

    private static Dataset data() {
        Random random = new Random(1);
        Matrix shared = Matrix.wrap(8, 2, random.doubles(16).map(x -> x * x).toArray());
        Matrix last = Matrix.wrap(6, 2, random.doubles(12).map(x -> x * x).toArray());
        return Dataset.of(
                CpModel.of(shared, shared, last).reconstruct().map(x -> x * (1 + 0.01 * random.nextGaussian())));
    }

    @Override
    public Map<String, String> fit(String family, String rank, String solver, Map<String, String> settings) {
        FitRequest<Model> request =
                FitRequest.of(family, Rank.parse(rank), Model.class).solver(solver);
        Dataset data = data();
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            if (setting.getKey().equals("uncertainty")) {
                double level = Double.parseDouble(setting.getValue());
                data = data.withUncertainty(Dataset.of(data.tensor().toDense().map(x -> level)));
            } else if (setting.getKey().equals("backend")) {
                request = request.backend(setting.getValue());
            } else {
                request = request.set(setting.getKey(), setting.getValue());
            }
        }
        FitResult<Model> result = polyad.fit(data, request);
        Map<String, String> outcome = new TreeMap<>(polyad.toFile(result).provenance());
        outcome.put("error", Double.toString(result.relativeError()));
        return outcome;
    }

    @Override
    public Map<String, String> fitForever(Runnable afterEachIteration) {
        FitResult<CpModel> result = polyad.fit(
                data(),
                Cp.rank(2)
                        .tolerance(0)
                        .maxIterations(Integer.MAX_VALUE)
                        .onProgress(progress -> afterEachIteration.run()));
        return Map.of(
                "stopReason", result.stopReason().id(),
                "error", Double.toString(result.relativeError()),
                "warnings", result.findings().warnings().toString());
    }

    @Override
    public double roundTrip(Path file) {
        polyad.write(data(), file);
        double[] written = data().tensor().toDense().toArray();
        double[] read = polyad.read(file).tensor().toDense().toArray();
        return IntStream.range(0, written.length)
                .mapToDouble(i -> Math.abs(written[i] - read[i]))
                .max()
                .orElseThrow();
    }

    @Override
    public void report(Path file) {
        polyad.export("Report", polyad.describe(polyad.toFile(polyad.fit(data(), Cp.rank(2)))), file);
    }

    @Override
    public Map<String, String> plugins() {
        Map<String, String> versions = new TreeMap<>();
        for (Class<? extends Plugin> kind : Registry.kinds()) {
            for (Plugin plugin : polyad.registry().all(kind)) {
                versions.put(
                        Registry.label(kind) + " " + (plugin.family() + " " + plugin.id()).strip(), plugin.version());
            }
        }
        return versions;
    }

    @Override
    public List<String> failures() {
        return polyad.registry().failures();
    }

    @Override
    public void close() {
        polyad.close();
    }
}
