package dev.polyad.benchmarks.tucker;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.benchmarks.Peers;
import dev.polyad.benchmarks.ReferenceData;
import dev.polyad.data.Dataset;
import dev.polyad.model.Tucker;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits each case with defaults, in a new process and then in a warm JVM, and times TensorLy to the same error: 1e-4
 * without noise, and else within 0.1% of Polyad's. Arguments name cases, and the default is all. The argument
 * {@code recovery} counts recoveries instead.
 */
public final class Main {
    private static final double MARGIN = 1e-3;
    private static final int PATIENCE_SECONDS = Integer.getInteger("patience", 10);
    private static final List<String> PEERS = List.of("non_negative_tucker", "non_negative_tucker_hals");

    private Main() {}

    private record Case(Function<Polyad, Dataset> data, String ranks) {}

    private static Case planted(Loadings loadings, String shape, String ranks, double zeros, double noise) {
        return new Case(
                polyad -> {
                    DenseTensor truth = loadings.model(
                                    Shape.parse(shape), Rank.parse(ranks).perMode(), zeros, 1)
                            .reconstruct();
                    return Dataset.of(Planted.seed(1).noisy(truth, noise));
                },
                ranks);
    }

    /** Prints the table. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        boolean recovery = List.of(arguments).equals(List.of("recovery"));
        if (!recovery) {
            // It may rebuild the jars, so it comes before any is opened.
            Launched.prepare();
        }
        try (Polyad polyad = Polyad.load()) {
            if (recovery) {
                Recovery.print(polyad, Long.getLong("seed", 1));
            } else {
                race(polyad, List.of(arguments));
            }
        }
    }

    private static void race(Polyad polyad, List<String> names) throws IOException {
        Map<String, Case> cases = new LinkedHashMap<>();
        cases.put("uniform", planted(Loadings.UNIFORM, "50x40x30", "4,3,5", 0, 0));
        cases.put("peaks", planted(Loadings.PEAKS, "100x80x60", "4,4,4", 0.6, 0));
        cases.put("sparse-noisy", planted(Loadings.SPARSE, "100x100x100", "5,5,5", 0.6, 0.01));
        cases.put("large-noisy", planted(Loadings.HALF_NORMAL, "130x130x130", "8,8,8", 0, 0.01));
        if (ReferenceData.isPresent()) {
            cases.put(
                    "amino-acids",
                    new Case(reader -> reader.read(ReferenceData.path("fluorescence", "claus.mat")), "3,3,3"));
        }
        if (!cases.keySet().containsAll(names)) {
            throw new InvalidInputException("give 'recovery' alone, or cases out of " + cases.keySet());
        }
        System.out.println(Figures.header(
                "Case",
                "Polyad, first fit (s)",
                "Again (s)",
                "Error",
                "TensorLy",
                "Its time (s)",
                "Its error",
                "Times sooner, first / again"));
        for (String name : names.isEmpty() ? List.copyOf(cases.keySet()) : names) {
            run(polyad, name, Objects.requireNonNull(cases.get(name)));
        }
    }

    private static void run(Polyad polyad, String name, Case chosen) throws IOException {
        Dataset data = chosen.data.apply(polyad);
        FitRequest<?> request = Tucker.ranks(Rank.parse(chosen.ranks).perMode()).nonnegative();
        FitResult<?> first = polyad.fit(data, request);
        double target = Math.max(Recovery.RECOVERED, first.relativeError() * (1 + MARGIN));
        double again = Figures.median(IntStream.range(0, 3)
                .mapToDouble(i -> polyad.fit(data, request).seconds())
                .toArray());
        Path file = Files.createTempFile("polyad-tucker", ".npy");
        try {
            polyad.write(data, file);
            double cold = Launched.fit("", "tucker", file, "--rank " + chosen.ranks + " --nonneg")
                    .fitSeconds();
            for (String peer : PEERS) {
                double[] theirs = Peers.callScript(
                        "nonnegative_tucker.py", 2, peer, file, chosen.ranks, target, PATIENCE_SECONDS);
                String over = theirs[1] > target ? "over " : "";
                System.out.println(Figures.row(
                        "%s | %.2f | %.3f | %.6g | %s | %s%.2f | %.6g | %s%.1f / %.1f",
                        name,
                        cold,
                        again,
                        first.relativeError(),
                        peer,
                        over,
                        theirs[0],
                        theirs[1],
                        over,
                        theirs[0] / cold,
                        theirs[0] / again));
            }
        } finally {
            Files.delete(file);
        }
    }
}
