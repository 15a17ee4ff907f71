package dev.polyad.fluorescence.internal.model;

import dev.polyad.data.Adjustment;
import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.eem.Grid;
import dev.polyad.eem.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Each component's peak, spectra and map, and its Fmax in each sample. */
public final class ComponentTables {
    private static final String SECTION = "Components";
    private static final String FMAX = "Fmax";
    private static final String PEAKS = "Peaks";
    private static final int MOST_DRAWN_COMPONENTS = 60;
    private static final int MOST_BARS = 120;
    private static final int MAP_RESOLUTION = 200;

    /** Bandwidths let a real fluorophore's two spectra overlap by about this many nanometres. */
    private static final double OVERLAP_NANOMETRES = 10;

    /** A component is impossible if this share of it lies further below its excitation. */
    private static final double IMPOSSIBLE_SHARE = 0.25;

    private final Components components;
    private final String unit;

    /** The unit is that of the data, or empty. */
    public ComponentTables(Components components, String unit) {
        this.components = components;
        this.unit = unit;
    }

    /** The peaks and Fmax, with a warning of each component that cannot be a fluorophore. */
    public Findings findings() {
        Findings.Builder findings = Findings.builder().table(peaks());
        fmax().ifPresent(findings::table);
        for (int r = 0; r < components.count(); r++) {
            if (emitsBelowExcitation(r)) {
                findings.warn(
                        "Component " + (r + 1) + " (" + peak(r)
                                + ") emits at or below its excitation, which no fluorophore does: it is scatter or noise, or the rank is too high.");
            }
        }
        return findings.build();
    }

    /** A model's tables with the figures before them, and the peaks and Fmax as they follow from its arrays. */
    public List<Table> around(List<Table> others) {
        List<Table> tables = new ArrayList<>();
        int drawn = Math.min(MOST_DRAWN_COMPONENTS, components.count());
        IntStream.range(0, drawn).mapToObj(this::spectra).forEach(tables::add);
        IntStream.range(0, drawn)
                .filter(r -> components.emission(0).grid().size() > 1
                        && components.excitation(0).grid().size() > 1)
                .mapToObj(this::map)
                .forEach(tables::add);
        others.stream().filter(Table::isFigure).forEach(tables::add);
        others.stream()
                .filter(table -> !table.isFigure()
                        && !(table.section().equals(SECTION)
                                && Set.of(FMAX, PEAKS).contains(table.title())))
                .forEach(tables::add);
        fmax().map(table -> table.as(
                        table.rows() * components.count() <= MOST_BARS ? Table.View.BARS : Table.View.LINES,
                        table.valueName()))
                .ifPresent(tables::add);
        tables.add(peaks());
        return tables;
    }

    private boolean emitsBelowExcitation(int component) {
        Spectrum emission = components.emission(component);
        Spectrum excitation = components.excitation(component);
        double below = 0;
        double all = 0;
        for (int i = 0; i < emission.values().length; i++) {
            for (int j = 0; j < excitation.values().length; j++) {
                double square = Math.pow(emission.values()[i] * excitation.values()[j], 2);
                below += emission.grid().at(i) < excitation.grid().at(j) - OVERLAP_NANOMETRES ? square : 0;
                all += square;
            }
        }
        return all > 0
                && components.model.weights()[component] != 0
                && (Components.peakOf(emission) <= Components.peakOf(excitation) || below > IMPOSSIBLE_SHARE * all);
    }

    private String peak(int component) {
        return nanometres(Components.peakOf(components.excitation(component))) + "/"
                + nanometres(Components.peakOf(components.emission(component))) + " nm";
    }

    private static String nanometres(double wavelength) {
        return Grid.format(Math.rint(10 * wavelength) / 10);
    }

    private Table peaks() {
        return Table.titled(PEAKS)
                .inSection(SECTION)
                .column(
                        "component",
                        IntStream.rangeClosed(1, components.count())
                                .asDoubleStream()
                                .toArray())
                .column(
                        "excitation (nm)",
                        IntStream.range(0, components.count())
                                .mapToDouble(r -> Components.peakOf(components.excitation(r)))
                                .toArray())
                .column(
                        "emission (nm)",
                        IntStream.range(0, components.count())
                                .mapToDouble(r -> Components.peakOf(components.emission(r)))
                                .toArray())
                .column(
                        "remark",
                        IntStream.range(0, components.count())
                                .mapToObj(r -> emitsBelowExcitation(r) ? "emits below its excitation" : "")
                                .toList());
    }

    private Optional<Table> fmax() {
        if (!components.hasSamples()) {
            return Optional.empty();
        }
        boolean centred = components.adjustments.stream().anyMatch(step -> step.kind() == Adjustment.Kind.CENTER);
        int mode = components.sampleMode();
        Axis axis = components.axes.get(mode);
        return Optional.of(Table.titled(FMAX)
                .withHeading(centred ? "Fmax about the mean" : FMAX)
                .inSection(SECTION)
                .column(
                        Axis.of(axis.name().isEmpty() ? "sample" : axis.name(), axis.labels()),
                        mode,
                        components.model.shape().size(mode))
                .columns("component", components.fmax())
                .as(Table.View.TABLE, unit.isEmpty() ? FMAX : FMAX + " (" + unit + ")")
                .withCaption("Each component's intensity at its peak, in the data's own units"
                        + (components.adjustments.isEmpty()
                                ? "."
                                : centred
                                        ? ". The data were centred, so these are differences from the mean."
                                        : ": the scaling is undone.")));
    }

    /** Both on one axis: a point of one spectrum lies on the other's line, so neither changes its shape. */
    private Table spectra(int component) {
        Spectrum excitation = components.excitation(component);
        Spectrum emission = components.emission(component);
        double[] wavelengths = DoubleStream.concat(
                        Arrays.stream(excitation.grid().wavelengths()),
                        Arrays.stream(emission.grid().wavelengths()))
                .distinct()
                .sorted()
                .toArray();
        return Table.titled("Component " + (component + 1) + ": " + peak(component))
                .inSection(SECTION)
                .column("wavelength (nm)", wavelengths)
                .column("excitation", excitation.on(wavelengths))
                .column("emission", emission.on(wavelengths))
                .as(Table.View.LINES, "relative intensity")
                .asFigure()
                .withCaption(
                        emitsBelowExcitation(component)
                                ? "It emits at or below its excitation, so it is no fluorophore."
                                : "");
    }

    private Table map(int component) {
        Spectrum excitation = components.excitation(component);
        Spectrum emission = components.emission(component);
        double[] across = evenly(excitation.grid());
        double[] factors = excitation.on(across);
        double[] column = emission.on(evenly(emission.grid()));
        Table table = Table.titled("Component " + (component + 1))
                .inSection("Excitation-emission maps")
                .column("emission (nm)", evenly(emission.grid()))
                .withSeriesName("excitation (nm)")
                .as(Table.View.HEATMAP, "relative intensity")
                .asFigure()
                .withMark(new Table.Mark(Components.peakOf(excitation), Components.peakOf(emission), peak(component)))
                .withCaption(
                        "Each component's emission times its excitation, interpolated between the measured wavelengths. The cross marks the peak, as excitation/emission.");
        for (int j = 0; j < across.length; j++) {
            double factor = factors[j];
            table = table.column(
                    Double.toString(across[j]),
                    Arrays.stream(column).map(value -> value * factor).toArray());
        }
        return table;
    }

    private static double[] evenly(Grid grid) {
        return IntStream.range(0, MAP_RESOLUTION)
                .mapToDouble(k -> grid.first() + (grid.last() - grid.first()) * k / (MAP_RESOLUTION - 1))
                .toArray();
    }
}
