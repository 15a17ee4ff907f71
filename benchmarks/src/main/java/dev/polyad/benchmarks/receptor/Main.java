package dev.polyad.benchmarks.receptor;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Peers;
import dev.polyad.benchmarks.ReferenceData;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code benchmarks/run receptor [seeds | esat | coverage [CAMPAIGNS]]}; with no argument, all three. */
public final class Main {
    private static final int SEEDS = 10;
    private static final int CAMPAIGNS = 20;
    private static final double CLOSE = 1e-4;
    private static final int BASELINE_SECONDS = 20;

    /** A sample data set, its best known Q(true), and the one that ESAT publishes. */
    private record Site(String name, int sources, double best, double published) {
        String file(String kind) {
            return ReferenceData.path("air", "Dataset-" + name + "-" + kind + ".csv")
                    .toString();
        }
    }

    private static final List<Site> SITES = List.of(
            new Site("BatonRouge", 6, 63_818.7, 63_840.45),
            new Site("BatonRouge", 4, 83_682.3, 84_264.11),
            new Site("StLouis", 4, 21_368.2, Double.NaN));

    private Main() {}

    /** Runs the parts asked for. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> parts = arguments.length == 0 ? List.of("seeds", "esat", "coverage") : List.of(arguments[0]);
        try (Polyad polyad = Polyad.load()) {
            for (String part : parts) {
                if (part.equals("coverage")) {
                    Coverage.print(polyad, arguments.length > 1 ? Integer.parseInt(arguments[1]) : CAMPAIGNS);
                } else if (!ReferenceData.isPresent()) {
                    System.err.println("'" + part + "' needs POLYAD_REFERENCE_DATA, with EPA's samples in air/.");
                } else if (part.equals("seeds")) {
                    seeds();
                } else if (part.equals("esat")) {
                    esat(polyad);
                } else {
                    throw new IllegalArgumentException("the parts are seeds, esat and coverage, not " + part);
                }
            }
        }
    }

    /** Each fit is a new process, timed from outside. */
    private static void seeds() throws IOException, InterruptedException {
        launch("--version");
        System.out.println(Figures.header(
                "Data", "Sources", "Best known Q", "Worst Q", "Seeds within 0.01%", "Median s", "Slowest s"));
        for (Site site : SITES) {
            double[] q = new double[SEEDS];
            double[] seconds = new double[SEEDS];
            for (int seed = 0; seed < SEEDS; seed++) {
                long began = System.nanoTime();
                String json = launch(
                        "fit",
                        "receptor",
                        site.file("con"),
                        "--uncertainty=" + site.file("unc"),
                        "--rank=" + site.sources,
                        "--seed=" + seed,
                        "--json");
                seconds[seed] = (System.nanoTime() - began) * 1e-9;
                q[seed] = Pattern.compile("\"qTrue\" *: *([^,]+)")
                        .matcher(json)
                        .results()
                        .mapToDouble(match -> Double.parseDouble(match.group(1)))
                        .findFirst()
                        .orElseThrow();
            }
            System.out.println(Figures.row(
                    "%s | %d | %,.1f | %,.1f | %d of %d | %.1f | %.1f",
                    site.name,
                    site.sources,
                    site.best,
                    Arrays.stream(q).max().orElseThrow(),
                    Arrays.stream(q).filter(v -> v <= site.best * (1 + CLOSE)).count(),
                    SEEDS,
                    Figures.median(seconds),
                    Arrays.stream(seconds).max().orElseThrow()));
        }
    }

    private static String launch(String... arguments) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Stream.concat(Stream.of("./polyad"), Arrays.stream(arguments))
                        .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        process.waitFor();
        return output;
    }

    /** Both sides take start after start on one thread until one reaches the target, and time several such searches. */
    private static void esat(Polyad polyad) {
        System.out.println(Figures.header(
                "Sources", "ESAT's published Q", "Polyad s", "LS-NMF s", "Ratio", "LS-NMF starts", "that arrived"));
        for (Site site : SITES.subList(0, 2)) {
            Dataset data =
                    polyad.read(Path.of(site.file("con"))).withUncertainty(polyad.read(Path.of(site.file("unc"))));
            FitRequest<ReceptorModel> request = Receptor.rank(site.sources).threads(1);
            Findings warmUp = polyad.fit(data, request).findings();
            double target = warmUp.metric("weightedRelativeError") * Math.sqrt(site.published / warmUp.metric("qTrue"));
            double seconds = 0;
            int arrivals = 0;
            for (int seed = 1; seed <= SEEDS; seed++) {
                FitResult<?> result = polyad.fit(data, request.seed(seed).targetError(target));
                seconds += result.seconds();
                arrivals += result.findings().metric("qTrue") <= site.published ? 1 : 0;
            }
            double[] baseline = Peers.callScript(
                    "ls_nmf.py", 3, site.file("con"), site.file("unc"), site.sources, site.published, BASELINE_SECONDS);
            double theirs = baseline[0] / Math.max(1, baseline[2]);
            String bound = baseline[2] == 0 ? "over " : "";
            System.out.println(Figures.row(
                    "%d | %,.2f | %.3f | %s%.1f | %s%.0f | %.0f | %.0f",
                    site.sources,
                    site.published,
                    seconds / arrivals,
                    bound,
                    theirs,
                    bound,
                    theirs / (seconds / arrivals),
                    baseline[1],
                    baseline[2]));
        }
    }
}
