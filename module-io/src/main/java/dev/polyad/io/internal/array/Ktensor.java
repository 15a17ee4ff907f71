package dev.polyad.io.internal.array;

import dev.polyad.InvalidInputException;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Tensor Toolbox's CP model: the weights {@code lambda}, and a cell array {@code u} of factors. */
public record Ktensor(Map<String, Node> fields) {
    private List<Node> factors() {
        return fields.get("u") instanceof Node.Cells cells ? cells.items() : List.of();
    }

    /** Whether the weights or any factor are complex. */
    public boolean isComplex() {
        return fields.get("lambda") instanceof Node.Complex
                || factors().stream().anyMatch(Node.Complex.class::isInstance);
    }

    /** The model, which must not be complex. */
    public CpModel real() throws IOException {
        double[] weights = Toolboxes.field(fields.get("lambda"), "lambda").toArray();
        List<Matrix> factors = new ArrayList<>();
        for (Node item : factors()) {
            factors.add(Matrix.of(Toolboxes.field(item, "u")));
        }
        return CpModel.of(weights, factors.toArray(Matrix[]::new));
    }

    /** The weights as a complex vector. */
    public ComplexTensor complexWeights() throws IOException {
        ComplexTensor weights = Catalog.array("the field 'lambda' of an object", fields.get("lambda"))
                .complex();
        return ComplexTensor.ofParts(
                weights.parts().reshape(Shape.of(Limits.size(weights.shape().cells()), 2)));
    }

    /** The factors as complex matrices, each with a column for each weight. */
    public List<ComplexTensor> complexFactors() throws IOException {
        long rank = Limits.cells(Node.sizesOf(fields.get("lambda")));
        List<ComplexTensor> factors = new ArrayList<>();
        for (Node item : factors()) {
            ComplexTensor factor =
                    Catalog.array("the field 'u' of an object", item).complex();
            if (factor.shape().order() != 2 || factor.shape().size(1) != rank) {
                throw new InvalidInputException(
                        "a ktensor has " + rank + " weights, but a factor of shape " + factor.shape());
            }
            factors.add(factor);
        }
        return factors;
    }

    /** The sum of the components. */
    ComplexTensor reconstructComplex() throws IOException {
        double[] weights = complexWeights().parts().toArray();
        List<ComplexTensor> factors = complexFactors();
        Shape shape = Shape.of(factors.stream().mapToInt(f -> f.shape().size(0)).toArray());
        DenseTensor parts = DenseTensor.zeros(ComplexTensor.shapeOfParts(shape));
        expand(weights, factors, 0, parts);
        return ComplexTensor.ofParts(parts);
    }

    /** Fills the cells below a row-major index of the leading modes, given each component's product over those modes. */
    private static void expand(double[] products, List<ComplexTensor> factors, long index, DenseTensor parts) {
        if (factors.isEmpty()) {
            for (int at = 0; at < products.length; at++) {
                long cell = 2 * index + at % 2;
                parts.setFlat(cell, parts.getFlat(cell) + products[at]);
            }
            return;
        }
        int rows = factors.get(0).shape().size(0);
        double[] next = new double[products.length];
        for (int i = 0; i < rows; i++) {
            factors.get(0).parts().read((long) i * next.length, next, 0, next.length);
            for (int at = 0; at < next.length; at += 2) {
                double real = products[at] * next[at] - products[at + 1] * next[at + 1];
                next[at + 1] = products[at] * next[at + 1] + products[at + 1] * next[at];
                next[at] = real;
            }
            expand(next, factors.subList(1, factors.size()), index * rows + i, parts);
        }
    }
}
