package dev.polyad.data;

import dev.polyad.model.Cp;
import dev.polyad.tensor.DenseTensor;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The contents of a model file, in a form that needs no knowledge of the family. Each {@code with} method returns a new
 * file. The arrays are shared with the model, not copied. All else is immutable, and nothing is checked against the
 * arrays here.
 *
 * @since 1.0
 */
public final class ModelFile {
    private final Map<String, DenseTensor> arrays;
    private String family = "";
    private List<Axis> axes = List.of();
    private List<Adjustment> adjustments = List.of();
    private Map<String, String> provenance = Map.of();
    private Findings findings = Findings.none();

    private ModelFile(Map<String, DenseTensor> arrays) {
        this.arrays = arrays;
    }

    /**
     * Makes a file of named arrays and nothing else.
     *
     * @param arrays the map is copied in its order, and the tensors are shared
     * @return a file with no family, axes, adjustments, provenance or findings
     */
    public static ModelFile of(Map<String, DenseTensor> arrays) {
        return new ModelFile(Collections.unmodifiableMap(new LinkedHashMap<>(arrays)));
    }

    private ModelFile copy() {
        ModelFile copy = new ModelFile(arrays);
        copy.family = family;
        copy.axes = axes;
        copy.adjustments = adjustments;
        copy.provenance = provenance;
        copy.findings = findings;
        return copy;
    }

    /** {@return the model's arrays by name, in an unmodifiable map that keeps their order} */
    public Map<String, DenseTensor> arrays() {
        return arrays;
    }

    /** {@return the family's id; empty for bare arrays saved by another program} */
    public String family() {
        return family;
    }

    /**
     * {@return the family's id, which for bare arrays is that of CP}
     *
     * @since 1.1
     */
    public String familyOrDefault() {
        return family.isEmpty() ? Cp.rank(1).family() : family;
    }

    /** {@return one axis per mode, or none} */
    public List<Axis> axes() {
        return axes;
    }

    /** {@return the centring and scaling in the order done, which reconstruction undoes from the last to the first} */
    public List<Adjustment> adjustments() {
        return adjustments;
    }

    /**
     * {@return how the model came about: settings, seed, module versions, the input's checksum and how the fit ended}
     */
    public Map<String, String> provenance() {
        return provenance;
    }

    /**
     * {@return the mode of the samples, if this is a model of new samples that {@link dev.polyad.Polyad#project}
     * scored} It counts from 0, and comes from the entry {@code scoredMode} of the provenance.
     *
     * @since 1.1
     */
    public OptionalInt scoredMode() {
        String mode = provenance.getOrDefault("scoredMode", "");
        return mode.matches("\\d{1,2}") ? OptionalInt.of(Integer.parseInt(mode)) : OptionalInt.empty();
    }

    /** {@return the fit's figures, remarks and tables} */
    public Findings findings() {
        return findings;
    }

    /**
     * Says which family reads the arrays.
     *
     * @param id the family's, which need not be installed; empty for bare arrays
     * @return a new file
     */
    public ModelFile withFamily(String id) {
        ModelFile copy = copy();
        copy.family = id;
        return copy;
    }

    /**
     * Replaces the axes.
     *
     * @param newAxes one for each mode of the model, or none; copied
     * @return a new file
     */
    public ModelFile withAxes(List<Axis> newAxes) {
        ModelFile copy = copy();
        copy.axes = List.copyOf(newAxes);
        return copy;
    }

    /**
     * Replaces the centring and scaling.
     *
     * @param steps in the order that they were done to the data; the list is copied
     * @return a new file
     */
    public ModelFile withAdjustments(List<Adjustment> steps) {
        ModelFile copy = copy();
        copy.adjustments = List.copyOf(steps);
        return copy;
    }

    /**
     * Replaces the whole provenance.
     *
     * @param entries copied in their order
     * @return a new file
     */
    public ModelFile withProvenance(Map<String, String> entries) {
        ModelFile copy = copy();
        copy.provenance = Collections.unmodifiableMap(new LinkedHashMap<>(entries));
        return copy;
    }

    /**
     * Adds to {@link #findings()}.
     *
     * @param more merged as by {@link Findings.Builder#addAll}
     * @return a new file
     */
    public ModelFile withFindings(Findings more) {
        ModelFile copy = copy();
        copy.findings = Findings.builder().addAll(findings).addAll(more).build();
        return copy;
    }
}
