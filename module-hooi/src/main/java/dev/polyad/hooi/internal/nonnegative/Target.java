package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;

/** Least squares against a tensor that is held as a Tucker model with orthonormal factors. */
record Target(TuckerModel tensor) {
    static Matrix[] grams(TuckerModel model) {
        return model.factors().stream().map(Products::gram).toArray(Matrix[]::new);
    }

    /** Each factor of a model in the target's basis of its mode. */
    private Matrix[] coordinates(TuckerModel model) {
        Matrix[] coordinates = new Matrix[model.factors().size()];
        Arrays.setAll(coordinates, mode -> Products.transposeMultiply(tensor.factor(mode), model.factor(mode)));
        return coordinates;
    }

    /** The part within the target's bases, and then what leaves them in each mode. No term cancels another. */
    double squaredDistance(TuckerModel model) {
        Matrix[] coordinates = coordinates(model);
        Matrix[] grams = grams(model);
        DenseTensor within = model.core();
        double outside = 0;
        for (int mode = 0; mode < grams.length; mode++) {
            Matrix rest = Products.multiply(tensor.factor(mode), coordinates[mode]);
            rest.add(-1, model.factor(mode));
            grams[mode] = Products.gram(rest);
            outside += Tensors.inner(model.core(), Cores.project(model.core(), grams));
            grams[mode] = Products.gram(coordinates[mode]);
            within = Cores.project(within, mode, coordinates[mode].transpose());
        }
        Cores.flat(within).add(-1, Cores.flat(tensor.core()));
        return Tensors.inner(within, within) + Math.max(0, outside);
    }

    private NormalEquations equations(DenseTensor core, int mode, Matrix[] grams, Matrix[] coordinates) {
        Matrix gram = Cores.sliceProducts(Cores.projectExcept(core, grams, mode, -1), core, mode);
        Matrix inBasis = Cores.sliceProducts(Cores.projectExcept(tensor.core(), coordinates, mode, -1), core, mode);
        return NormalEquations.of(gram, Products.multiply(tensor.factor(mode), inBasis));
    }

    /** Half the gradient of the squared distance, in the shape of the model. */
    TuckerModel gradient(TuckerModel model) {
        Matrix[] coordinates = coordinates(model);
        Matrix[] grams = grams(model);
        Matrix[] factors = new Matrix[grams.length];
        Arrays.setAll(
                factors,
                mode -> equations(model.core(), mode, grams, coordinates).gradient(model.factor(mode)));
        DenseTensor core = Cores.project(model.core(), grams);
        Cores.flat(core).add(-1, Cores.flat(Cores.project(tensor.core(), coordinates)));
        return TuckerModel.of(core, factors);
    }

    /** Makes each factor in turn the best nonnegative one. */
    TuckerModel withBestFactors(TuckerModel model) {
        Matrix[] coordinates = coordinates(model);
        Matrix[] grams = grams(model);
        Matrix[] factors = new Matrix[grams.length];
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode] = model.factor(mode).copy();
            equations(model.core(), mode, grams, coordinates).solveNonnegative(factors[mode]);
            grams[mode] = Products.gram(factors[mode]);
            coordinates[mode] = Products.transposeMultiply(tensor.factor(mode), factors[mode]);
        }
        return TuckerModel.of(model.core(), factors);
    }
}
