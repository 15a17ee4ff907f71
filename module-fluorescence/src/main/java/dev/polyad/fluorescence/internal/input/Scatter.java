package dev.polyad.fluorescence.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.eem.Corrections;
import dev.polyad.eem.EemOptions;
import dev.polyad.eem.ScatterBand;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Masks each line of scatter, and interpolates over those that were named (Bahram, Bro, Stedmon and Afkhami 2006). */
final class Scatter {
    private final List<ScatterBand> masked = new ArrayList<>();
    private final List<ScatterBand> filled = new ArrayList<>();

    Scatter(Parameters options) {
        Set<String> named = new HashSet<>();
        if (options.isGiven("interpolate-scatter")) {
            Arrays.stream(options.text("interpolate-scatter").split(",", -1))
                    .forEach(word -> named.add(word.strip().toLowerCase(Locale.ROOT)));
        }
        boolean all = named.remove("all");
        for (ScatterBand band : EemOptions.scatter(options, all, named)) {
            ScatterBand.Kind kind = band.kind();
            double[] sides =
                    options.isGiven(kind.id()) ? options.reals(kind.id()) : new double[] {band.below(), band.above()};
            if (sides.length > 2) {
                throw new InvalidInputException("--" + kind.id() + " takes one width, or two as BELOW,ABOVE");
            }
            ((named.remove(kind.id()) || all) ? filled : masked)
                    .add(new ScatterBand(kind, sides[0], sides[sides.length - 1]));
        }
        if (!named.isEmpty()) {
            throw new InvalidInputException(
                    "--interpolate-scatter takes all, or some of rayleigh1, rayleigh2, raman1 and raman2, not "
                            + String.join(", ", named));
        }
    }

    List<ScatterBand> bands() {
        return Stream.concat(masked.stream(), filled.stream()).toList();
    }

    void apply(Corrections corrections) {
        corrections.maskScatter(bands());
        if (filled.stream().allMatch(ScatterBand::isEmpty)) {
            return;
        }
        DenseTensor values = corrections.values();
        double[] emission = corrections.emission().wavelengths();
        for (int j = 0; j < corrections.excitation().size(); j++) {
            double ex = corrections.excitation().at(j);
            int[] wanted = IntStream.range(0, emission.length)
                    .filter(i -> filled.stream().anyMatch(band -> band.holds(emission[i], ex))
                            && masked.stream().noneMatch(band -> band.holds(emission[i], ex)))
                    .toArray();
            for (int slice = 0; slice < values.shape().size(0); slice++) {
                MonotoneCubic curve = new MonotoneCubic(emission, Tensors.fibre(values, 1, slice, 0, j));
                for (int i : wanted) {
                    values.set(new int[] {slice, i, j}, curve.at(emission[i]));
                }
            }
        }
        corrections
                .remarks()
                .note("Values were interpolated along the emission over "
                        + filled.stream()
                                .filter(band -> !band.isEmpty())
                                .map(band -> band.kind().id())
                                .collect(Collectors.joining(", "))
                        + ", wherever there are data on both sides.");
    }
}
