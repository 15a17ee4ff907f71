package dev.polyad.audio.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.audio.internal.location.Channels;
import dev.polyad.audio.internal.location.Locator;
import dev.polyad.audio.internal.location.Mixing;
import dev.polyad.audio.internal.location.Scene;
import dev.polyad.audio.internal.separation.Options;
import dev.polyad.audio.internal.separation.Separator;
import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.audio.internal.wav.Stems;
import dev.polyad.audio.internal.wav.Wav;
import dev.polyad.audio.internal.wav.WavReader;
import dev.polyad.data.Findings;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Solver;
import dev.polyad.tensor.Memory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** {@code polyad separate}. */
public final class Separate implements Command {
    /** Above this size, compiling the kernels while the recording loads repays the processor time. */
    private static final long LARGE_BYTES = 8_000_000;

    private static final double L1_STRENGTH = 1e-4;
    private static final double HOYER_SPARSENESS = 0.85;

    /** Below this peak, powers would underflow. */
    private static final double LEAST_PEAK = 1e-60;

    /** Finding the scene takes about as long as separating this many seconds. */
    private static final double LOCATING_SECONDS = 15;

    private static final String AUTO = "auto";

    @Override
    public String id() {
        return "separate";
    }

    @Override
    public String description() {
        return "Split a recording of two or more channels into one WAV file per source, by where each stands.";
    }

    @Override
    public List<String> operands() {
        return List.of("MIX.wav");
    }

    @Override
    public List<String> examples() {
        return List.of(
                "polyad separate mix.wav --sources 3 --out stems",
                "polyad separate mix.wav --sources 3 --out stems --truth true-stems --report report.html");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("sources", Parameter.Type.INTEGER, "The number of sources. Required.")
                        .within(1, Stems.MAX_STEMS),
                Parameter.of("out", Parameter.Type.PATH, "The folder for source-1.wav and so on. Required."),
                Parameter.of("truth", Parameter.Type.PATH, "A folder of the true stems, to score against."),
                Parameter.of("report", Parameter.Type.PATH, "Write spectrograms and pan positions to this file."),
                Parameter.choice(
                        "mixing",
                        Stream.concat(
                                        Stream.of(AUTO),
                                        Arrays.stream(Mixing.values()).map(Mixing::id))
                                .toList(),
                        "Whether sources differ in level, in delay too, or by a room's echoes."),
                Parameter.choice("method", List.of("nmf", "l1", "hoyer"), "Plain, l1-sparse or Hoyer-sparse spectra."),
                Parameter.of(
                        "loss",
                        Parameter.Type.TEXT,
                        "Either kl or squared; by default kl for nmf, and squared for the others."),
                Parameter.of(
                                "sparsity",
                                Parameter.Type.REAL,
                                "The l1 strength (" + L1_STRENGTH + ") or Hoyer's sparseness (" + HOYER_SPARSENESS
                                        + ").")
                        .strictlyWithin(0, 1),
                Parameter.integer("components", 20, "CP components per source in each segment of the recording.")
                        .within(1, 100),
                Parameter.of(
                                "window",
                                Parameter.Type.REAL,
                                "The transform's window in milliseconds, rounded to 2^n samples; by default it suits the recording.")
                        .within(1, 2000),
                Parameter.choice("spectrogram", List.of("magnitude", "power"), "What the tensor holds."),
                Parameter.choice(
                        "filter", List.of("spatial", "plain"), "Filter the channels together, or each by a real mask."),
                Parameter.integer("max-iter", 15, "Updates of each CP model.").within(1, 100_000),
                Parameter.of("threads", Parameter.Type.INTEGER, "The most threads to use (default: every core).")
                        .atLeast(1),
                Parameter.integer("seed", 0, "The seed."));
    }

    @Override
    public Findings run(Invocation invocation) throws IOException {
        Parameters parameters = invocation.parameters();
        Options options = options(parameters);
        Path input = Path.of(invocation.operands().get(0));
        Path folder = parameters.path("out");
        Polyad polyad = invocation.polyad();
        if (polyad.registry().find(Solver.class, "cp", "mu").isEmpty()) {
            throw new InvalidInputException("separating needs the module cp, which is not installed");
        }
        if (parameters.isGiven("report")) {
            polyad.checkWritable(parameters.path("report"), Format.Ability.WRITE_FINDINGS);
        }
        List<Path> truthFiles =
                parameters.isGiven("truth") ? truthFiles(parameters.path("truth"), input, options) : List.of();
        Stems.checkFolder(
                folder,
                options.sources(),
                Stream.concat(Stream.of(input), truthFiles.stream()).toList());
        if (input.toFile().length() > LARGE_BYTES) {
            polyad.warmUp();
        }
        Findings.Builder findings = Findings.builder();
        Wav wav = WavReader.read(input, findings);
        Sound mixture = wav.sound();
        int independent = Channels.requireSeparable(input, mixture, options.sources());
        if (options.mixing().equals(Optional.of(Mixing.ROOM))
                && mixture.peak() >= LEAST_PEAK
                && options.sources() > independent) {
            throw new InvalidInputException("--mixing room needs as many channels as sources, but " + input + " has "
                    + independent + " that differ, for " + options.sources());
        }

        Map<String, Sound> truths = truths(truthFiles, mixture, findings);
        Memory.require(
                (long) options.sources() * mixture.channels() * mixture.length(),
                "a set of " + options.sources() + " stems");
        List<Sound> stems = Stream.generate(() -> Sound.silence(mixture.rate(), mixture.channels(), mixture.length()))
                .limit(options.sources())
                .toList();
        Findings.Builder remarks = Findings.builder();
        List<Separator.Component> components;
        try {
            components = separate(invocation, mixture, independent, options, stems, remarks);
        } catch (CancellationException e) {
            return findings.warn("The separation was cancelled, and nothing was written.")
                    .build();
        }

        Wav.writeAll(Stems.files(folder, stems, wav, findings));
        findings.note("Wrote " + options.sources() + (options.sources() == 1 ? " stem to " : " stems to ") + folder
                + ", numbered from left to right.");

        findings.addAll(remarks.build());
        if (!truths.isEmpty()) {
            findings.addAll(Scores.of(truths, stems, mixture));
        }
        if (parameters.isGiven("report")) {
            Findings.Builder report = Findings.builder().addAll(findings.build());
            Plots.of(mixture, stems, components).forEach(report::table);
            polyad.export("Separation of " + input.getFileName(), report.build(), parameters.path("report"));
        }
        return findings.build();
    }

    /** Fills in the stems and the remarks on them. */
    private static List<Separator.Component> separate(
            Invocation invocation,
            Sound mixture,
            int independent,
            Options options,
            List<Sound> stems,
            Findings.Builder remarks) {
        if (mixture.peak() < LEAST_PEAK) {
            remarks.note("The recording is silent, and so are the stems.");
            return List.of();
        }
        double located = LOCATING_SECONDS / (LOCATING_SECONDS + (double) mixture.length() / mixture.rate());
        Scene scene = new Locator(
                        mixture,
                        independent,
                        options.sources(),
                        options.window(),
                        options.seed(),
                        share -> report(invocation, "finding the sources", share * located))
                .locate(options.mixing());
        Separator.Result result = new Separator(
                        invocation.polyad(),
                        invocation::cancelled,
                        share -> report(invocation, "separating", located + share * (1 - located)),
                        mixture,
                        scene,
                        options)
                .addTo(stems);
        report(invocation, "writing the stems", 1);
        remarks.addAll(Remarks.of(scene, options.mixing().isEmpty(), stems, result.expectedErrors()));
        return result.components();
    }

    /** Reports progress, and stops the work if the user has cancelled. */
    private static void report(Invocation invocation, String stage, double share) {
        if (invocation.cancelled()) {
            throw new CancellationException();
        }
        invocation.progress(stage, share);
    }

    private static Options options(Parameters parameters) {
        Options.Method method = Options.Method.valueOf(parameters.text("method").toUpperCase(Locale.ROOT));
        boolean plain = method == Options.Method.NMF;
        if (plain && parameters.isGiven("sparsity")) {
            throw new InvalidInputException("--sparsity needs --method l1 or hoyer");
        }
        String loss = parameters.isGiven("loss") ? parameters.text("loss") : plain ? "kl" : "squared";
        if (!loss.equals("squared") && !(plain && loss.equals("kl"))) {
            throw new InvalidInputException("the loss of the method " + parameters.text("method") + " must be "
                    + (plain ? "kl or squared" : "squared") + ", not '" + loss + "'");
        }
        double usualSparsity = method == Options.Method.L1 ? L1_STRENGTH : HOYER_SPARSENESS;
        return new Options(
                parameters.integer("sources"),
                method,
                parameters.integer("components"),
                Arrays.stream(Mixing.values())
                        .filter(mixing -> mixing.id().equals(parameters.text("mixing")))
                        .findFirst(),
                parameters.isGiven("window") ? OptionalDouble.of(parameters.real("window")) : OptionalDouble.empty(),
                parameters.text("spectrogram").equals("power"),
                loss.equals("kl"),
                parameters.isGiven("sparsity") ? parameters.real("sparsity") : usualSparsity,
                parameters.integer("max-iter"),
                parameters.text("filter").equals("spatial"),
                parameters.isGiven("threads") ? OptionalInt.of(parameters.integer("threads")) : OptionalInt.empty(),
                parameters.integer("seed"));
    }

    /** The folder's WAV files, but for the mixture itself. */
    private static List<Path> truthFiles(Path folder, Path mixture, Options options) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InvalidInputException(folder + " is not a folder of true stems");
        }
        Path skipped = mixture.toAbsolutePath().normalize();
        try (Stream<Path> listing = Files.list(folder)) {
            List<Path> files = listing.filter(
                            file -> String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.wav"))
                    .filter(file -> !file.toAbsolutePath().normalize().equals(skipped))
                    .sorted()
                    .toList();
            if (files.size() != options.sources()) {
                throw new InvalidInputException(folder + " holds " + files.size() + " true stems, but "
                        + options.sources() + " sources were asked for");
            }
            return files;
        }
    }

    private static Map<String, Sound> truths(List<Path> files, Sound mixture, Findings.Builder findings) {
        Map<String, Sound> truths = new LinkedHashMap<>();
        for (Path file : files) {
            Sound truth = WavReader.read(file, findings).sound();
            if (!truth.format().equals(mixture.format())) {
                throw new InvalidInputException(
                        file + " has " + truth.format() + ", but the mixture has " + mixture.format());
            }
            truths.put(String.valueOf(file.getFileName()), truth);
        }
        return truths;
    }
}
