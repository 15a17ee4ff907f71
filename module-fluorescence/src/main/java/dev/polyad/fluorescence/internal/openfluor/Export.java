package dev.polyad.fluorescence.internal.openfluor;

import dev.polyad.InvalidInputException;
import dev.polyad.Outputs;
import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.eem.Exports;
import dev.polyad.fluorescence.internal.input.Settings;
import dev.polyad.fluorescence.internal.model.Components;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.storage.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code polyad openfluor export}. */
public final class Export implements Command {
    @Override
    public String id() {
        return "openfluor export";
    }

    @Override
    public String description() {
        return "Write a model's spectra as the text file that the OpenFluor database takes.";
    }

    @Override
    public List<String> operands() {
        return List.of("MODEL.npz", "OUT.txt");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad openfluor export model.npz harbour.txt");
    }

    @Override
    public Findings run(Invocation call) throws IOException {
        Polyad polyad = call.polyad();
        Path path = Path.of(call.operands().get(0));
        Path out = Path.of(call.operands().get(1));
        ModelFile file = polyad.open(path);
        Components components = Spectra.componentsOf(polyad, file, path);
        if (!out.toString().toLowerCase(Locale.ROOT).endsWith(".txt")) {
            throw new InvalidInputException(out + ": OpenFluor takes a file whose name ends in .txt");
        }
        Outputs outputs = new Outputs(polyad);
        outputs.protect(path);
        outputs.add(out, Format.Ability.WRITE_FINDINGS);
        outputs.protectDataOf(path, file);
        Double agreement = file.findings().metrics().get("splitHalf");
        String text = Spectra.of(Exports.nameOf(out), components)
                .text(Map.of(
                        "name",
                        Exports.nameOf(out),
                        "unit",
                        Settings.unit(file.provenance()),
                        "toolbox",
                        "Polyad",
                        "nSample",
                        components.hasSamples()
                                ? Integer.toString(components.samples().size())
                                : "",
                        "constraints",
                        file.provenance().entrySet().stream()
                                .filter(entry -> entry.getKey().startsWith("constraints "))
                                .map(entry -> entry.getValue().replaceAll(":\\S*", ""))
                                .distinct()
                                .collect(Collectors.joining(", ")),
                        "validation",
                        agreement == null
                                ? ""
                                : String.format(Locale.ROOT, "split-half, lowest congruence %.3f", agreement)));
        WholeFile.write(out, partial -> Files.writeString(partial, text));
        return Findings.builder()
                .note("Wrote " + components.count() + " components to " + out
                        + ". Fill in the empty fields at its top before you submit it.")
                .build();
    }
}
