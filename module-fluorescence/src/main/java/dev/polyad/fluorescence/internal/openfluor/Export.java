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
import java.util.Set;
import java.util.stream.Collectors;

/** {@code polyad openfluor export}. */
public final class Export implements Command {
    private static final int FEWEST_SAMPLES_TO_VALIDATE = 8;
    private static final String SPLIT_HALF = "split-half, lowest congruence";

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
        Map<String, String> ofModel = fieldsOfModel(file, components);
        Map<String, String> fields = Spectra.filledFields(out);
        // The user's entries are kept, but not those that an earlier export wrote.
        fields.keySet().removeAll(Set.of("toolbox", "nSample", "constraints"));
        fields.values().removeIf(value -> value.startsWith(SPLIT_HALF));
        ofModel.forEach(fields::remove);
        fields.remove("name", Exports.nameOf(out));
        boolean typed = !fields.isEmpty();
        fields.putIfAbsent("name", Exports.nameOf(out));
        ofModel.forEach((field, value) -> fields.merge(field, value, (typedIn, own) -> own.isEmpty() ? typedIn : own));
        String text = Spectra.of(Exports.nameOf(out), components).text(fields);
        WholeFile.write(out, partial -> Files.writeString(partial, text));
        return Findings.builder()
                .note("Wrote " + components.count() + " components to " + out + ". "
                        + (typed
                                ? "The fields that you had filled in were kept; check that they still hold."
                                : "Fill in the empty fields at its top before you submit it."))
                .build();
    }

    private static Map<String, String> fieldsOfModel(ModelFile file, Components components) {
        return Map.of(
                "unit", Settings.unit(file.provenance()),
                "toolbox", "Polyad",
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
                "validation", validation(file.findings().metrics(), components));
    }

    /** Only a split of the samples validates a model. Release 1.0.0 did not record the mode, and split another if they were few. */
    private static String validation(Map<String, Double> metrics, Components components) {
        Double agreement = metrics.get("splitHalf");
        return agreement != null
                        && components.samples().size() >= FEWEST_SAMPLES_TO_VALIDATE
                        && metrics.getOrDefault("splitHalfMode", 0.0) == components.sampleMode()
                ? String.format(Locale.ROOT, "%s %.3f", SPLIT_HALF, agreement)
                : "";
    }
}
