package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the samples on one grid, stacks them, and applies the corrections that were asked for. */
final class EemStack {
    private final Path input;
    private final Parameters parameters;
    private final Findings.Builder remarks = Findings.builder();
    private final EemFiles files;

    EemStack(Path input, Parameters parameters) {
        this.input = input;
        this.parameters = parameters;
        files = new EemFiles(input, parameters, remarks);
    }

    Dataset read() throws IOException {
        Optional<Path> blankFile = files.locate("blank");
        Optional<Path> absorbance = files.locate("absorbance");
        checkOptions();
        Eem blank = blankFile.isPresent() ? files.read(blankFile.get()) : null;
        List<Eem> samples = files.samples(
                Stream.concat(blankFile.stream(), absorbance.stream()).toList());
        List<Eem> all =
                Stream.concat(samples.stream(), Stream.ofNullable(blank)).toList();
        Grid emission = commonGrid(all, Eem::emission, "emission");
        Grid excitation = commonGrid(all, Eem::excitation, "excitation");
        DenseTensor values = DenseTensor.zeros(Shape.of(samples.size(), emission.size(), excitation.size()));
        Corrections corrections = new Corrections(values, emission, excitation, remarks);
        corrections.apply((sample, em, ex, zero) -> samples.get(sample).at(em, ex));
        // A sample absorbs its own Raman scatter too, so it is restored before the blank's is taken from it.
        if (absorbance.isPresent()) {
            corrections.innerFilter(Absorbances.read(absorbance.get(), samples, files), parameters.real("path-length"));
        }
        correct(corrections, blank);
        List<Axis> axes = List.of(
                Axis.of("sample", names(samples)),
                Axis.of("emission (nm)", emission.wavelengths()),
                Axis.of("excitation (nm)", excitation.wavelengths()));
        int first = Files.isDirectory(input) ? 0 : 1;
        return Dataset.of(first == 0 ? values : values.reshape(values.shape().without(0)))
                .withAxes(axes.subList(first, axes.size()))
                .withFindings(remarks.build());
    }

    private void checkOptions() {
        if (parameters.flag("raman-normalize") && !parameters.isGiven("blank") && !parameters.isGiven("raman-area")) {
            throw new InvalidInputException("--raman-normalize needs --blank, or the peak's area as --raman-area");
        }
        if (parameters.isGiven("path-length") && !parameters.isGiven("absorbance")) {
            throw new InvalidInputException("--path-length applies only with --absorbance");
        }
    }

    private void correct(Corrections corrections, @Nullable Eem blank) {
        if (blank != null) {
            corrections.subtract(blank);
        }
        if (parameters.isGiven("raman-area")) {
            corrections.normalise(parameters.real("raman-area"));
        } else if (blank != null && parameters.flag("raman-normalize")) {
            corrections.normalise(Corrections.ramanArea(blank));
        }
        if (width("rayleigh-width") + width("raman-width") > 0) {
            corrections.maskScatter(width("rayleigh-width"), width("raman-width"));
        }
        String below = parameters.text("below-excitation");
        if (!below.equals("keep")) {
            corrections.fillBelowExcitation(below.equals("zero") ? 0 : Double.NaN);
        }
    }

    private double width(String name) {
        return parameters.flag("mask-scatter") || parameters.isGiven(name) ? parameters.real(name) : 0;
    }

    /** The first sample's wavelengths, within the range that was asked for and that every file covers. */
    private Grid commonGrid(List<Eem> all, Function<Eem, Grid> gridOf, String mode) {
        String option = mode + "-range";
        double[] range = parameters.isGiven(option) ? parameters.reals(option) : new double[] {0, Double.MAX_VALUE};
        if (range.length != 2) {
            throw new InvalidInputException("--" + option + " takes two wavelengths, as in 250,450");
        }
        Eem first = all.get(0);
        Grid reference = gridOf.apply(first).within(range[0], range[1], mode);
        Grid common = reference;
        List<String> differing = new ArrayList<>();
        for (Eem eem : all) {
            Grid grid = gridOf.apply(eem);
            reference
                    .difference(grid.within(range[0], range[1], mode))
                    .ifPresent(how -> differing.add(eem.file().getFileName() + " (" + how + ")"));
            common = parameters.flag("interpolate") ? common.within(grid.first(), grid.last(), mode) : common;
        }
        if (!differing.isEmpty()) {
            String which = String.join(", ", differing.subList(0, Math.min(5, differing.size())))
                    + (differing.size() > 5 ? " and " + (differing.size() - 5) + " more" : "");
            if (!parameters.flag("interpolate")) {
                throw new InvalidInputException("the " + mode + " wavelengths differ from those of "
                        + first.file().getFileName() + " in " + which + "; --interpolate puts all on one grid");
            }
            remarks.note("The " + mode + " grid is " + common + "; interpolated onto it: " + which + ".");
        }
        return common;
    }

    /** Names without extensions, unless only those tell two files apart. */
    private static List<String> names(List<Eem> samples) {
        List<String> names = samples.stream().map(Eem::name).toList();
        return new HashSet<>(names).size() == names.size()
                ? names
                : samples.stream()
                        .map(sample -> String.valueOf(sample.file().getFileName()))
                        .toList();
    }
}
