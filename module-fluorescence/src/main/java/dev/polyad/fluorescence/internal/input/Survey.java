package dev.polyad.fluorescence.internal.input;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.eem.ExportFolder;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Orientation;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads one input. Data that are not fluorescence pass through as they are. */
public final class Survey {
    /** The notes of corrections in a model that has no record of their settings. */
    private static final Pattern CORRECTED =
            Pattern.compile("(The blank .* was subtracted|Intensities are in Raman units|The inner-filter effect).*");

    private final Domain domain;
    private final Domain.Input input;
    private final Parameters typed;
    private final Path path;
    private final Polyad reader;
    private final Findings.Builder remarks = Findings.builder();

    /** For the domain's own parameters, as they were typed. */
    public Survey(Domain domain, Domain.Input input, Parameters typed) {
        this.domain = domain;
        this.input = input;
        this.typed = typed;
        path = input.path();
        reader = input.reader();
    }

    /** The data, corrected as asked and with a record of it. */
    public Dataset read() throws IOException {
        Settings own = new Settings(domain, input, typed, false);
        Settings settings = new Settings(domain, input, typed, true);
        String format = own.format.isAuto() ? reader.formatOf(path).id() : own.format.id();
        boolean laidOut = Settings.given(own.options).keySet().stream().anyMatch(Settings::isLayout);
        if (format.equals(Companions.EXPORTS) || (laidOut && own.format.isAuto() && Exports.isExport(path))) {
            return readExports(settings);
        } else if (laidOut) {
            throw new InvalidInputException(
                    "--eem-rows, --excitations and --emissions apply to an instrument's exports, not to the format "
                            + format);
        }
        // A lone export of no particular instrument looks like any table.
        boolean mayBeExport = own.format.isAuto()
                && Exports.isExport(path)
                && !Settings.given(settings.options).isEmpty();
        Dataset data;
        try {
            data = reader.read(path, own.format);
        } catch (InvalidInputException e) {
            if (mayBeExport) {
                return readExports(settings);
            }
            throw e;
        }
        if (Modes.of(data.axes()).isEmpty()) {
            if (mayBeExport && data.shape().order() <= 2) {
                return readExports(settings);
            } else if (settings.asksForCorrections()) {
                throw new InvalidInputException("the corrections of fluorescence ("
                        + String.join(", ", Settings.given(settings.options).keySet())
                        + ") need axes named emission and excitation, with their wavelengths"
                        + (settings.inherited.isEmpty() ? "" : "; '--corrections none' drops the model's"));
            }
            return data;
        }
        Settings applied = Settings.isRecordedIn(data.provenance()) ? own : settings;
        return corrected(data, applied, new Companions(path, reader, applied), List.of());
    }

    /** Files that are left out are never opened, since they may be of any kind. */
    private Dataset readExports(Settings settings) throws IOException {
        Companions companions = new Companions(path, reader, settings);
        Parameters options = settings.options;
        Choice choice = companions.choice(Companions.EXPORTS);
        Map<String, String> passed = new LinkedHashMap<>(settings.format.values());
        Stream.of("interpolate", "emission-range", "excitation-range")
                .filter(options::isGiven)
                .forEach(name -> passed.put(name, options.text(name)));
        List<String> usedPatterns = new ArrayList<>();
        if (Files.isDirectory(path)) {
            ExportFolder folder = ExportFolder.of(path);
            Selection.patterns(options).stream()
                    .filter(pattern -> !folder.matching(pattern).isEmpty())
                    .forEach(usedPatterns::add);
            List<String> leftOut = new ArrayList<>(usedPatterns);
            List<Path> others = new ArrayList<>(companions.files());
            others.addAll(typed.isGiven("corrections") ? List.of(typed.path("corrections")) : List.of());
            Set<Path> places = others.stream()
                    .map(file -> file.toAbsolutePath().normalize())
                    .collect(Collectors.toSet());
            folder.samples().forEach((file, name) -> {
                if (places.contains(file.toAbsolutePath().normalize())
                        && companions.log().filter(log -> log.lists(name)).isEmpty()) {
                    leftOut.add(Exports.literal(String.valueOf(file.getFileName())));
                }
            });
            if (!leftOut.isEmpty()) {
                passed.put("exclude", String.join(",", leftOut));
            }
            advise(folder, companions);
        }
        for (Map.Entry<String, String> option : passed.entrySet()) {
            choice = choice.with(option.getKey(), option.getValue());
        }
        return corrected(reader.read(path, choice), settings, companions, usedPatterns);
    }

    private void advise(ExportFolder folder, Companions companions) {
        if (folder.holdsProcessedSamples()) {
            if (companions.hasBlanks()) {
                remarks.warn("The instrument has subtracted a blank from these samples already, and now another was.");
            }
        } else if (!folder.blanks().isEmpty() && !companions.hasBlanks()) {
            remarks.note("No blank was subtracted; --own-blank takes from each sample its own.");
        }
        if (!folder.absorbances().isEmpty() && !companions.hasAbsorbances()) {
            remarks.note("The inner-filter effect was not corrected; --own-absorbance does so.");
        }
    }

    private Dataset corrected(Dataset read, Settings settings, Companions companions, List<String> usedPatterns)
            throws IOException {
        Modes modes = Modes.of(read.axes()).orElseThrow();
        Dataset data = withSamplesNamed(read, modes);
        Set<Step> steps = Settings.steps(data.provenance());
        String name = Exports.nameOf(path);
        if (settings.asksForCorrections()) {
            Pipeline pipeline = new Pipeline(settings.options, companions, remarks);
            data = pipeline.apply(Selection.samples(data, modes, settings.options, usedPatterns, remarks), modes, name);
            for (Step step : pipeline.steps()) {
                if (!steps.add(step)) {
                    remarks.warn("These data had been through " + step + " before, and now were again.");
                }
            }
        } else if (data.tensor() instanceof DenseTensor) {
            Stack stack = new Stack(data, modes, name);
            Orientation.check(stack.values, stack.emission, stack.excitation, remarks);
            new Saturation(stack, settings.options).warn(List.of(), remarks);
        }
        if (!Settings.given(settings.options).isEmpty()) {
            data = settings.recordedIn(data, path, steps);
        }
        input.model().ifPresent(model -> compare(model, settings, steps));
        return data.withFindings(remarks.build());
    }

    private static Dataset withSamplesNamed(Dataset data, Modes modes) {
        List<Axis> axes = new ArrayList<>(data.axes());
        int[] others = modes.others();
        if (others.length == 1 && axes.get(others[0]).name().isEmpty()) {
            axes.set(others[0], Axis.of("sample", axes.get(others[0]).labels()));
        }
        return data.withAxes(axes);
    }

    /** Scores are on the model's scale only if the new samples were corrected as its own were. */
    private void compare(ModelFile model, Settings settings, Set<Step> steps) {
        if (!settings.inherited.isEmpty()) {
            remarks.note("As for the model's own data: "
                    + settings.inherited.entrySet().stream()
                            .map(option -> "--" + option.getKey()
                                    + (option.getValue().equals("true") ? "" : " " + option.getValue()))
                            .collect(Collectors.joining(" "))
                    + ".");
        }
        Set<Step> wanted = Settings.steps(model.provenance());
        if (Settings.isRecordedIn(model.provenance()) && !wanted.equals(steps)) {
            remarks.warn("The model's data had " + words(wanted) + ", but the new samples " + words(steps)
                    + ", so their scores may be on another scale.");
        } else if (wanted.isEmpty()
                && steps.isEmpty()
                && model.findings().notes().stream().anyMatch(CORRECTED.asMatchPredicate())) {
            remarks.warn(
                    "The model's data were corrected, but its file does not say with which options. Give them again, or the scores will be on another scale.");
        }
    }

    private static String words(Set<Step> steps) {
        return steps.isEmpty()
                ? "no correction of their size"
                : steps.stream().map(Step::toString).collect(Collectors.joining(" and "));
    }
}
