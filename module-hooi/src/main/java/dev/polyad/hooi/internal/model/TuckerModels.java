package dev.polyad.hooi.internal.model;

import dev.polyad.InvalidInputException;
import dev.polyad.hooi.internal.svd.DenseUnfolding;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Changes of a Tucker model's form that keep its tensor. */
public final class TuckerModels {
    private TuckerModels() {}

    /** The model, which must be a whole Tucker model. */
    public static TuckerModel require(Model model) {
        if (model instanceof TuckerModel tucker) {
            return tucker;
        }
        throw new InvalidInputException(
                model instanceof BareFactors
                        ? "the model has factors but no array 'core', so it can only be the start of a fit"
                        : "the model is no Tucker model");
    }

    /** The number of columns of each factor. */
    public static int[] ranks(List<Matrix> factors) {
        return factors.stream().mapToInt(Matrix::columns).toArray();
    }

    /** As {@link TuckerModel#reconstruct(int, int)}, on the fast kernels. */
    public static DenseTensor expand(TuckerModel model, int from, int to, Parallel parallel) {
        Matrix[] factors = model.factors().toArray(Matrix[]::new);
        factors[0] = factors[0].rowRange(from, to);
        List<Integer> leastGrowthFirst = IntStream.range(0, factors.length)
                .boxed()
                .sorted(Comparator.comparingDouble(mode -> (double) factors[mode].rows() / factors[mode].columns()))
                .toList();
        DenseTensor result = model.core();
        for (int mode : leastGrowthFirst) {
            result = Products.project(result, mode, factors[mode].transpose(), parallel);
        }
        return result;
    }

    /** At ranks that are no lower. Each mode's further columns, which the core does not use, are the last of a new matrix. */
    public static TuckerModel grown(TuckerModel model, int[] ranks, IntFunction<Matrix> wideFactor) {
        DenseTensor core = model.core();
        Matrix[] factors = new Matrix[ranks.length];
        for (int mode = 0; mode < ranks.length; mode++) {
            factors[mode] = wideFactor.apply(mode);
            Matrix embedding = Matrix.zeros(model.factor(mode).columns(), ranks[mode]);
            for (int r = 0; r < embedding.rows(); r++) {
                factors[mode].setColumn(r, model.factor(mode).column(r));
                embedding.set(r, r, 1);
            }
            core = Products.project(core, mode, embedding, Parallel.sequential());
        }
        return TuckerModel.of(core, factors);
    }

    /** With orthonormal factors. */
    public static TuckerModel orthonormal(TuckerModel model) {
        DenseTensor core = model.core();
        Matrix[] bases = new Matrix[model.factors().size()];
        for (int mode = 0; mode < bases.length; mode++) {
            Matrix factor = model.factor(mode);
            bases[mode] = factor.columns() > factor.rows()
                    ? Matrix.identity(factor.rows())
                    : Factorizations.orthonormalize(factor);
            core = Products.project(core, mode, Products.transposeMultiply(factor, bases[mode]), Parallel.sequential());
        }
        return TuckerModel.of(core, bases);
    }

    /** With a core whose slices in every mode are orthogonal and of falling norm. */
    public static TuckerModel allOrthogonal(TuckerModel model, Parallel parallel) {
        DenseTensor core = model.core();
        Matrix[] factors = new Matrix[model.factors().size()];
        for (int mode = 0; mode < factors.length; mode++) {
            int rank = core.shape().size(mode);
            Matrix rotation = new DenseUnfolding(core, mode, parallel).svd(rank).leading(rank);
            factors[mode] = Products.multiply(model.factor(mode), rotation);
            core = Products.project(core, mode, rotation, parallel);
        }
        return TuckerModel.of(core, factors);
    }

    /** With the entry of largest magnitude positive in every column of every factor. */
    public static TuckerModel withFixedSigns(TuckerModel model) {
        DenseTensor core = model.core().copy();
        Matrix[] factors = new Matrix[model.factors().size()];
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode] = model.factor(mode).copy();
            double[] signs = new double[factors[mode].columns()];
            for (int r = 0; r < signs.length; r++) {
                double largest = 0;
                for (double value : factors[mode].column(r)) {
                    largest = Math.abs(value) > Math.abs(largest) ? value : largest;
                }
                signs[r] = largest < 0 ? -1 : 1;
            }
            factors[mode].scaleColumns(signs);
            long inner = core.shape().cells(mode + 1, factors.length);
            for (long run = 0, runs = core.shape().cells(0, mode + 1); run < runs; run++) {
                double sign = signs[(int) (run % signs.length)];
                for (long cell = run * inner; cell < (run + 1) * inner; cell++) {
                    core.setFlat(cell, sign * core.getFlat(cell));
                }
            }
        }
        return TuckerModel.of(core, factors);
    }

    /** For each mode, the singular values of the model's unfolding, divided by the model's norm. */
    public static double[][] spectra(TuckerModel model) {
        DenseTensor core = unitCore(model).core();
        double[][] spectra = new double[core.shape().order()][];
        for (int mode = 0; mode < spectra.length; mode++) {
            int rank = core.shape().size(mode);
            spectra[mode] = Arrays.copyOf(
                    new DenseUnfolding(core, mode, Parallel.sequential())
                            .svd(rank)
                            .values(),
                    rank);
        }
        return spectra;
    }

    /** With orthonormal factors, and divided by its norm unless that is 0. */
    public static TuckerModel unitCore(TuckerModel model) {
        TuckerModel orthonormal = orthonormal(model);
        double norm = norm(orthonormal.core());
        return norm == 0 ? orthonormal : orthonormal.scaled(1 / norm);
    }

    /** Whether every factor has orthonormal columns, to single precision. */
    public static boolean isOrthonormal(TuckerModel model) {
        return model.factors().stream().map(Products::gram).allMatch(gram -> {
            gram.add(-1, Matrix.identity(gram.rows()));
            return Arrays.stream(gram.data()).allMatch(value -> Math.abs(value) < 1e-6);
        });
    }

    /**
     * For each cell of the core, the inner product of its term with the whole model, over the model's sum of squares.
     * They add up to 1. With orthonormal factors they are the terms' own sums of squares.
     */
    public static DenseTensor shares(TuckerModel model) {
        double norm = norm(model.core());
        DenseTensor core = model.core().map(value -> norm == 0 ? 0 : value / norm);
        DenseTensor overlaps = core;
        for (int mode = 0; mode < model.factors().size(); mode++) {
            overlaps = Products.project(overlaps, mode, Products.gram(model.factor(mode)), Parallel.sequential());
        }
        double sum = Tensors.inner(core, overlaps);
        return Tensors.hadamard(core, overlaps).map(value -> sum > 0 ? value / sum : 0);
    }

    /** The Frobenius norm, whatever the scale of the values. */
    public static double norm(DenseTensor core) {
        double[] values = core.toArray();
        return Matrix.wrap(values.length, 1, values).columnNorms()[0];
    }
}
