package dev.polyad.data;

import dev.polyad.InvalidInputException;
import dev.polyad.model.Cp;
import dev.polyad.tensor.ComplexTensor;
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
    /**
     * The highest {@link #formatVersion()} that this release reads and writes.
     *
     * @since 1.1
     */
    public static final int NEWEST_FORMAT_VERSION = 2;

    private final Map<String, DenseTensor> arrays;
    private String family = "";
    private List<Axis> axes = List.of();
    private List<Adjustment> adjustments = List.of();
    private Map<String, String> provenance = Map.of();
    private Findings findings = Findings.none();
    private boolean complex;
    private int formatVersion = 1;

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
        copy.complex = complex;
        copy.formatVersion = formatVersion;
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

    /**
     * {@return whether the model is complex} Each of its {@link #arrays()} then holds the
     * {@linkplain dev.polyad.tensor.ComplexTensor#parts() parts} of a complex array.
     *
     * @since 1.1
     */
    public boolean isComplex() {
        return complex;
    }

    /**
     * Says that the model {@linkplain #isComplex() is complex}, which takes format version 2.
     *
     * @return a new file
     * @throws dev.polyad.tensor.ShapeException if an array has no last mode of size 2
     * @since 1.1
     */
    public ModelFile asComplex() {
        arrays.values().forEach(ComplexTensor::ofParts);
        ModelFile copy = needingFormatVersion(2);
        copy.complex = true;
        return copy;
    }

    /**
     * {@return the lowest version of the file format whose readers understand this model} Release 1.0.0 reads version 1
     * and refuses any other.
     *
     * @since 1.1
     */
    public int formatVersion() {
        return formatVersion;
    }

    /**
     * Makes older releases refuse a model that they would misread.
     *
     * @param version up to {@link #NEWEST_FORMAT_VERSION}; one below the present version changes nothing
     * @return a new file
     * @throws InvalidInputException for a version that this release does not know
     * @since 1.1
     */
    public ModelFile needingFormatVersion(int version) {
        if (version < 1 || version > NEWEST_FORMAT_VERSION) {
            throw new InvalidInputException("this model file has format version " + version
                    + ", and this Polyad reads 1 to " + NEWEST_FORMAT_VERSION + "; open it with a newer Polyad");
        }
        ModelFile copy = copy();
        copy.formatVersion = Math.max(version, formatVersion);
        return copy;
    }
}
