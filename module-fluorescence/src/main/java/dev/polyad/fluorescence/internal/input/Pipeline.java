package dev.polyad.fluorescence.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.eem.Corrections;
import dev.polyad.eem.Eem;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Grid;
import dev.polyad.eem.Orientation;
import dev.polyad.eem.Spectrum;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The corrections, in the order of Murphy et al. (2013). */
final class Pipeline {
    /** Raman areas further apart than this factor mean that the lamp has drifted. */
    private static final double LAMP_DRIFT_RATIO = 1.1;

    private final Parameters options;
    private final Companions companions;
    private final Findings.Builder remarks;
    private final Set<Step> steps = EnumSet.noneOf(Step.class);

    Pipeline(Parameters options, Companions companions, Findings.Builder remarks) {
        this.options = options;
        this.companions = companions;
        this.remarks = remarks;
    }

    Set<Step> steps() {
        return steps;
    }

    /** May change the values in place. The name is that of a lone matrix. */
    Dataset apply(Dataset given, Modes modes, String name) throws IOException {
        List<String> samples = Stack.samples(given, modes, name);
        List<Eem> blanks = companions.hasBlanks() ? companions.blanks(samples) : List.of();
        List<Spectrum> absorbances = companions.hasAbsorbances() ? companions.absorbances(samples) : List.of();
        Optional<Spectrum> byEmission = companions.factors("emission");
        Optional<Spectrum> byExcitation = companions.factors("excitation");
        Dataset data = Selection.wavelengths(
                given,
                modes.emission(),
                "emission",
                options,
                limits(absorbances, byEmission, blanks, Eem::emission),
                remarks);
        data = Selection.wavelengths(
                data,
                modes.excitation(),
                "excitation",
                options,
                limits(absorbances, byExcitation, blanks, Eem::excitation),
                remarks);
        Stack stack = new Stack(data, modes, name);
        blanks.forEach(blank -> requireSameGrids(stack, blank));
        Orientation.check(stack.values, stack.emission, stack.excitation, remarks);
        Saturation saturation = new Saturation(stack, options);
        if (options.flag("mask-saturated")) {
            saturation.mask(blanks, remarks);
        }
        Corrections corrections = new Corrections(stack.values, stack.emission, stack.excitation, remarks);
        if (byEmission.isPresent() || byExcitation.isPresent()) {
            blanks = correctSpectra(corrections, blanks, byEmission, byExcitation);
        }
        // A sample absorbs its own Raman scatter too, so it is restored before the blank's is taken from it.
        if (!absorbances.isEmpty()) {
            corrections.innerFilter(bySlice(absorbances, stack), options.real("path-length"));
            steps.add(Step.INNER_FILTER_CORRECTION);
        }
        if (!blanks.isEmpty()) {
            corrections.subtract(bySlice(blanks, stack));
            steps.add(Step.BLANK_SUBTRACTION);
        }
        normalise(corrections, bySlice(blanks, stack));
        undilute(corrections, stack.names);
        Scatter scatter = new Scatter(options);
        scatter.apply(corrections);
        corrections.fillBelowExcitation(options.text("below-excitation"));
        Regions.mask(options, stack, remarks);
        saturation.warn(scatter.bands(), remarks);
        return withLog(stack.toDataset(), modes, samples);
    }

    private List<Grid> limits(
            List<Spectrum> absorbances, Optional<Spectrum> factors, List<Eem> blanks, Function<Eem, Grid> gridOf) {
        return Stream.concat(
                        Stream.concat(absorbances.stream(), factors.stream()).map(Spectrum::grid),
                        blanks.stream()
                                .filter(blank -> options.flag("interpolate"))
                                .map(gridOf))
                .toList();
    }

    private static <T> List<T> bySlice(List<T> bySample, Stack stack) {
        return bySample.stream()
                .flatMap(item -> Collections.nCopies(stack.names.size() / bySample.size(), item).stream())
                .toList();
    }

    private void requireSameGrids(Stack stack, Eem blank) {
        for (Grid[] pair : List.of(
                new Grid[] {stack.emission, blank.emission()}, new Grid[] {stack.excitation, blank.excitation()})) {
            for (double wavelength : pair[0].wavelengths()) {
                if (!(options.flag("interpolate") ? pair[1].covers(wavelength) : pair[1].has(wavelength))) {
                    throw new InvalidInputException("the wavelengths differ: the blank " + blank.name() + " (" + pair[1]
                            + ") was not measured at " + Grid.format(wavelength) + " nm; "
                            + (options.flag("interpolate")
                                    ? "narrow the range"
                                    : "--interpolate puts all on one grid"));
                }
            }
        }
    }

    /** Returns the blanks, corrected too. */
    private List<Eem> correctSpectra(
            Corrections corrections, List<Eem> blanks, Optional<Spectrum> byEmission, Optional<Spectrum> byExcitation) {
        corrections.apply((sample, em, ex, value) -> value * factor(byEmission, em) * factor(byExcitation, ex));
        remarks.note("The instrument's correction factors were applied, to any blank as well.");
        steps.add(Step.SPECTRAL_CORRECTION);
        IdentityHashMap<Eem, Eem> corrected = new IdentityHashMap<>();
        return blanks.stream()
                .map(raw -> corrected.computeIfAbsent(raw, blank -> {
                    Matrix values = blank.values().copy();
                    // A blank may reach beyond the factors, where nothing reads it.
                    new Corrections(
                                    values.asTensor().reshape(Shape.of(1, values.rows(), values.columns())),
                                    blank.emission(),
                                    blank.excitation(),
                                    remarks)
                            .apply((sample, em, ex, value) -> covers(byEmission, em) && covers(byExcitation, ex)
                                    ? value * factor(byEmission, em) * factor(byExcitation, ex)
                                    : Double.NaN);
                    return new Eem(blank.name(), blank.emission(), blank.excitation(), values);
                }))
                .toList();
    }

    private static boolean covers(Optional<Spectrum> factors, double wavelength) {
        return factors.isEmpty() || factors.get().grid().covers(wavelength);
    }

    private static double factor(Optional<Spectrum> factors, double wavelength) {
        return factors.isEmpty() ? 1 : factors.get().at(wavelength, "correction factor");
    }

    private void normalise(Corrections corrections, List<Eem> blanks) {
        boolean baseline = options.flag("raman-baseline");
        double[] areas = new double[corrections.values().shape().size(0)];
        if (options.isGiven("raman-area")) {
            Arrays.fill(areas, options.real("raman-area"));
        } else if (options.flag("raman-normalize")) {
            Arrays.setAll(areas, slice -> Corrections.ramanArea(blanks.get(slice), baseline));
            if (!baseline) {
                area(blanks.get(0), true)
                        .ifPresent(less -> remarks.note(String.format(
                                Locale.ROOT,
                                "With a straight baseline taken off, as drEEM does, the Raman area of %s would be %.5g; --raman-baseline does so.",
                                blanks.get(0).name(),
                                less)));
            }
        } else {
            double[] known = blanks.stream()
                    .flatMapToDouble(blank -> area(blank, false).stream())
                    .sorted()
                    .toArray();
            if (known.length > 0 && known[known.length - 1] > LAMP_DRIFT_RATIO * known[0]) {
                remarks.warn(String.format(
                        Locale.ROOT,
                        "The blanks' Raman areas differ %.2g-fold, so the samples are not on one scale; --raman-normalize puts them on one.",
                        known[known.length - 1] / known[0]));
            }
            return;
        }
        corrections.normalise(areas);
        steps.add(Step.RAMAN_NORMALISATION);
        if (Arrays.stream(areas).distinct().count() == 1) {
            remarks.metric(Metric.named("ramanArea").labelled("Raman area").as(Metric.Importance.DETAIL), areas[0]);
        }
    }

    private static OptionalDouble area(Eem blank, boolean lessBaseline) {
        try {
            return OptionalDouble.of(Corrections.ramanArea(blank, lessBaseline));
        } catch (InvalidInputException e) {
            // It is wanted only for a remark.
            return OptionalDouble.empty();
        }
    }

    private void undilute(Corrections corrections, List<String> names) {
        if (options.isGiven("dilution") || companions.logs(SampleLog.Column.DILUTION)) {
            double[] factors = names.stream()
                    .mapToDouble(name -> options.isGiven("dilution")
                            ? options.real("dilution")
                            : companions.log().orElseThrow().dilution(name))
                    .toArray();
            corrections.apply((sample, em, ex, value) -> value * factors[sample]);
            remarks.note("Samples were multiplied by their dilution: "
                    + Exports.some(Arrays.stream(factors)
                            .distinct()
                            .sorted()
                            .mapToObj(Grid::format)
                            .toList()) + ".");
            if (Arrays.stream(factors).anyMatch(factor -> factor < 1)) {
                remarks.warn("A dilution below 1 means that a sample was concentrated. For one part in ten, write 10.");
            }
        }
    }

    private Dataset withLog(Dataset data, Modes modes, List<String> samples) {
        SampleLog log = companions.log().orElse(null);
        if (log == null) {
            return data;
        }
        List<String> absent = log.absentFrom(samples).stream()
                .filter(name -> Selection.patterns(options).stream()
                        .map(Exports::matcher)
                        .noneMatch(excluded -> excluded.test(name)))
                .toList();
        if (!absent.isEmpty()) {
            remarks.note("The log also lists " + Exports.some(absent) + ", not among the samples here.");
        }
        if (log.has(SampleLog.Column.GROUP) && modes.order() > 2 && modes.others()[0] != 0) {
            throw new InvalidInputException("the log's groups need the samples in the first mode");
        }
        return log.has(SampleLog.Column.GROUP) && modes.order() > 2
                ? data.withGroups(samples.stream().map(log::group).toList())
                : data;
    }
}
