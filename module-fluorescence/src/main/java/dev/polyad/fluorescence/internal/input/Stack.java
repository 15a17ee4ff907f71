package dev.polyad.fluorescence.internal.input;

import dev.polyad.data.Dataset;
import dev.polyad.eem.Eem;
import dev.polyad.eem.Grid;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Data with wavelength axes as slice x emission x excitation, with both wavelengths ascending. */
final class Stack {
    final DenseTensor values;
    final Grid emission;
    final Grid excitation;

    /** The sample that each slice belongs to. */
    final List<String> names;

    private final Dataset data;
    private final Modes modes;

    /** Shares the values if they lie that way already. The name is that of a lone matrix. */
    Stack(Dataset given, Modes modes, String name) {
        this.modes = modes;
        data = ascending(ascending(given, modes.emission()), modes.excitation());
        emission = Grid.of(wavelengths(data, modes.emission()), "emission");
        excitation = Grid.of(wavelengths(data, modes.excitation()), "excitation");
        values = modes.stacked(data.tensor().toDense());
        List<String> samples = samples(data, modes, name);
        int slices = values.shape().size(0);
        names = IntStream.range(0, slices)
                .mapToObj(slice -> samples.get(slice / (slices / samples.size())))
                .toList();
    }

    static List<String> samples(Dataset data, Modes modes, String name) {
        int mode = Arrays.stream(modes.others()).findFirst().orElse(-1);
        return mode < 0
                ? List.of(name)
                : IntStream.range(0, data.shape().size(mode))
                        .mapToObj(data.axes().get(mode)::label)
                        .toList();
    }

    static double[] wavelengths(Dataset data, int mode) {
        return data.axes().get(mode).coordinates().orElseThrow();
    }

    private static Dataset ascending(Dataset data, int mode) {
        return selected(data, mode, Grid.ascending(wavelengths(data, mode)));
    }

    /** Some slices, with no copy if they are all, in order. */
    static Dataset selected(Dataset data, int mode, int[] slices) {
        return Arrays.equals(slices, IntStream.range(0, data.shape().size(mode)).toArray())
                ? data
                : data.select(mode, slices);
    }

    Eem slice(int slice) {
        return new Eem(names.get(slice), emission, excitation, Matrix.of(Tensors.slice(values, 0, slice)));
    }

    double emissionOf(long cell) {
        return emission.at((int) (cell / excitation.size() % emission.size()));
    }

    double excitationOf(long cell) {
        return excitation.at((int) (cell % excitation.size()));
    }

    String nameOf(long cell) {
        return names.get((int) (cell / excitation.size() / emission.size()));
    }

    /** The values as they are now, in the data's own order of modes, and with no source. */
    Dataset toDataset() {
        Dataset result = Dataset.of(modes.unstacked(values, data.shape()))
                .withAxes(data.axes())
                .withFindings(data.findings());
        for (Map.Entry<String, String> entry : data.provenance().entrySet()) {
            result = result.withProvenance(entry.getKey(), entry.getValue());
        }
        return result;
    }
}
