package dev.polyad.audio.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.audio.internal.wav.Encoding;
import dev.polyad.audio.internal.wav.Stems;
import dev.polyad.audio.internal.wav.Wav;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.spi.Command;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Writes a synthetic stereo mixture, and its true stems. */
public final class GenerateMixture implements Command {
    @Override
    public String id() {
        return "generate mixture";
    }

    @Override
    public String description() {
        return "Write a stereo WAV file of synthetic instruments, each with its own notes, timbre and position.";
    }

    @Override
    public List<String> operands() {
        return List.of("MIX.wav");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate mixture mix.wav --truth true-stems");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("truth", Parameter.Type.PATH, "Also write the true stems, to this folder."),
                Parameter.integer("sources", 3, "The number of instruments.").within(1, Stems.MAX_STEMS),
                Parameter.real("seconds", 8, "The length.").within(0.1, 3600),
                Parameter.integer("rate", 44_100, "Samples per second.").within(8000, 384_000),
                Parameter.real("spacing", 0.3, "The least distance between instruments; left is -1 and right is 1.")
                        .within(0, 1.8),
                GeneratedFiles.SEED);
    }

    @Override
    public Findings run(Invocation invocation) throws IOException {
        Parameters parameters = invocation.parameters();
        Path out = Path.of(invocation.operands().get(0));
        if (!out.toString().toLowerCase(Locale.ROOT).endsWith(".wav")) {
            throw new InvalidInputException(out + ": the mixture is a WAV file, so its name must end in .wav");
        }
        int sources = parameters.integer("sources");
        if (parameters.isGiven("truth")) {
            Stems.checkFolder(parameters.path("truth"), sources, List.of(out));
        }
        Ensemble ensemble = new Ensemble(
                sources,
                parameters.real("seconds"),
                parameters.integer("rate"),
                parameters.real("spacing"),
                parameters.integer("seed"));
        Wav mixture = new Wav(ensemble.mixture, Encoding.INT16, OptionalInt.empty());
        Findings.Builder findings = Findings.builder();
        Map<Path, Wav> files = new LinkedHashMap<>(Map.of(out, mixture));
        if (parameters.isGiven("truth")) {
            files.putAll(Stems.files(parameters.path("truth"), ensemble.stems, mixture, findings));
        }
        Wav.writeAll(files);
        return findings.note("Wrote " + out + ": a synthetic mixture, " + ensemble.mixture.format() + ".")
                .table(Table.titled("Instruments")
                        .column(
                                "source",
                                IntStream.rangeClosed(1, sources)
                                        .asDoubleStream()
                                        .toArray())
                        .column("instrument", ensemble.names)
                        .column("pan", ensemble.pans))
                .build();
    }
}
