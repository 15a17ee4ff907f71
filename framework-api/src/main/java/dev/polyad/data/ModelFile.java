package dev.polyad.data;

import dev.polyad.model.Cp;
import dev.polyad.tensor.DenseTensor;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The contents of a model file, in a form that needs no knowledge of the family. Each {@code with} method returns a
 * new file. The arrays are shared with the model, not copied.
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

    /** A file of named arrays and nothing else. */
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

    /** The model's arrays by name. */
    public Map<String, DenseTensor> arrays() {
        return arrays;
    }

    /** The family's id; empty for bare arrays saved by another program. */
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

    /** One axis per mode, or none. */
    public List<Axis> axes() {
        return axes;
    }

    /** The centring and scaling that reconstruction undoes. */
    public List<Adjustment> adjustments() {
        return adjustments;
    }

    /** How the model came about: settings, seed, module versions, the input's checksum and how the fit ended. */
    public Map<String, String> provenance() {
        return provenance;
    }

    /**
     * {@return the mode of the samples, if this is a model of new samples that {@link dev.polyad.Polyad#project} scored}
     *
     * @since 1.1
     */
    public OptionalInt scoredMode() {
        String mode = provenance.getOrDefault("scoredMode", "");
        return mode.matches("\\d{1,2}") ? OptionalInt.of(Integer.parseInt(mode)) : OptionalInt.empty();
    }

    /** The fit's figures, remarks and tables. */
    public Findings findings() {
        return findings;
    }

    /** See {@link #family()}. */
    public ModelFile withFamily(String id) {
        ModelFile copy = copy();
        copy.family = id;
        return copy;
    }

    /** See {@link #axes()}. */
    public ModelFile withAxes(List<Axis> newAxes) {
        ModelFile copy = copy();
        copy.axes = List.copyOf(newAxes);
        return copy;
    }

    /** See {@link #adjustments()}. */
    public ModelFile withAdjustments(List<Adjustment> steps) {
        ModelFile copy = copy();
        copy.adjustments = List.copyOf(steps);
        return copy;
    }

    /** See {@link #provenance()}. */
    public ModelFile withProvenance(Map<String, String> entries) {
        ModelFile copy = copy();
        copy.provenance = Collections.unmodifiableMap(new LinkedHashMap<>(entries));
        return copy;
    }

    /** Adds to {@link #findings()}. */
    public ModelFile withFindings(Findings more) {
        ModelFile copy = copy();
        copy.findings = Findings.builder().addAll(findings).addAll(more).build();
        return copy;
    }
}
