package dev.polyad.parafac2.internal;

import dev.polyad.model.Parafac2Model;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The one form of a model: unit columns, positive weights in descending order, and settled {@link Signs}. */
final class CanonicalForm {
    private CanonicalForm() {}

    static Parafac2Model of(Parafac2Model model, Bounds bounds) {
        Terms given = Terms.of(model);
        Matrix cross = given.cross();
        double[] lengths = IntStream.range(0, model.rank())
                .mapToDouble(r -> Math.sqrt(cross.get(r, r)))
                .toArray();
        double[] ofScores = model.scores().columnNorms();
        double[] ofLoadings = model.loadings().columnNorms();
        double[] weights = model.weights();
        double[] signs = Arrays.stream(weights).map(w -> w < 0 ? -1 : 1).toArray();
        Arrays.setAll(weights, r -> Math.abs(weights[r]) * ofScores[r] * lengths[r] * ofLoadings[r]);
        int[] order = IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> -weights[r]))
                .mapToInt(r -> r)
                .toArray();
        Terms unit = Signs.resolve(
                new Terms(
                        Columns.scaled(Columns.unit(model.scores()), signs).selectColumns(order),
                        given.profiles().stream()
                                .map(own -> Columns.scaled(own, Columns.reciprocals(lengths))
                                        .selectColumns(order))
                                .toList(),
                        Columns.unit(model.loadings()).selectColumns(order)),
                bounds);
        return Parafac2Model.of(
                Arrays.stream(order).mapToDouble(r -> weights[r]).toArray(),
                unit.scores(),
                unit.profiles(),
                unit.loadings());
    }
}
