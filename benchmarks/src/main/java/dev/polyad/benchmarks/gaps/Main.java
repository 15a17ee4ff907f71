package dev.polyad.benchmarks.gaps;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Peers;
import dev.polyad.benchmarks.ReferenceData;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Times one swamp with several kinds of gap, and a real survey whose scatter is masked. The arguments are {@code swamp}
 * and {@code survey}; the default is both.
 */
public final class Main {
    private static final int SIZE = 200;
    private static final int HALF_BAND = 10;
    private static final int WARM_UPS = 4;
    private static final int ROUNDS = 9;
    private static final int STARTS = 40;
    private static final double MARGIN = 1e-4;
    private static final int PATIENCE_SECONDS = Integer.getInteger("patience", 120);

    private Main() {}

    /** Prints the tables. */
    public static void main(String[] arguments) throws IOException {
        List<String> parts = arguments.length == 0 ? List.of("swamp", "survey") : List.of(arguments);
        try (Polyad polyad = Polyad.load()) {
            if (parts.contains("swamp")) {
                swamp(polyad);
            }
            if (parts.contains("survey") && ReferenceData.hasSurvey()) {
                survey(polyad);
            }
        }
    }

    private static Map<String, DenseTensor> withGaps(Planted random, DenseTensor complete) {
        DenseTensor one = complete.copy();
        one.set(new int[] {SIZE / 3, SIZE / 5, SIZE / 2}, Double.NaN);
        DenseTensor band = complete.copy();
        for (long cell = 0; cell < band.shape().cells(); cell++) {
            if (Math.abs(cell / SIZE % SIZE - cell % SIZE) <= HALF_BAND) {
                band.setFlat(cell, Double.NaN);
            }
        }
        Map<String, DenseTensor> kinds = new LinkedHashMap<>();
        kinds.put("None", complete);
        kinds.put("One cell", one);
        kinds.put("A band in every sample, 10%", band);
        kinds.put("10% at random", random.withMissing(complete, 0.1));
        return kinds;
    }

    /** The kinds take turns, so that a slow spell of the machine falls on all. Each round has its own seed. */
    private static void swamp(Polyad polyad) {
        Planted random = Planted.seed(1);
        CpModel truth = random.collinearCp(10, 0.9, SIZE, SIZE, SIZE);
        Map<String, DenseTensor> kinds = withGaps(random, random.noisy(truth.reconstruct(), 0.01));
        Map<String, List<FitResult<CpModel>>> fits = new LinkedHashMap<>();
        for (int round = -WARM_UPS; round < ROUNDS; round++) {
            for (Map.Entry<String, DenseTensor> kind : kinds.entrySet()) {
                FitResult<CpModel> fit =
                        polyad.fit(Dataset.of(kind.getValue()), Cp.rank(10).seed(round + WARM_UPS));
                if (round >= 0) {
                    fits.computeIfAbsent(kind.getKey(), name -> new ArrayList<>())
                            .add(fit);
                }
            }
        }
        System.out.println(Figures.header("Missing", "Seconds", "Times the complete fit", "Least factor match"));
        double complete = seconds(fits.values().iterator().next());
        fits.forEach((name, own) -> System.out.println(Figures.row(
                "%s | %.3f | %.2f | %.5f",
                name,
                seconds(own),
                seconds(own) / complete,
                own.stream()
                        .mapToDouble(
                                fit -> polyad.compare("cp", truth, fit.model()).metric("match"))
                        .min()
                        .orElseThrow())));
    }

    private static double seconds(List<FitResult<CpModel>> fits) {
        return Figures.median(fits.stream().mapToDouble(FitResult::seconds).toArray());
    }

    private static void survey(Polyad polyad) throws IOException {
        Dataset data = ReferenceData.survey(polyad);
        FitRequest<CpModel> request = Cp.rank(6).nonnegative();
        System.out.println(Figures.header("Survey, nonnegative", "Seconds", "Error"));
        FitResult<CpModel> first = polyad.fit(data, request);
        print("Rank 6, first fit", first.seconds(), first.relativeError());
        List<FitResult<CpModel>> later = IntStream.rangeClosed(1, 5)
                .mapToObj(seed -> polyad.fit(data, request.seed(seed)))
                .toList();
        print(
                "Rank 6, again",
                seconds(later),
                later.stream().mapToDouble(FitResult::relativeError).max().orElseThrow());
        FitResult<CpModel> many = polyad.fit(data, request.starts(STARTS));
        print("Rank 6, each of " + STARTS + " starts", many.seconds() / STARTS, many.relativeError());
        long began = System.nanoTime();
        polyad.scanRanks(data, request, 8);
        print("Scan to rank 8", (System.nanoTime() - began) * 1e-9, Double.NaN);

        Path file = Files.createTempFile("polyad-gaps", ".npy");
        try {
            polyad.write(data, file);
            double target = first.relativeError() * (1 + MARGIN);
            double[] theirs = Peers.call(2, "fit", "tensorly-mu", file, request.rank(), target, PATIENCE_SECONDS);
            print("Rank 6, TensorLy" + (theirs[1] > target ? ", not yet arrived" : ""), theirs[0], theirs[1]);
        } finally {
            Files.delete(file);
        }
    }

    private static void print(String name, double seconds, double error) {
        System.out.println(Figures.row("%s | %.3f | %.7f", name, seconds, error));
    }
}
