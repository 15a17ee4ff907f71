package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.ReceptorModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which modes of a dataset hold the species, the sizes and the samples. Every axis here has a name and labels, and
 * data without sizes have one that is blank.
 */
public final class Layout {
    private static final Pattern SAMPLE = Pattern.compile("(?i)date|time|sample|\\bday|hour");
    private static final Pattern SIZE = Pattern.compile("(?i)size|stage|diameter|\\bbin|fraction|\\bdp\\b");
    private static final Pattern SPECIES =
            Pattern.compile("(?i)species|element|compound|analyte|pollutant|param|variable|component|chemical");

    private static final Pattern DIAMETER =
            Pattern.compile("(?i)([<>≤≥ ]*|pm|stage ?|bin ?)[\\d.].*|(ultra)?fine|coarse");

    private final int[] modes;
    private final Axis species;
    private final Axis sizes;
    private final Axis samples;

    private Layout(int[] modes, Axis species, Axis sizes, Axis samples) {
        this.modes = modes;
        this.species = species;
        this.sizes = sizes;
        this.samples = samples;
    }

    /** Goes by the axes' names, then by their labels, then by the usual orientation. */
    public static Layout of(Dataset data) {
        int order = data.shape().order();
        if (order != 2 && order != 3) {
            throw new InvalidInputException("a receptor model needs a sample x species table or a species x size x"
                    + " sample array, not data of shape " + data.shape());
        }
        List<Axis> axes = data.axes();
        // Each list of modes runs from the least likely for the samples to the most.
        List<Integer> left = new ArrayList<>(order == 2 ? List.of(1, 0) : List.of(0, 1, 2));
        int sample = take(
                left,
                axes,
                axis -> named(axis, SAMPLE) + (axis.times().isPresent() ? 1 : 0) - evidence(axis, SPECIES, SIZE));
        int[] modes = order == 2
                ? new int[] {left.get(0), sample}
                : new int[] {0, take(left, axes, axis -> evidence(axis, SIZE, DIAMETER) - named(axis, SPECIES)), sample
                };
        modes[0] = left.get(0);
        return of(axes, data.shape(), modes);
    }

    /** The layout of data whose modes are known, as {@link ReceptorModel#modes} lists them. */
    public static Layout of(List<Axis> axes, Shape shape, int[] modes) {
        int last = modes.length - 1;
        return new Layout(
                modes.clone(),
                labelled(axes.get(modes[0]), shape.size(modes[0]), SPECIES, "species"),
                last == 1
                        ? Axis.of("size", List.of(""))
                        : labelled(axes.get(modes[1]), shape.size(modes[1]), SIZE, "size"),
                labelled(axes.get(modes[last]), shape.size(modes[last]), SAMPLE, "sample"));
    }

    static boolean couldBeSamples(Axis axis) {
        return named(axis, SAMPLE) > 0 || axis.times().isPresent();
    }

    /** A warning if labels that do not look like sizes would be taken for them. */
    static Findings doubtOfSizes(Dataset data) {
        Axis axis = data.shape().order() == 3 ? data.axes().get(of(data).modes[1]) : Axis.plain();
        return axis.name().isEmpty() || axis.labels().size() < 2 || evidence(axis, SIZE, DIAMETER) > 0
                ? Findings.none()
                : Findings.builder()
                        .warn("'" + axis.name() + "' (" + Names.some(axis.labels())
                                + ") was taken for size classes. If it holds sites, give --set 'sites=" + axis.name()
                                + "'; if not, --set sites=none.")
                        .build();
    }

    private static int take(List<Integer> modes, List<Axis> axes, ToIntFunction<Axis> score) {
        int best = 0;
        for (int i = 1; i < modes.size(); i++) {
            best = score.applyAsInt(axes.get(modes.get(i))) >= score.applyAsInt(axes.get(modes.get(best))) ? i : best;
        }
        return modes.remove(best);
    }

    private static int named(Axis axis, Pattern name) {
        return name.matcher(axis.name()).find() ? 2 : 0;
    }

    private static int evidence(Axis axis, Pattern name, Pattern label) {
        boolean labelsFit = !axis.labels().isEmpty() && axis.labels().stream().allMatch(label.asMatchPredicate());
        return named(axis, name) + (labelsFit ? 1 : 0);
    }

    /** A name that gives the role away keeps the layout the same when the prepared data are looked at again. */
    private static Axis labelled(Axis axis, int size, Pattern fitting, String role) {
        return Axis.of(
                named(axis, fitting) > 0 ? axis.name() : role,
                IntStream.range(0, size).mapToObj(i -> axis.label(i).strip()).toList());
    }

    /** The species. */
    public Axis species() {
        return species;
    }

    /** The sizes. */
    public Axis sizes() {
        return sizes;
    }

    /** The samples. */
    public Axis samples() {
        return samples;
    }

    /** The number of species. */
    public int speciesCount() {
        return species.labels().size();
    }

    /** The number of sizes. */
    public int sizeCount() {
        return sizes.labels().size();
    }

    /** The number of samples. */
    public int sampleCount() {
        return samples.labels().size();
    }

    /** Species times sizes. */
    public int channels() {
        return speciesCount() * sizeCount();
    }

    /** Whether the data have a mode of sizes. */
    public boolean hasSizes() {
        return modes.length == 3;
    }

    /** See {@link ReceptorModel#modes}. */
    int[] modes() {
        return modes.clone();
    }

    /** The mode of the species. */
    public int speciesMode() {
        return modes[0];
    }

    /** Other prepared data, with their modes in the order of this layout. */
    public Dataset reoriented(Dataset data) {
        Layout own = of(data);
        Layout target = new Layout(modes, own.species, own.sizes, own.samples);
        Dataset bare = target.unflatten(own.flatten(data.tensor().toDense())).withFindings(data.findings());
        for (Map.Entry<String, String> entry : data.provenance().entrySet()) {
            bare = bare.withProvenance(entry.getKey(), entry.getValue());
        }
        Dataset result = bare;
        return data.weights()
                .map(weights -> result.withWeights(
                        target.unflatten(own.flatten(weights)).tensor().toDense()))
                .orElse(result);
    }

    /** Each species' value for each of its sizes. */
    double[] byChannel(double[] bySpecies) {
        return IntStream.range(0, channels())
                .mapToDouble(channel -> bySpecies[channel / sizeCount()])
                .toArray();
    }

    /** A cell of a sample × channel matrix in words. */
    public String cell(int index) {
        return channel(index % channels()) + " in sample " + samples.label(index / channels());
    }

    /** A channel in words. */
    public String channel(int channel) {
        return species.label(channel / sizeCount())
                + (hasSizes() ? ", size " + sizes.label(channel % sizeCount()) : "");
    }

    /** The same orientation with other species. */
    Layout with(Axis newSpecies) {
        return new Layout(modes, newSpecies, sizes, samples);
    }

    /** A sample × channel copy of an array in this layout. */
    public Matrix flatten(DenseTensor array) {
        return Matrix.wrap(
                sampleCount(), channels(), Tensors.permute(array, sampleFirst()).toArray());
    }

    /** The inverse of {@link #flatten}, with the axes. */
    public Dataset unflatten(Matrix flat) {
        List<Axis> ordered = hasSizes() ? List.of(samples, species, sizes) : List.of(samples, species);
        int[] forward = sampleFirst();
        int[] back = new int[forward.length];
        for (int i = 0; i < back.length; i++) {
            back[forward[i]] = i;
        }
        Shape shape =
                Shape.of(ordered.stream().mapToInt(axis -> axis.labels().size()).toArray());
        return Dataset.of(Tensors.permute(flat.asTensor().reshape(shape), back))
                .withAxes(Arrays.stream(back).mapToObj(ordered::get).toList());
    }

    private int[] sampleFirst() {
        return hasSizes() ? new int[] {modes[2], modes[0], modes[1]} : new int[] {modes[1], modes[0]};
    }

    /** A model in this layout, from profiles that are channel × source. */
    public ReceptorModel model(Matrix profiles, Matrix contributions) {
        DenseTensor shaped = hasSizes()
                ? profiles.asTensor().reshape(Shape.of(speciesCount(), sizeCount(), profiles.columns()))
                : profiles.asTensor();
        return ReceptorModel.of(shaped, contributions).withModes(modes);
    }
}
