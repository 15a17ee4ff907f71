package dev.polyad.parafac2.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.CpModels;
import dev.polyad.tensor.Matrix;

/** Compares models by their components' whole tensors, which no sign or scale that a model leaves open can change. */
final class Comparison {
    private Comparison() {}

    static Findings of(Parafac2Model first, Parafac2Model second) {
        for (int k = 0; k < first.scores().rows(); k++) {
            if (first.profiles(k).rows() != second.profiles(k).rows()) {
                throw new InvalidInputException(
                        "sample " + k + " has " + first.profiles(k).rows()
                                + " rows in one model and " + second.profiles(k).rows()
                                + " in the other, so they cannot be compared");
            }
        }
        return CpModels.compare(stacked(first), stacked(second));
    }

    /** The model of the matrix that has all the samples' rows, one below another. */
    private static CpModel stacked(Parafac2Model model) {
        Terms terms = Terms.of(model);
        double[][] blocks = new double[terms.profiles().size()][];
        for (int k = 0; k < blocks.length; k++) {
            blocks[k] = Columns.scaled(model.profiles(k), model.scores().row(k)).data();
        }
        double[] rows = Vectors.join(blocks);
        return CpModel.of(Matrix.wrap(rows.length / model.rank(), model.rank(), rows), model.loadings());
    }
}
