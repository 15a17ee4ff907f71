package dev.polyad.io.internal.model;

import dev.polyad.AmbiguousFileException;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Adjustment;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.io.internal.array.Catalog;
import dev.polyad.io.internal.array.Ktensor;
import dev.polyad.io.internal.array.Node;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A model file as named arrays and one JSON text, whichever container holds them. See docs/model-files.md. */
public final class StoredModel {

    private static final String MODULE = "module ";
    private static final String ADJUSTMENT = "adjustment_";
    private static final List<String> GROUPS = List.of("settings", "run", "checksum");

    private StoredModel() {}

    /** The model's arrays, then those of its centring and scaling. */
    public static Map<String, Tensor> arrays(ModelFile model) {
        Map<String, Tensor> arrays = new LinkedHashMap<>();
        model.arrays()
                .forEach((name, array) -> arrays.put(name, model.isComplex() ? ComplexTensor.ofParts(array) : array));
        for (int i = 0; i < model.adjustments().size(); i++) {
            if (arrays.put(ADJUSTMENT + i, model.adjustments().get(i).values()) != null) {
                throw new InvalidInputException("the array name " + ADJUSTMENT + i + " is reserved");
            }
        }
        return arrays;
    }

    /** The text of {@code meta.json}. */
    public static String meta(ModelFile model) throws IOException {
        Map<String, Object> meta = new LinkedHashMap<>();
        meta.put("formatVersion", model.formatVersion());
        meta.put("family", model.family());
        Map<String, Object> shapes = new LinkedHashMap<>();
        arrays(model)
                .forEach((name, array) -> shapes.put(
                        name, Arrays.stream(array.shape().sizes()).boxed().toList()));
        meta.put("arrays", shapes);
        putProvenance(model.provenance(), meta);
        meta.put(
                "axes",
                model.axes().stream()
                        .map(axis -> new TreeMap<>(Map.of("name", axis.name(), "labels", axis.labels())))
                        .toList());
        meta.put(
                "adjustments",
                model.adjustments().stream()
                        .map(step -> new TreeMap<String, Object>(
                                Map.of("kind", step.kind().name().toLowerCase(Locale.ROOT), "mode", step.mode())))
                        .toList());
        meta.put("findings", FindingsJson.tree(model.findings()));
        return Json.format(meta);
    }

    private static void putProvenance(Map<String, String> provenance, Map<String, Object> meta) {
        Map<String, Map<String, String>> groups = new LinkedHashMap<>();
        provenance.forEach((key, value) -> {
            if (key.equals("seed")) {
                meta.put(key, value.matches("0|-?[1-9]\\d*") ? new BigInteger(value) : value);
            } else {
                groups.computeIfAbsent(groupOf(key), group -> new LinkedHashMap<>())
                        .put(key.startsWith(MODULE) ? key.substring(MODULE.length()) : key, value);
            }
        });
        meta.putAll(groups);
    }

    private static String groupOf(String key) {
        return switch (key) {
            case "input", "derivedFrom", "shape", "stopReason", "converged", "kernel" -> "run";
            default -> key.startsWith(MODULE) ? "modules" : key.endsWith("Sha256") ? "checksum" : "settings";
        };
    }

    /** The inverse of {@link #meta} and {@link #arrays}. */
    public static ModelFile read(String text, Map<String, Node> stored) throws IOException {
        Json meta = Json.parse(text);
        int version = meta.get("formatVersion").integer();
        // A newer file is refused before its arrays are looked at.
        ModelFile.of(Map.of()).needingFormatVersion(version);
        Map<String, Node.Array> arrays = new LinkedHashMap<>();
        meta.get("arrays")
                .fields()
                .forEach((name, sizes) -> arrays.put(
                        name,
                        reshaped(
                                Catalog.array("the model's array '" + name + "'", stored.get(name)),
                                Shape.of(sizes.items().mapToInt(Json::integer).toArray()))));
        List<Adjustment> adjustments = new ArrayList<>();
        for (Json step : meta.get("adjustments").items().toList()) {
            String name = ADJUSTMENT + adjustments.size();
            DenseTensor values =
                    Catalog.numbers("the array " + name, arrays.remove(name)).dense();
            adjustments.add(Adjustment.of(
                    step.get("kind").constant(Adjustment.Kind.class),
                    step.get("mode").integer(),
                    values));
        }
        return of(arrays)
                .needingFormatVersion(version)
                .withFamily(meta.get("family").text())
                .withAxes(meta.get("axes")
                        .items()
                        .map(axis -> Axis.of(
                                axis.get("name").text(), axis.get("labels").texts()))
                        .toList())
                .withAdjustments(adjustments)
                .withProvenance(provenance(meta))
                .withFindings(FindingsJson.read(meta.get("findings")));
    }

    /** A user may have edited the arrays, so the listed shape only restores modes of size 1 that MATLAB changes. */
    private static Node.Array reshaped(Node.Array array, Shape listed) {
        if (!squeezed(listed.sizes()).equals(squeezed(array.sizes()))) {
            return array;
        }
        return array.readBy(
                array.type(),
                () -> Dataset.of(
                        array instanceof Node.Numbers real
                                ? real.dense().reshape(listed)
                                : ComplexTensor.ofParts(
                                        array.complex().parts().reshape(ComplexTensor.shapeOfParts(listed)))));
    }

    private static List<Integer> squeezed(int[] sizes) {
        return Arrays.stream(sizes).filter(size -> size > 1).boxed().toList();
    }

    /** One complex array makes the model complex, and the others are widened. */
    private static ModelFile of(Map<String, Node.Array> stored) throws IOException {
        boolean complex = stored.values().stream().anyMatch(Node.Complex.class::isInstance);
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        for (Map.Entry<String, Node.Array> entry : stored.entrySet()) {
            Node.Array array = entry.getValue();
            arrays.put(entry.getKey(), complex ? array.complex().parts() : ((Node.Numbers) array).dense());
        }
        return complex ? ModelFile.of(arrays).asComplex() : ModelFile.of(arrays);
    }

    private static Map<String, String> provenance(Json meta) {
        Map<String, String> provenance = new LinkedHashMap<>();
        if (meta.get("seed").value() != null) {
            provenance.put("seed", meta.get("seed").text());
        }
        for (String group : GROUPS) {
            meta.get(group).fields().forEach((key, value) -> provenance.put(key, value.text()));
        }
        meta.get("modules").fields().forEach((name, value) -> provenance.put(MODULE + name, value.text()));
        return provenance;
    }

    /** Arrays that another program saved, with no family. */
    public static ModelFile bare(Map<String, Node> stored) throws IOException {
        Map<String, Node.Array> arrays = new LinkedHashMap<>();
        stored.forEach((name, node) -> {
            if (Node.sizesOf(node).length > 0) {
                arrays.put(name, Catalog.array("'" + name + "'", node));
            }
        });
        if (arrays.isEmpty()) {
            throw new InvalidInputException("this is no model file: it holds no arrays of numbers");
        }
        return of(arrays);
    }

    /** Refuses to take a model file for data, unless one of its arrays is asked for by name. */
    public static void refuseAsData(Map<String, Node> stored, Parameters parameters) {
        if (!parameters.isGiven("var")) {
            throw new AmbiguousFileException(
                    "this is a model file, not data; export or reconstruct it, or take an array of it",
                    "var",
                    String.join(", ", stored.keySet()));
        }
    }

    /** A CP model under the array names of its family. */
    public static ModelFile of(CpModel model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put("weights", DenseTensor.wrap(Shape.of(model.rank()), model.weights()));
        for (int mode = 0; mode < model.factors().size(); mode++) {
            arrays.put("factor_" + mode, model.factor(mode).asTensor());
        }
        return ModelFile.of(arrays).withFamily("cp");
    }

    /** The same for Tensor Toolbox's object. A complex one has no family, like bare arrays. */
    public static ModelFile of(Ktensor model) throws IOException {
        if (!model.isComplex()) {
            return of(model.real());
        }
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put("weights", model.complexWeights().parts());
        model.complexFactors().forEach(factor -> arrays.put("factor_" + (arrays.size() - 1), factor.parts()));
        return ModelFile.of(arrays).asComplex();
    }

    /** The CP model in a file of version 1, if its arrays are weights and one factor per mode. */
    public static Optional<CpModel> asCp(ModelFile file) {
        // In a later version, such as that of complex models, arrays of the same names may mean something else.
        if (file.formatVersion() > 1) {
            return Optional.empty();
        }
        Map<String, DenseTensor> rest = new HashMap<>(file.arrays());
        DenseTensor weights = rest.remove("weights");
        List<Matrix> factors = new ArrayList<>();
        for (DenseTensor factor = rest.remove("factor_0");
                factor != null && factor.shape().order() == 2;
                factor = rest.remove("factor_" + factors.size())) {
            factors.add(Matrix.of(factor));
        }
        if (!rest.isEmpty() || factors.size() < 2) {
            return Optional.empty();
        }
        Matrix[] all = factors.toArray(Matrix[]::new);
        return Optional.of(weights == null ? CpModel.of(all) : CpModel.of(weights.toArray(), all));
    }
}
