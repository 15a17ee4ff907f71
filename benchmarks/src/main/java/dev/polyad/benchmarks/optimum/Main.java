package dev.polyad.benchmarks.optimum;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Progress;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.benchmarks.Peers;
import dev.polyad.benchmarks.ReferenceData;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.Model;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits each case with defaults, in a new process and then in a warm JVM, and gives each peer as many iterations as it needs
 * to come within a small margin of that error. Arguments name cases, or {@code CASE:PEER:PEER...}; the default is all. A
 * peer starts at random, or from singular vectors if its name ends in {@code -svd}.
 */
public final class Main {
    private static final double MARGIN = 1e-5;
    private static final int PATIENCE_SECONDS = Integer.getInteger("patience", 120);
    private static final List<String> CP_PEERS = List.of(
            "tensorly-linesearch",
            "tensorly-linesearch-svd",
            "tensorly-als",
            "pyttb-als",
            "pyttb-als-svd",
            "pyttb-lbfgs");

    private static final List<String> TUCKER_PEERS =
            List.of("tensorly-tucker", "tensorly-tucker-svd", "pyttb-tucker", "pyttb-tucker-svd");

    private Main() {}

    private record Case(Function<Polyad, Dataset> data, FitRequest<?> request, List<String> peers) {}

    private static Function<Polyad, Dataset> noisy(Function<Planted, Model> truth) {
        return polyad -> {
            Planted planted = Planted.seed(1);
            return Dataset.of(planted.noisy(truth.apply(planted).reconstruct(), 0.01));
        };
    }

    /** Ranks of 60, each component 3% smaller than the last, so that a fit of rank 20 cuts where there is no gap. */
    private static Model slowlyDecaying(Planted planted) {
        double[] sizes =
                IntStream.range(0, 60).mapToDouble(r -> Math.pow(0.97, r)).toArray();
        Matrix[] factors = {planted.normal(300, 60), planted.normal(300, 60), planted.normal(300, 60)};
        Arrays.stream(factors).forEach(factor -> factor.scaleColumns(sizes));
        return TuckerModel.of(planted.tensor(60, 60, 60), factors);
    }

    /** Prints the table. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Launched.prepare();
        Map<String, Case> cases = new LinkedHashMap<>();
        cases.put("swamp", new Case(noisy(p -> p.collinearCp(10, 0.9, 200, 200, 200)), Cp.rank(10), CP_PEERS));
        cases.put("swamp4", new Case(noisy(p -> p.collinearCp(10, 0.9, 50, 50, 50, 50)), Cp.rank(10), CP_PEERS));
        cases.put(
                "nonnegative",
                new Case(
                        noisy(p -> p.nonnegativeCp(10, 200, 200, 200)),
                        Cp.rank(10).nonnegative(),
                        List.of("tensorly-hals", "tensorly-hals-svd")));
        cases.put(
                "tucker",
                new Case(
                        noisy(p -> TuckerModel.of(
                                p.tensor(20, 20, 20), p.normal(300, 20), p.normal(300, 20), p.normal(300, 20))),
                        Tucker.ranks(20, 20, 20),
                        TUCKER_PEERS));
        cases.put("tucker-slow", new Case(noisy(Main::slowlyDecaying), Tucker.ranks(20, 20, 20), TUCKER_PEERS));
        if (ReferenceData.isPresent()) {
            cases.put(
                    "kinetic",
                    new Case(ReferenceData::kinetic, Cp.rank(3), List.of("tensorly-linesearch", "tensorly-als")));
        }
        System.out.println(Figures.header(
                "Case",
                "Polyad, first fit (s)",
                "Again (s)",
                "Of which to arrive (s)",
                "Error",
                "Peer",
                "Peer (s)",
                "Its error",
                "Times sooner, first / again"));
        try (Polyad polyad = Polyad.load()) {
            for (String argument : arguments.length == 0 ? List.copyOf(cases.keySet()) : List.of(arguments)) {
                List<String> parts = List.of(argument.split(":", -1));
                Case chosen = cases.get(parts.get(0));
                if (chosen == null) {
                    throw new InvalidInputException("no case called '" + argument + "'; there are " + cases.keySet());
                }
                run(polyad, parts.get(0), chosen, parts.size() > 1 ? parts.subList(1, parts.size()) : chosen.peers);
            }
        }
    }

    /** When a fit first came as near as the peers must; the rest of its time confirms that it has converged. */
    private static double arrival(FitResult<?> fit, double target) {
        return fit.history().stream()
                .filter(step -> step.relativeError() <= target)
                .mapToDouble(Progress::seconds)
                .findFirst()
                .orElse(fit.seconds());
    }

    private static void run(Polyad polyad, String name, Case chosen, List<String> peers) throws IOException {
        Dataset data = chosen.data.apply(polyad);
        FitResult<?> first = polyad.fit(data, chosen.request);
        double target = first.relativeError() * (1 + MARGIN);
        List<FitResult<?>> later = IntStream.range(0, 5)
                .<FitResult<?>>mapToObj(i -> polyad.fit(data, chosen.request))
                .toList();
        double again =
                Figures.median(later.stream().mapToDouble(FitResult::seconds).toArray());
        double arrival = Figures.median(
                later.stream().mapToDouble(fit -> arrival(fit, target)).toArray());
        Path file = Files.createTempFile("polyad-optimum", ".npy");
        try {
            polyad.write(data, file);
            double cold = Launched.fit(
                            "",
                            chosen.request.family(),
                            file,
                            "--rank " + chosen.request.rank()
                                    + (chosen.request.constraints().isEmpty() ? "" : " --nonneg"))
                    .fitSeconds();
            for (String peer : peers) {
                double[] theirs = Peers.call(2, "fit", peer, file, chosen.request.rank(), target, PATIENCE_SECONDS);
                System.out.println(Figures.row(
                        "%s | %.2f | %.3f | %.3f | %.7f | %s",
                        name,
                        cold,
                        again,
                        arrival,
                        first.relativeError(),
                        Peers.raceCells(peer, theirs, target, cold, again)));
            }
        } finally {
            Files.delete(file);
        }
    }
}
