package dev.polyad.fluorescence.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.eem.EemOptions;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Grid;
import dev.polyad.spi.Parameters;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Leaves out samples by name, and wavelengths by range. */
final class Selection {
    private Selection() {}

    static List<String> patterns(Parameters options) {
        return options.isGiven("exclude") ? Exports.patterns(options.text("exclude")) : List.of();
    }

    /** The samples that no pattern names. Some patterns may have left out files already. */
    static Dataset samples(Dataset data, Modes modes, Parameters options, List<String> used, Findings.Builder remarks) {
        List<String> names = Stack.samples(data, modes, "");
        List<String> kept = new ArrayList<>(names);
        for (String pattern : patterns(options)) {
            Predicate<String> matches = Exports.matcher(pattern)
                    .or(name -> Exports.matcher(pattern + ".*").test(name) && Exports.isExport(name));
            if (!used.contains(pattern) && (modes.order() == 2 || names.stream().noneMatch(matches))) {
                throw new InvalidInputException("--exclude '" + pattern + "' matches no sample"
                        + (modes.order() == 2 ? "" : "; there are " + Exports.some(names)));
            }
            kept.removeIf(matches);
        }
        if (kept.isEmpty()) {
            throw new InvalidInputException("--exclude leaves no sample");
        } else if (!patterns(options).isEmpty()) {
            remarks.note("Left out by name: " + Exports.some(patterns(options)) + ".");
        }
        Set<String> chosen = new HashSet<>(kept);
        return modes.order() == 2
                ? data
                : Stack.selected(
                        data,
                        modes.others()[0],
                        IntStream.range(0, names.size())
                                .filter(i -> chosen.contains(names.get(i)))
                                .toArray());
    }

    /** The wavelengths in the range that was asked for; if none was, those that all the other measurements cover. */
    static Dataset wavelengths(
            Dataset data, int mode, String kind, Parameters options, List<Grid> others, Findings.Builder remarks) {
        double[] all = Stack.wavelengths(data, mode);
        double[] range = EemOptions.range(options, kind);
        Grid asked = Grid.of(all, kind).within(range[0], range[1], kind);
        Grid kept = asked;
        for (Grid other : options.isGiven(kind + "-range") ? List.<Grid>of() : others) {
            kept = kept.within(other.first(), other.last(), kind);
        }
        if (kept.size() < asked.size()) {
            remarks.note("The " + kind + " was cut to the wavelengths that the corrections cover: " + kept + ".");
        }
        Grid within = kept;
        return Stack.selected(
                data,
                mode,
                IntStream.range(0, all.length)
                        .filter(i -> within.covers(all[i]))
                        .toArray());
    }
}
