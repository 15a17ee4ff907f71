package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.eem.Corrections;
import dev.polyad.eem.Eem;
import dev.polyad.eem.EemOptions;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Grid;
import dev.polyad.eem.Orientation;
import dev.polyad.eem.Spectrum;
import dev.polyad.io.internal.eem.EemFiles.Sample;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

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
        Optional<Path> blankFile = Exports.locate(input, parameters, "blank");
        Optional<Path> absorbance = Exports.locate(input, parameters, "absorbance");
        EemOptions.check(parameters, blankFile.isPresent(), absorbance.isPresent());
        List<Sample> blank = blankFile.isPresent() ? files.read(blankFile.get()) : List.of();
        if (blank.size() > 1) {
            throw new InvalidInputException("the blank's file holds " + blank.size() + " samples");
        }
        List<Sample> samples = files.samples(
                Stream.concat(blankFile.stream(), absorbance.stream()).toList());
        List<Sample> all = Stream.concat(samples.stream(), blank.stream()).toList();
        Grid emission = commonGrid(all, Eem::emission, "emission");
        Grid excitation = commonGrid(all, Eem::excitation, "excitation");
        DenseTensor values = DenseTensor.zeros(Shape.of(samples.size(), emission.size(), excitation.size()));
        Corrections corrections = new Corrections(values, emission, excitation, remarks);
        corrections.apply((sample, em, ex, zero) -> samples.get(sample).eem().at(em, ex));
        Orientation.check(values, emission, excitation, remarks);
        // A sample absorbs its own Raman scatter too, so it is restored before the blank's is taken from it.
        if (absorbance.isPresent()) {
            corrections.innerFilter(
                    Spectrum.absorbances(
                            absorbance.get(), names(samples), file -> files.open(file, SpectraFormat::read)),
                    parameters.real("path-length"));
        }
        correct(corrections, blank.stream().map(Sample::eem).findFirst(), samples.size());
        List<Axis> axes = List.of(
                Axis.of("sample", names(samples)),
                Axis.of("emission (nm)", emission.wavelengths()),
                Axis.of("excitation (nm)", excitation.wavelengths()));
        int first = Files.isDirectory(input) || samples.size() > 1 ? 0 : 1;
        return Dataset.of(first == 0 ? values : values.reshape(values.shape().without(0)))
                .withAxes(axes.subList(first, axes.size()))
                .withFindings(remarks.build());
    }

    private void correct(Corrections corrections, Optional<Eem> blank, int samples) {
        blank.ifPresent(eem -> corrections.subtract(Collections.nCopies(samples, eem)));
        if (parameters.isGiven("raman-area") || parameters.flag("raman-normalize")) {
            double[] areas = new double[samples];
            Arrays.fill(
                    areas,
                    parameters.isGiven("raman-area")
                            ? parameters.real("raman-area")
                            : Corrections.ramanArea(blank.orElseThrow(), false));
            corrections.normalise(areas);
        }
        corrections.maskScatter(EemOptions.scatter(parameters, false, Set.of()));
        corrections.fillBelowExcitation(parameters.text("below-excitation"));
    }

    /** The first sample's wavelengths, within the range that was asked for and that every file covers. */
    private Grid commonGrid(List<Sample> all, Function<Eem, Grid> gridOf, String mode) {
        double[] range = EemOptions.range(parameters, mode);
        Sample first = all.get(0);
        Grid reference = gridOf.apply(first.eem()).within(range[0], range[1], mode);
        Grid common = reference;
        List<String> differing = new ArrayList<>();
        for (Sample sample : all) {
            Grid grid = gridOf.apply(sample.eem());
            reference
                    .difference(grid.within(range[0], range[1], mode))
                    .ifPresent(how -> differing.add(sample.file().getFileName() + " (" + how + ")"));
            common = parameters.flag("interpolate") ? common.within(grid.first(), grid.last(), mode) : common;
        }
        if (!differing.isEmpty()) {
            String which = Exports.some(differing);
            if (!parameters.flag("interpolate")) {
                throw new InvalidInputException("the " + mode + " wavelengths differ from those of "
                        + first.file().getFileName() + " in " + which + "; --interpolate puts all on one grid");
            }
            remarks.note("The " + mode + " grid is " + common + "; interpolated onto it: " + which + ".");
        }
        return common;
    }

    /** Names without extensions, unless only those tell two files apart. */
    private static List<String> names(List<Sample> samples) {
        List<String> names = samples.stream().map(sample -> sample.eem().name()).toList();
        return new HashSet<>(names).size() == names.size()
                ? names
                : samples.stream()
                        .map(sample -> sample.file().getFileName()
                                + (sample.eem().name().equals(Exports.nameOf(sample.file()))
                                        ? ""
                                        : " " + sample.eem().name()))
                        .toList();
    }
}
