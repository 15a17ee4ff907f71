package dev.polyad.fluorescence.internal.model;

import dev.polyad.data.Adjustment;
import dev.polyad.data.Axis;
import dev.polyad.eem.Grid;
import dev.polyad.eem.Spectrum;
import dev.polyad.fluorescence.internal.input.Modes;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A CP model with wavelength axes, as spectra in the data's own units. */
public final class Components {
    final CpModel model;
    final Modes modes;
    final List<Axis> axes;
    final List<Adjustment> adjustments;

    /** The factors with any scaling undone. */
    private final Matrix[] factors;

    private Components(CpModel model, Modes modes, List<Axis> axes, List<Adjustment> adjustments) {
        this.model = model;
        this.modes = modes;
        this.axes = axes;
        this.adjustments = adjustments;
        factors = model.factors().stream().map(Matrix::transpose).toArray(Matrix[]::new);
        adjustments.stream()
                .filter(step -> step.kind() == Adjustment.Kind.SCALE)
                .forEach(step -> factors[step.mode()].scaleColumns(step.values().toArray()));
        Arrays.setAll(factors, mode -> factors[mode].transpose());
    }

    /** Nothing for a model of another kind, or of other data. */
    public static Optional<Components> of(Model model, List<Axis> axes, List<Adjustment> adjustments) {
        return model instanceof CpModel cp
                ? Modes.of(axes).map(modes -> new Components(cp, modes, axes, adjustments))
                : Optional.empty();
    }

    /** The number of components. */
    public int count() {
        return model.rank();
    }

    /** Whether there is one other mode, which holds the samples. */
    public boolean hasSamples() {
        return modes.order() == 3;
    }

    /** The samples' labels; none unless {@link #hasSamples}. */
    public List<String> samples() {
        return hasSamples()
                ? IntStream.range(0, model.shape().size(sampleMode()))
                        .mapToObj(axes.get(sampleMode())::label)
                        .toList()
                : List.of();
    }

    /** The mode of the samples, if there is one. */
    public int sampleMode() {
        return modes.others()[0];
    }

    /** A component's emission spectrum, which is 1 at its peak. */
    public Spectrum emission(int component) {
        return spectrum(modes.emission(), component);
    }

    /** A component's excitation spectrum, which is 1 at its peak. */
    public Spectrum excitation(int component) {
        return spectrum(modes.excitation(), component);
    }

    private Spectrum spectrum(int mode, int component) {
        double[] wavelengths = axes.get(mode).coordinates().orElseThrow();
        double peak = peak(mode, component);
        int[] order = Grid.ascending(wavelengths);
        return new Spectrum(
                "component " + (component + 1),
                new Grid(Arrays.stream(order).mapToDouble(i -> wavelengths[i]).toArray()),
                Arrays.stream(order)
                        .mapToDouble(i -> peak == 0 ? 0 : factors[mode].get(i, component) / peak)
                        .toArray());
    }

    /** The entry of largest magnitude. */
    private double peak(int mode, int component) {
        return Arrays.stream(factors[mode].column(component))
                .reduce(0, (best, value) -> Math.abs(value) > Math.abs(best) ? value : best);
    }

    /** Where a spectrum is highest. */
    public static double peakOf(Spectrum spectrum) {
        double[] values = spectrum.values();
        return spectrum.grid()
                .at(IntStream.range(0, values.length).reduce(0, (best, i) -> values[i] > values[best] ? i : best));
    }

    /** Sample x component: the intensity at the component's peak. */
    Matrix fmax() {
        Matrix fmax = factors[sampleMode()].copy();
        double[] weights = model.weights();
        Arrays.setAll(weights, r -> weights[r] * peak(modes.emission(), r) * peak(modes.excitation(), r));
        fmax.scaleColumns(weights);
        return fmax;
    }
}
