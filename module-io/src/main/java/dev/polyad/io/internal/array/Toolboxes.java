package dev.polyad.io.internal.array;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The objects of MATLAB toolboxes: Tensor Toolbox's tensors, and the {@code dataset} of PLS_Toolbox and N-way. */
public final class Toolboxes {
    private static final int MOST_NAMED_RUNS = 20;

    private Toolboxes() {}

    /** The array that an object stands for; any other group as it is. */
    static Node asArray(Node.Group object) {
        Map<String, Node> fields = object.fields();
        String type = typeOf(object);
        if (type.equals("sptensor") && fields.get("size") instanceof Node.Numbers size) {
            int[] sizes = sizes(size);
            return fields.get("vals") instanceof Node.Complex
                    ? Node.Refused.complexSparse(sizes)
                    : new Node.Numbers(sizes, type, () -> Dataset.of(sparse(Shape.of(sizes), fields)));
        }
        if (type.equals("ktensor") && fields.get("u") instanceof Node.Cells factors) {
            int[] sizes = factors.items().stream()
                    .mapToInt(factor ->
                            Arrays.stream(Node.sizesOf(factor)).findFirst().orElse(0))
                    .toArray();
            Ktensor model = new Ktensor(fields);
            return model.isComplex()
                    ? new Node.Complex(sizes, "complex ktensor", () -> Dataset.of(model.reconstructComplex()))
                    : new Node.Numbers(
                            sizes, type, () -> Dataset.of(model.real().reconstruct()));
        }
        Node stored = fields.get("data");
        if (stored == null || !(type.equals("tensor") || type.equals("dataset"))) {
            return object;
        }
        if (!(stored instanceof Node.Array data)) {
            return stored;
        }
        if (type.equals("dataset")) {
            return data.readBy(
                    data instanceof Node.Complex ? "complex dataset" : type,
                    () -> labelled(data.loader().load(), fields));
        }
        // MATLAB drops trailing modes of size 1 from the data; the object remembers them.
        Supplier<int[]> sizes = () -> fields.get("size") instanceof Node.Numbers size ? sizes(size) : data.sizes();
        if (data instanceof Node.Numbers real) {
            return new Node.Numbers(
                    sizes.get(), type, () -> Dataset.of(real.dense().reshape(Shape.of(sizes.get()))));
        }
        return data.readBy(
                "complex tensor",
                () -> Dataset.of(ComplexTensor.ofParts(
                        data.complex().parts().reshape(ComplexTensor.shapeOfParts(Shape.of(sizes.get()))))));
    }

    private static int[] sizes(Node.Numbers size) {
        if (Limits.cells(size.sizes()) > Shape.MAX_ORDER) {
            throw new InvalidInputException("a tensor has more than " + Shape.MAX_ORDER + " modes, the limit");
        }
        try {
            return Arrays.stream(size.dense().toArray())
                    .mapToInt(x -> Limits.size((long) x))
                    .toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    private static SparseTensor sparse(Shape shape, Map<String, Node> fields) throws IOException {
        if (fields.get("vals") instanceof Node.Refused refused && refused.sizes().length == 0) {
            return SparseTensor.of(shape, new int[shape.order()][0], new double[0]);
        }
        double[] values = field(fields.get("vals"), "vals").toArray();
        DenseTensor subscripts = field(fields.get("subs"), "subs");
        if (!subscripts.shape().equals(Shape.of(values.length, shape.order()))) {
            throw new InvalidInputException("an sptensor of shape " + shape + " has " + values.length + " values but "
                    + subscripts.shape() + " subscripts");
        }
        Memory.require(values.length * (shape.order() + 4L), "an sptensor");
        int[][] indices = new int[shape.order()][values.length];
        for (int mode = 0; mode < indices.length; mode++) {
            for (int entry = 0; entry < values.length; entry++) {
                indices[mode][entry] = (int) subscripts.getFlat((long) entry * indices.length + mode) - 1;
            }
        }
        return SparseTensor.of(shape, indices, values);
    }

    /** The CP model among a file's variables, if just one is a {@code ktensor}. */
    public static Optional<Ktensor> onlyKtensor(Map<String, Node> variables) {
        List<Node.Group> models = variables.values().stream()
                .filter(Node.Group.class::isInstance)
                .map(Node.Group.class::cast)
                .filter(object -> typeOf(object).equals("ktensor"))
                .toList();
        return models.size() == 1 ? Optional.of(new Ktensor(models.get(0).fields())) : Optional.empty();
    }

    /** Without its toolbox, MATLAB turns an object into a struct with the same fields. */
    private static String typeOf(Node.Group object) {
        Set<String> names = object.fields().keySet();
        if (names.containsAll(List.of("subs", "vals", "size"))) {
            return "sptensor";
        }
        if (names.containsAll(List.of("data", "axisscale", "label", "title"))) {
            return "dataset";
        }
        if (names.equals(Set.of("data", "size"))) {
            return "tensor";
        }
        return names.equals(Set.of("lambda", "u")) ? "ktensor" : object.className();
    }

    static DenseTensor field(@Nullable Node node, String name) throws IOException {
        return Catalog.numbers("the field '" + name + "' of an object", node).dense();
    }

    /** A dataset's fields are cell arrays with a row per mode: the values, then their name. */
    private static Dataset labelled(Dataset data, Map<String, Node> fields) throws IOException {
        List<Axis> axes = new ArrayList<>();
        Findings.Builder remarks = Findings.builder();
        for (int mode = 0; mode < data.shape().order(); mode++) {
            int size = data.shape().size(mode);
            AxisVectors.refuseComplex(
                    "the axis scale of mode " + mode, cell(fields.get("axisscale"), mode, 0), data, remarks);
            String source =
                    AxisVectors.labels(cell(fields.get("label"), mode, 0), size).isEmpty() ? "axisscale" : "label";
            String name = String.join(" ", Node.textOf(cell(fields.get("title"), mode, 0)));
            if (name.isEmpty()) {
                name = String.join(" ", Node.textOf(cell(fields.get(source), mode, 1)));
            }
            axes.add(AxisVectors.spectral(Axis.of(name, AxisVectors.labels(cell(fields.get(source), mode, 0), size))));
            Node included = cell(fields.getOrDefault("include", fields.get("includ")), mode, 0);
            if (included instanceof Node.Numbers kept && Limits.cells(kept.sizes()) < size) {
                remarks.note(excluded(axes.get(mode), mode, size, kept.dense().toArray()));
            }
        }
        return data.withAxes(axes).withFindings(remarks.build());
    }

    /** Names the slices that are not among those kept, which count from 1. Three or more in a row are given as a range. */
    private static String excluded(Axis axis, int mode, int size, double[] kept) {
        BitSet excluded = new BitSet();
        excluded.set(0, size);
        Arrays.stream(kept)
                .filter(place -> place >= 1 && place <= size)
                .forEach(place -> excluded.clear((int) place - 1));
        List<String> runs = new ArrayList<>();
        for (int from = excluded.nextSetBit(0); from >= 0 && runs.size() <= MOST_NAMED_RUNS; ) {
            int end = excluded.nextClearBit(from);
            runs.add(
                    runs.size() == MOST_NAMED_RUNS
                            ? "..."
                            : axis.label(from)
                                    + (end - from == 1 ? "" : (end - from == 2 ? ", " : " to ") + axis.label(end - 1)));
            from = excluded.nextSetBit(end);
        }
        return "The dataset marks " + excluded.cardinality() + " of the " + size + " slices by " + axis.nameOr(mode)
                + " as excluded (" + String.join(", ", runs) + "), but all were read.";
    }

    private static @Nullable Node cell(@Nullable Node node, int row, int column) {
        if (node instanceof Node.Cells cells && row < cells.sizes()[0]) {
            long at = (long) column * cells.sizes()[0] + row;
            return at < cells.items().size() ? cells.items().get((int) at) : null;
        }
        return null;
    }
}
