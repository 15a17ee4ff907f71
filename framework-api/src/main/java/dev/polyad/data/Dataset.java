package dev.polyad.data;

import dev.polyad.InvalidInputException;
import dev.polyad.storage.Digests;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tensor with what is known about it. A dataset never changes: each {@code with} method returns a new one, which
 * shares the values unless it says otherwise. The tensors are not copied on the way in or out, so threads may share a
 * dataset only while nobody modifies them. Modes and indices count from 0.
 *
 * @since 1.0
 */
public final class Dataset {
    private static final long UNKNOWN_TIME = Long.MIN_VALUE;
    private static final String MASK = "maskSha256";

    private Tensor tensor;
    private List<Axis> axes;
    private @Nullable DenseTensor weights;
    private @Nullable DenseTensor detectionLimits;
    private @Nullable Dataset uncertainty;
    private @Nullable Path source;
    private long sourceModified;
    private List<Adjustment> adjustments = List.of();
    private Findings findings = Findings.none();
    private List<String> groups = List.of();
    private Map<String, String> provenance = Map.of();

    /** Of the values as they were read, or as a recorded step left them. */
    private long fingerprint;

    private Dataset(Tensor tensor, List<Axis> axes) {
        this.tensor = tensor;
        this.axes = axes;
    }

    /**
     * Wraps a tensor.
     *
     * @param tensor shared, not copied; NaN is missing. Infinities are refused only by a fit
     * @return a dataset with plain axes and equal weights
     */
    public static Dataset of(Tensor tensor) {
        return new Dataset(tensor, Collections.nCopies(tensor.shape().order(), Axis.plain()));
    }

    private Dataset copy() {
        Dataset copy = new Dataset(tensor, axes);
        copy.weights = weights;
        copy.detectionLimits = detectionLimits;
        copy.uncertainty = uncertainty;
        copy.source = source;
        copy.sourceModified = sourceModified;
        copy.adjustments = adjustments;
        copy.findings = findings;
        copy.groups = groups;
        copy.provenance = provenance;
        copy.fingerprint = fingerprint;
        return copy;
    }

    /** {@return the values themselves, not a copy; NaN is missing} */
    public Tensor tensor() {
        return tensor;
    }

    /** {@return the shape of the tensor} */
    public Shape shape() {
        return tensor.shape();
    }

    /** {@return one axis per mode, in an unmodifiable list} */
    public List<Axis> axes() {
        return axes;
    }

    /** {@return what each cell's squared residual is multiplied by, not a copy; nothing if all cells count alike} */
    public Optional<DenseTensor> weights() {
        return Optional.ofNullable(weights);
    }

    /**
     * {@return for each cell that is only known to be below a detection limit, that limit, and 0 for the others; nothing if there is no such cell}
     *
     * @since 1.1
     */
    public Optional<DenseTensor> detectionLimits() {
        return Optional.ofNullable(detectionLimits);
    }

    /**
     * Records which cells are only known to be below a limit. Their values stay as they are, and a family may weigh them by it.
     *
     * @param limits see {@link #detectionLimits()}; shared, not copied
     * @return a new dataset
     * @throws InvalidInputException if they have another shape
     * @since 1.1
     */
    public Dataset withDetectionLimits(DenseTensor limits) {
        requireShape("detection limits have", limits.shape());
        Dataset copy = copy();
        copy.detectionLimits = limits;
        return copy;
    }

    /** {@return the uncertainties as given, if there are any; a fit turns them into weights} */
    public Optional<Dataset> uncertainty() {
        return Optional.ofNullable(uncertainty);
    }

    /**
     * {@return the file or folder that this was read from, if any} Datasets that are made from this one keep it; see
     * {@link #holdsSourceValues()}.
     */
    public Optional<Path> source() {
        return Optional.ofNullable(source);
    }

    /**
     * {@return whether there is a {@link #source}, and it has not been written to since it was read} It goes by the
     * time of last modification, which for a folder is the folder's own, and is false if that cannot be read.
     */
    public boolean isSourceUnchanged() {
        return source != null && sourceModified != UNKNOWN_TIME && modified(source) == sourceModified;
    }

    /**
     * {@return whether the values are still those of the {@link #source}, apart from any mask, centring and scaling} It
     * takes a pass over them, and notices a change in place too. Of a tensor that is neither dense nor sparse, only the
     * shape is compared.
     *
     * @since 1.1
     */
    public boolean holdsSourceValues() {
        return source != null && Digests.fingerprint(tensor) == fingerprint;
    }

    /**
     * {@return how the values were prepared, which the provenance of a model fitted to them includes}
     *
     * @since 1.1
     */
    public Map<String, String> provenance() {
        return provenance;
    }

    /**
     * Records how the values were prepared.
     *
     * @param key the name of the entry, which replaces an earlier one
     * @param value any text
     * @return a new dataset
     * @since 1.1
     */
    public Dataset withProvenance(String key, String value) {
        Map<String, String> extended = new LinkedHashMap<>(provenance);
        extended.put(key, value);
        Dataset copy = copy();
        copy.provenance = Collections.unmodifiableMap(extended);
        return copy;
    }

    /** The dense values, or the parts of complex ones. */
    private DenseTensor realValues() {
        return tensor instanceof ComplexTensor complex ? complex.parts() : tensor.toDense();
    }

    /** The inverse of {@link #realValues}. */
    private Tensor likeOwn(DenseTensor values) {
        return tensor instanceof ComplexTensor ? ComplexTensor.ofParts(values) : values;
    }

    private DenseTensor valuesToAdjust() {
        if (tensor instanceof ComplexTensor) {
            throw new InvalidInputException("centring and scaling take no complex data");
        }
        return tensor.toDense();
    }

    /** New values that a recorded step has made from these, and that come from the source if these do. */
    private Dataset afterStep(Tensor values) {
        Dataset copy = withTensor(values);
        copy.fingerprint = holdsSourceValues() ? Digests.fingerprint(values) : 0;
        return copy;
    }

    private static long modified(Path path) {
        try {
            return Files.getLastModifiedTime(path).to(TimeUnit.NANOSECONDS);
        } catch (IOException e) {
            return UNKNOWN_TIME;
        }
    }

    /** {@return the centring and scaling applied so far, in order, in an unmodifiable list} */
    public List<Adjustment> adjustments() {
        return adjustments;
    }

    /** {@return what the reader noted or warned of} A fit passes it on to its result. */
    public Findings findings() {
        return findings;
    }

    /**
     * {@return the group of each sample, in an unmodifiable list; empty if none were given}
     *
     * @since 1.1
     */
    public List<String> groups() {
        return groups;
    }

    /**
     * Names a group for each sample, which is a slice of mode 0. A split-half check keeps a group in one half, as it
     * must keep replicates.
     *
     * @param names one for each slice, and equal within a group; copied
     * @return a new dataset
     * @throws InvalidInputException unless there are as many names as samples
     * @since 1.1
     */
    public Dataset withGroups(List<String> names) {
        if (names.size() != shape().size(0)) {
            throw new InvalidInputException(names.size() + " groups are named for " + shape().size(0) + " samples");
        }
        Dataset copy = copy();
        copy.groups = List.copyOf(names);
        return copy;
    }

    /**
     * Replaces the values, and keeps all else, even the weights, the source and the record of centring and scaling.
     *
     * @param values shared, not copied; NaN is missing
     * @return a new dataset
     * @throws InvalidInputException if they have another shape
     */
    public Dataset withTensor(Tensor values) {
        requireShape("values have", values.shape());
        Dataset copy = copy();
        copy.tensor = values;
        return copy;
    }

    /**
     * Names and labels every mode.
     *
     * @param newAxes one for each mode, with a label for each index or with none; copied
     * @return a new dataset
     * @throws InvalidInputException for the wrong number of axes or of labels
     */
    public Dataset withAxes(List<Axis> newAxes) {
        if (newAxes.size() != shape().order()) {
            throw new InvalidInputException(newAxes.size() + " axes for data of shape " + shape());
        }
        for (int mode = 0; mode < newAxes.size(); mode++) {
            int labels = newAxes.get(mode).labels().size();
            if (labels != 0 && labels != shape().size(mode)) {
                throw new InvalidInputException(labels + " labels for mode " + mode + " of shape " + shape());
            }
        }
        Dataset copy = copy();
        copy.axes = List.copyOf(newAxes);
        return copy;
    }

    /**
     * Weighs each cell's squared residual, in place of any earlier weights.
     *
     * @param cellWeights finite and not negative, even at missing cells; 0 leaves a cell out. They are shared, not
     *     copied
     * @return a new dataset
     * @throws InvalidInputException if they have another shape, or one is negative, infinite or NaN
     */
    public Dataset withWeights(DenseTensor cellWeights) {
        requireShape("weights have", cellWeights.shape());
        for (long i = 0, cells = shape().cells(); i < cells; i++) {
            double weight = cellWeights.getFlat(i);
            if (!(weight >= 0) || Double.isInfinite(weight)) {
                throw new InvalidInputException("the weight at " + Arrays.toString(shape().index(i)) + " is " + weight
                        + "; weights must be finite and not negative");
            }
        }
        Dataset copy = copy();
        copy.weights = cellWeights;
        return copy;
    }

    /**
     * Makes some cells missing, and records the mask's checksum in the {@link #provenance()}.
     *
     * @param missing 1 where a cell is to be missing, and 0 where it stays as it is; not kept
     * @return a new dataset with a dense copy of the values
     * @throws InvalidInputException if the mask has another shape or holds any other value, or the copy does not fit in
     *     memory
     */
    public Dataset withMask(DenseTensor missing) {
        requireShape("mask has", missing.shape());
        int parts = tensor instanceof ComplexTensor ? 2 : 1;
        DenseTensor values = realValues().copy();
        for (long i = 0, cells = shape().cells(); i < cells; i++) {
            double flag = missing.getFlat(i);
            if (flag == 1) {
                values.setFlat(parts * i, Double.NaN);
                values.setFlat(parts * i + parts - 1, Double.NaN);
            } else if (flag != 0) {
                throw new InvalidInputException("the mask is " + flag + " at " + Arrays.toString(shape().index(i))
                        + "; it must be 1 (missing) or 0 (observed)");
            }
        }
        String earlier = provenance.containsKey(MASK) ? provenance.get(MASK) + " " : "";
        return afterStep(likeOwn(values)).withProvenance(MASK, earlier + Digests.sha256OfFlags(missing));
    }

    /**
     * Attaches standard uncertainties u, which are not checked until a fit. Unless the model family reads them in its
     * own way, they then become weights 1/u²: they must have the data's shape and be positive at each observed cell,
     * and the data must have no weights.
     *
     * @param standardUncertainty in the data's units, and shared; null removes them
     * @return a new dataset
     */
    public Dataset withUncertainty(@Nullable Dataset standardUncertainty) {
        Dataset copy = copy();
        copy.uncertainty = standardUncertainty;
        return copy;
    }

    /**
     * Records where this was read from, with that place's time of modification and a fingerprint of the values, which
     * takes a pass over them.
     *
     * @param path a file or folder, which need not exist
     * @return a new dataset
     */
    public Dataset withSource(Path path) {
        Dataset copy = copy();
        copy.source = path;
        copy.sourceModified = modified(path);
        copy.fingerprint = Digests.fingerprint(tensor);
        return copy;
    }

    /**
     * Adds to the notes and warnings.
     *
     * @param more merged as by {@link Findings.Builder#addAll}
     * @return a new dataset
     */
    public Dataset withFindings(Findings more) {
        Dataset copy = copy();
        copy.findings = Findings.builder().addAll(findings).addAll(more).build();
        return copy;
    }

    /**
     * Keeps the chosen slices of one mode, with their labels, weights, uncertainties and groups, and their centring and
     * scaling.
     *
     * @param mode the one to choose in
     * @param indices at least one, in the order wanted; they may repeat
     * @return a new dataset with a dense copy of those slices
     * @throws InvalidInputException for no indices, a mode or an index that the data lack, or uncertainties of another
     *     shape than the data
     */
    public Dataset select(int mode, int... indices) {
        if (mode < 0
                || mode >= shape().order()
                || Arrays.stream(indices).anyMatch(i -> i < 0 || i >= shape().size(mode))) {
            throw new InvalidInputException("data of shape " + shape() + " lack some of the slices "
                    + Arrays.toString(indices) + " of mode " + mode);
        }
        Dataset copy = copy();
        copy.tensor = likeOwn(Tensors.select(realValues(), mode, indices));
        copy.weights = weights == null ? null : Tensors.select(weights, mode, indices);
        copy.detectionLimits = detectionLimits == null ? null : Tensors.select(detectionLimits, mode, indices);
        if (uncertainty != null) {
            requireShape("uncertainties have", uncertainty.shape());
            copy.uncertainty = uncertainty.select(mode, indices);
        }
        copy.adjustments =
                adjustments.stream().map(step -> step.select(mode, indices)).toList();
        if (mode == 0 && !groups.isEmpty()) {
            copy.groups = Arrays.stream(indices).mapToObj(groups::get).toList();
        }
        List<Axis> selected = new ArrayList<>(axes);
        selected.set(mode, axes.get(mode).select(indices));
        return copy.withAxes(selected);
    }

    /**
     * Subtracts from each fibre along one mode its mean over the observed cells. The mean takes no account of weights
     * or infinities, and is 0 for a fibre with no finite cell. Missing cells stay missing.
     *
     * @param mode the one that the fibres run along, usually that of the samples
     * @return a new dataset with a dense copy of the values, and this step last in its {@link #adjustments()}
     * @throws InvalidInputException for a mode that the data lack, or if the copy does not fit in memory
     */
    public Dataset centeredAcross(int mode) {
        return adjusted(Adjustment.centering(valuesToAdjust(), mode));
    }

    /**
     * Divides each slice of one mode by its root mean square over the observed cells. Infinities do not count, and a
     * slice with no finite cell other than 0 is divided by 1. Missing cells stay missing.
     *
     * @param mode the one whose slices are to count alike
     * @return a new dataset with a dense copy of the values, and this step last in its {@link #adjustments()}
     * @throws InvalidInputException if the data have weights or uncertainties, for a mode that they lack, or if the
     *     copy does not fit in memory
     */
    public Dataset scaledWithin(int mode) {
        requireEqualWeights();
        return adjusted(Adjustment.scaling(valuesToAdjust(), mode));
    }

    /**
     * Centres and scales new samples as those of a model were. Means across the samples and scales of the other modes
     * are the model's; what was found for each sample alone is found anew.
     *
     * @param steps the model's, in the order that they were made
     * @param sampleMode the mode that holds the samples
     * @return a new dataset with a dense copy of the values; this one if there are no steps
     * @throws InvalidInputException if the model's means or scales do not fit the sizes of the other modes, or if these
     *     data have weights or uncertainties and would be scaled
     * @since 1.1
     */
    public Dataset adjustedLike(List<Adjustment> steps, int sampleMode) {
        Dataset data = this;
        for (Adjustment step : steps) {
            if (step.kind() == Adjustment.Kind.SCALE) {
                requireEqualWeights();
            }
            if (!step.variesAlong(sampleMode)) {
                data = data.adjusted(step);
            } else {
                data = step.kind() == Adjustment.Kind.SCALE
                        ? data.scaledWithin(step.mode())
                        : data.centeredAcross(step.mode());
            }
        }
        return data;
    }

    private void requireEqualWeights() {
        if (uncertainty != null || weights != null) {
            throw new InvalidInputException(
                    "data with weights or uncertainties cannot also be scaled: they already say how much each cell counts");
        }
    }

    private Dataset adjusted(Adjustment adjustment) {
        DenseTensor values = tensor.toDense().copy();
        adjustment.apply(values);
        Dataset copy = afterStep(values);
        copy.adjustments =
                Stream.concat(adjustments.stream(), Stream.of(adjustment)).toList();
        return copy;
    }

    private void requireShape(String subject, Shape other) {
        if (!other.equals(shape())) {
            throw new InvalidInputException("the " + subject + " shape " + other + ", but the data have " + shape());
        }
    }
}
