package dev.polyad.benchmarks.models;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.Rank;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.benchmarks.Peers;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Loss;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Fits with defaults, in a new process and in a warm JVM, beside peers that get the fewest iterations that bring them as far. */
record Races(Polyad polyad) {
    private static final double ERROR_MARGIN = 1e-5;
    private static final double DEVIANCE_MARGIN = 1e-3;
    private static final int PATIENCE_SECONDS = Integer.getInteger("patience", 20);

    private static void header(String measure) throws IOException, InterruptedException {
        Launched.prepare();
        System.out.println(Figures.header(
                "Case",
                "Polyad, first fit (s)",
                "Again (s)",
                "Of which to arrive (s)",
                measure,
                "Peer",
                "Peer (s)",
                "Its figure",
                "Times sooner, first / again"));
    }

    void complex() throws IOException, InterruptedException {
        header("Error");
        Planted planted = Planted.seed(1);
        ComplexTensor random = planted.complexTerms(Recovery.cores("cp", Rank.of(10)), 100, 100, 100);
        complex("100³, rank 10, normal factors, 1% noise", planted.noisy(random.parts(), 0.01), 10);
        complex("500x12x12, 6 sources 5° apart, 1% noise", planted.noisy(closeSources(planted), 0.01), 6);
    }

    /** Snapshots of a square array of sensors. */
    private static DenseTensor closeSources(Planted planted) {
        Matrix signals = planted.normal(500, 12);
        DenseTensor parts = DenseTensor.zeros(Shape.of(500, 12, 12, 2));
        for (long cell = 0; cell < parts.shape().cells(); cell++) {
            int[] index = parts.shape().index(cell);
            for (int r = 0; r < 6; r++) {
                double phase = Math.PI
                        * (index[1] * Math.sin(Math.toRadians(5.0 * r))
                                + index[2] * Math.sin(Math.toRadians(-5.0 * r))
                                - index[3] / 2.0);
                parts.setFlat(
                        cell,
                        parts.getFlat(cell)
                                + signals.get(index[0], 2 * r) * Math.cos(phase)
                                - signals.get(index[0], 2 * r + 1) * Math.sin(phase));
            }
        }
        return parts;
    }

    private void complex(String name, DenseTensor parts, int rank) throws IOException {
        race(
                name,
                Dataset.of(ComplexTensor.ofParts(parts)),
                Cp.rank(rank).complex(),
                FitResult::relativeError,
                "fit",
                List.of("tensorly-als", "tensorly-als-svd"));
    }

    void counts() throws IOException, InterruptedException {
        header("Deviance");
        Planted planted = Planted.seed(1);
        counts("20x15x12, rank 8, 2,000 counts", planted.counts(planted.dirichletCp(8, 0.1, 2000, 20, 15, 12)), 8);
        counts(
                "400x300x250, rank 10, 200,000 counts",
                planted.counts(planted.dirichletCp(10, 0.2, 2e5, 400, 300, 250)),
                10);
    }

    private void counts(String name, SparseTensor counts, int rank) throws IOException {
        race(
                name,
                Dataset.of(counts),
                Cp.rank(rank).loss("poisson"),
                fit -> fit.findings().metric("deviance"),
                "apr",
                List.of("mu", "pdnr"));
    }

    private void race(
            String name,
            Dataset data,
            FitRequest<?> request,
            ToDoubleFunction<FitResult<?>> measure,
            String command,
            List<String> peers)
            throws IOException {
        boolean counts = request.loss().isPresent();
        FitResult<?> first = polyad.fit(data, request);
        double own = measure.applyAsDouble(first);
        double again = Figures.median(IntStream.range(0, 3)
                .mapToDouble(i -> polyad.fit(data, request).seconds())
                .toArray());
        double target = own * (1 + (counts ? DEVIANCE_MARGIN : ERROR_MARGIN));
        double arrival = arrival(
                data,
                request,
                counts ? first.findings().metric(Loss.RELATIVE) * Math.sqrt(1 + DEVIANCE_MARGIN) : Double.NaN);
        Path file = Files.createTempFile("polyad-models", counts ? ".ttb" : ".npy");
        try {
            polyad.write(data, file);
            double cold = Launched.fit("", "cp", file, "--rank " + request.rank() + (counts ? " --loss poisson" : ""))
                    .fitSeconds();
            for (String peer : peers) {
                double[] theirs = Peers.call(2, command, peer, file, request.rank(), target, PATIENCE_SECONDS);
                System.out.println(Figures.row(
                        "%s | %.2f | %.3f | %.3f | %.6g | %s",
                        name, cold, again, arrival, own, Peers.raceCells(peer, theirs, target, cold, again)));
            }
        } finally {
            Files.delete(file);
        }
    }

    /** When any start first came as near as the peers must; the rest of the time confirms the fit. NaN for no target. */
    private double arrival(Dataset data, FitRequest<?> request, double target) {
        List<Progress> steps = new ArrayList<>();
        polyad.fit(data, request.onProgress(steps::add));
        return steps.stream()
                .filter(step -> step.relativeError() <= target)
                .mapToDouble(Progress::seconds)
                .min()
                .orElse(Double.NaN);
    }

    void completion() throws IOException, InterruptedException {
        Launched.prepare();
        System.out.println(Figures.header(
                "250,000 cells of 1500x1800x400", "Process (s)", "Peak memory (MB)", "Error at other cells"));
        Planted planted = Planted.seed(1);
        completion("Rank 3, normal factors", planted, planted.cp(3, 1500, 1800, 400));
        completion("Rank 5, uniform factors", planted, planted.nonnegativeCp(5, 1500, 1800, 400));
    }

    private void completion(String name, Planted planted, CpModel truth) throws IOException {
        Path file = Files.createTempFile("polyad-models", ".tns");
        Path model = Files.createTempFile("polyad-models", ".npz");
        try {
            polyad.write(Dataset.of(planted.observed(truth, 250_000)), file);
            Launched run = Launched.fit("", "cp", file, "--absent missing --rank " + truth.rank() + " --out " + model);
            System.out.println(Figures.row(
                    "%s | %.1f | %.0f | %.0e",
                    name,
                    run.seconds(),
                    run.peakBytes() / 1e6,
                    Recovery.errorElsewhere(truth, polyad.model(polyad.open(model)))));
        } finally {
            Files.delete(file);
            Files.delete(model);
        }
    }
}
