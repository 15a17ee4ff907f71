package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** JᵀJ, where J is the Jacobian of a Tucker model's tensor at a model with unit columns. */
final class Curvature {
    /** Damping treats a factor's column as if its curvature were at least this, for a tensor of norm 1. */
    private static final double LEAST_CURVATURE = 1e-9;

    private final TuckerModel model;
    private final Variables variables;
    private final Matrix[] grams;

    /** For each mode, the core times the Gram matrices of the other modes. */
    private final DenseTensor[] weighted;

    /** For each mode, the block that all rows of its factor share. */
    private final Matrix[] rowGrams;

    Curvature(TuckerModel model) {
        this.model = model;
        variables = new Variables(model);
        grams = Target.grams(model);
        weighted = new DenseTensor[grams.length];
        rowGrams = new Matrix[grams.length];
        Arrays.setAll(weighted, mode -> Cores.projectExcept(model.core(), grams, mode, -1));
        Arrays.setAll(rowGrams, mode -> Cores.sliceProducts(weighted[mode], model.core(), mode));
    }

    TuckerModel model() {
        return model;
    }

    Variables variables() {
        return variables;
    }

    Matrix[] grams() {
        return grams;
    }

    DenseTensor weighted(int mode) {
        return weighted[mode];
    }

    /** The block that each row of a factor has with itself. */
    Matrix rowGram(int mode) {
        return rowGrams[mode];
    }

    /** The diagonal, which damping is in proportion to. It is kept above 0 for columns that the core does not use. */
    double[] diagonal() {
        double[] diagonal = new double[variables.count()];
        Arrays.fill(diagonal, 1);
        for (int mode = 0; mode < grams.length; mode++) {
            Matrix block = rowGrams[mode];
            for (int i = 0; i < model.factor(mode).data().length; i++) {
                diagonal[variables.factorStart(mode) + i] =
                        Math.max(LEAST_CURVATURE, block.get(i % block.rows(), i % block.rows()));
            }
        }
        return diagonal;
    }

    /** The matrix times a vector. */
    double[] times(double[] vector) {
        TuckerModel change = variables.unpack(vector);
        int order = grams.length;
        Matrix[] overlaps = new Matrix[order];
        Arrays.setAll(overlaps, mode -> Products.transposeMultiply(change.factor(mode), model.factor(mode)));
        Matrix[] factors = new Matrix[order];
        DenseTensor core = change.core();
        for (int mode = 0; mode < order; mode++) {
            DenseTensor others = projectedChange(change.core(), overlaps, mode);
            factors[mode] = Products.multiply(change.factor(mode), rowGrams[mode]);
            factors[mode].add(
                    1, Products.multiply(model.factor(mode), Cores.sliceProducts(others, model.core(), mode)));
            if (mode == 0) {
                core = Cores.project(others, 0, grams[0]);
                Cores.flat(core).add(1, Cores.flat(Cores.project(weighted[0], 0, overlaps[0])));
            }
        }
        return variables.pack(TuckerModel.of(core, factors));
    }

    /** What the changes of the core and of all factors but one do to the tensor, projected on those factors. */
    private DenseTensor projectedChange(DenseTensor ofCore, Matrix[] overlaps, int skipped) {
        DenseTensor change = ofCore;
        DenseTensor plain = model.core();
        for (int mode = 0; mode < grams.length; mode++) {
            if (mode != skipped) {
                change = Cores.project(change, mode, grams[mode]);
                Cores.flat(change).add(1, Cores.flat(Cores.project(plain, mode, overlaps[mode])));
                plain = Cores.project(plain, mode, grams[mode]);
            }
        }
        return change;
    }
}
