package dev.polyad.benchmarks.grid;

import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Commands;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensor;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Fits with defaults, locally on two threads and on two one-thread workers. */
final class DefaultFits {
    private static final int FITS = 6;
    private static final int WARM_UP = 3;

    private DefaultFits() {}

    /** The grid, noting how long the workers took to get their blocks. */
    private static final class TimedGrid implements Backend {
        private final Backend grid;
        private double openingSeconds;

        TimedGrid(Backend grid) {
            this.grid = grid;
        }

        @Override
        public String id() {
            return "timed-grid";
        }

        @Override
        public String description() {
            return grid.description();
        }

        @Override
        public List<Parameter> parameters() {
            return grid.parameters();
        }

        @Override
        public boolean isDefaultFor(Tensor tensor) {
            return false;
        }

        @Override
        public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
            long began = System.nanoTime();
            TensorOperator operator = grid.open(data, parameters, parallel);
            openingSeconds = (System.nanoTime() - began) * 1e-9;
            return operator;
        }
    }

    static void print(Polyad polyad) throws IOException, InterruptedException {
        Launched.prepare();
        Planted planted = Planted.seed(1);
        Map<String, Supplier<DenseTensor>> cases = new LinkedHashMap<>();
        cases.put(
                "swamp, 200³",
                () -> planted.noisy(planted.collinearCp(10, 0.9, 200, 200, 200).reconstruct(), 0.01));
        cases.put("500³", () -> planted.noisy(planted.cp(10, 500, 500, 500).reconstruct(), 0.01));
        cases.put(
                "300³, 10% missing",
                () -> planted.withMissing(
                        planted.noisy(planted.cp(10, 300, 300, 300).reconstruct(), 0.01), 0.1));
        TimedGrid timed = new TimedGrid(polyad.registry().require(Backend.class, "", "grid"));
        polyad.registry().add(timed);
        System.out.println(Figures.header(
                "Data",
                "Local (s)",
                "Running workers (s)",
                "Ratio",
                "Errors differ by",
                "Match",
                "Local process (s)",
                "With --workers 2 (s)"));
        List<Process> workers = List.of(worker(), worker());
        try (Commands files = new Commands(polyad)) {
            String backend = "timed-grid:workers=" + address(workers.get(0)) + "," + address(workers.get(1));
            for (Map.Entry<String, Supplier<DenseTensor>> entry : cases.entrySet()) {
                Dataset data = Dataset.of(entry.getValue().get());
                polyad.write(data, files.path("x.npy"));
                compare(polyad, entry.getKey(), data, files.path("x.npy"), backend, timed);
            }
        } finally {
            workers.forEach(Process::destroy);
        }
    }

    private static void compare(Polyad polyad, String name, Dataset data, Path file, String backend, TimedGrid timed) {
        List<FitResult<CpModel>> here = new ArrayList<>();
        List<FitResult<CpModel>> there = new ArrayList<>();
        double[] remote = new double[FITS];
        for (int fit = 0; fit < FITS; fit++) {
            here.add(polyad.fit(data, Cp.rank(10).threads(2)));
            there.add(polyad.fit(data, Cp.rank(10).threads(2).backend(backend)));
            remote[fit] = there.get(fit).seconds() - timed.openingSeconds;
        }
        double local = Figures.median(
                here.stream().skip(WARM_UP).mapToDouble(FitResult::seconds).toArray());
        double onGrid = Figures.median(Arrays.copyOfRange(remote, WARM_UP, FITS));
        System.out.println(Figures.row(
                "%s | %.2f | %.2f | %.2f | %.0e | %.8f | %.1f | %.1f",
                name,
                local,
                onGrid,
                onGrid / local,
                Math.abs(there.get(0).relativeError() / here.get(0).relativeError() - 1),
                polyad.compare("cp", here.get(0).model(), there.get(0).model()).metric("match"),
                Launched.fit("", "cp", file, "--rank 10").seconds(),
                Launched.fit("", "cp", file, "--rank 10 --workers 2").seconds()));
    }

    private static Process worker() throws IOException {
        return new ProcessBuilder("./polyad", "worker", "--listen", "127.0.0.1:0", "--threads", "1")
                .redirectErrorStream(true)
                .start();
    }

    private static String address(Process worker) throws IOException {
        String line = String.valueOf(worker.inputReader(StandardCharsets.UTF_8).readLine());
        return line.substring(line.lastIndexOf(' ') + 1);
    }
}
