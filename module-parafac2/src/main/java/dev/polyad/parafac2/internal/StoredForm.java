package dev.polyad.parafac2.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The arrays of a model file: {@code weights}, {@code factor_0}, {@code factor_1_k} for each sample, {@code factor_2}. */
final class StoredForm {
    private static final String WEIGHTS = "weights";
    private static final String SCORES = "factor_0";
    private static final String PROFILES = "factor_1_";
    private static final String LOADINGS = "factor_2";

    private StoredForm() {}

    static Map<String, DenseTensor> toArrays(Parafac2Model model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put(WEIGHTS, DenseTensor.wrap(Shape.of(model.rank()), model.weights()));
        arrays.put(SCORES, model.scores().asTensor());
        for (int k = 0; k < model.scores().rows(); k++) {
            arrays.put(PROFILES + k, model.profiles(k).asTensor());
        }
        arrays.put(LOADINGS, model.loadings().asTensor());
        return arrays;
    }

    /** Absent weights are 1. */
    static Parafac2Model fromArrays(Map<String, DenseTensor> arrays) {
        Matrix scores = matrix(arrays, SCORES);
        List<Matrix> profiles = IntStream.range(0, scores.rows())
                .mapToObj(k -> matrix(arrays, PROFILES + k))
                .toList();
        long stored = arrays.keySet().stream()
                .filter(name -> name.matches(PROFILES + "\\d+"))
                .count();
        if (stored != scores.rows()) {
            throw new InvalidInputException("the model has " + stored + " arrays " + PROFILES + "k, but "
                    + scores.rows() + " rows in " + SCORES);
        }
        double[] weights = arrays.containsKey(WEIGHTS)
                ? ModelArrays.require(arrays, WEIGHTS).toArray()
                : Columns.filled(scores.columns(), 1);
        return Parafac2Model.of(weights, scores, profiles, matrix(arrays, LOADINGS));
    }

    private static Matrix matrix(Map<String, DenseTensor> arrays, String name) {
        DenseTensor array = ModelArrays.require(arrays, name);
        if (array.shape().order() != 2) {
            throw new InvalidInputException(name + " has shape " + array.shape() + "; it must be a matrix");
        }
        return Matrix.of(array);
    }
}
