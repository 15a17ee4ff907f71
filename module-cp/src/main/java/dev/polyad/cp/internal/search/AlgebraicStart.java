package dev.polyad.cp.internal.search;

import dev.polyad.model.CpModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A start from the generalised eigenvectors of two slices (Leurgans, Ross and Abel 1993). Without noise it is exact,
 * however weak a component. It needs two modes that are at least as long as the rank, and reads gaps as zeros.
 */
final class AlgebraicStart {
    private static final int HIGHEST_RANK = 40;
    private static final int SUBSPACE_SWEEPS = 2;
    private static final int SPARE_DIMENSIONS = 2;

    /** The largest tensor that projecting all modes but one may leave. */
    private static final long MOST_CELLS = 1 << 21;

    private AlgebraicStart() {}

    /** Whether the leading subspaces can be had cheaply, by the backend's mode products. */
    static boolean hasSubspaces(FitContext context) {
        Shape shape = context.data().shape();
        Shape core = coreShape(context);
        return context.request().rank().single() <= HIGHEST_RANK
                && !(context.data().tensor() instanceof SparseTensor
                        || context.data().tensor() instanceof IncompleteTensor)
                && (context.isLocal() || context.request().backend().isAuto())
                && IntStream.range(0, shape.order())
                        .allMatch(mode -> core.with(mode, shape.size(mode)).cells() <= MOST_CELLS);
    }

    private static Shape coreShape(FitContext context) {
        int width = context.request().rank().single() + SPARE_DIMENSIONS;
        return Shape.of(Arrays.stream(context.data().shape().sizes())
                .map(size -> Math.min(size, width))
                .toArray());
    }

    /** Each mode's leading singular vectors, roughly, from a few sweeps of orthogonal iteration. */
    static Matrix[] subspaces(Terms terms) {
        FitContext context = terms.context;
        Shape shape = context.data().shape();
        Shape core = coreShape(context);
        @Nullable Matrix[] bases = new Matrix[shape.order()];
        Arrays.setAll(
                bases,
                mode -> Factorizations.orthonormalize(
                        RandomStart.normal(terms.random, shape.size(mode), core.size(mode))));
        for (int step = 0; step < SUBSPACE_SWEEPS * shape.order(); step++) {
            int mode = step % shape.order();
            Matrix old = Objects.requireNonNull(bases[mode]);
            bases[mode] = null;
            DenseTensor partial = context.operator().project(bases);
            Matrix basis = Factorizations.orthonormalize(Products.unfoldingProduct(
                    partial, Products.project(partial, mode, old, context.parallel()), mode, context.parallel()));
            DenseTensor inBasis = Products.project(partial, mode, basis, context.parallel());
            bases[mode] = Products.multiply(
                    basis,
                    Factorizations.eigen(Products.unfoldingProduct(inBasis, inBasis, mode, context.parallel()))
                            .left());
        }
        return Arrays.stream(bases).map(Objects::requireNonNull).toArray(Matrix[]::new);
    }

    /** The start; nothing where the shape does not allow it. */
    static Optional<CpModel> of(Terms terms) {
        FitContext context = terms.context;
        Shape shape = context.data().shape();
        int rank = context.request().rank().single();
        int[] modes = IntStream.range(0, shape.order())
                .boxed()
                .sorted(Comparator.comparingInt(mode -> -shape.size(mode)))
                .mapToInt(mode -> mode)
                .toArray();
        if (rank < 2
                || shape.order() < 3
                || shape.size(modes[1]) < rank
                || shape.size(modes[2]) < 2
                || !hasSubspaces(context)) {
            return Optional.empty();
        }
        Matrix[] bases = subspaces(terms);
        Arrays.setAll(
                bases,
                mode -> bases[mode].selectColumns(IntStream.range(0, Math.min(rank, bases[mode].columns()))
                        .toArray()));
        DenseTensor core = Tensors.permute(context.operator().project(bases), modes);
        Matrix slices = Matrix.wrap(rank * rank, (int) (core.shape().cells() / rank / rank), core.toArray());
        Matrix pair = Products.multiply(slices, RandomStart.normal(terms.random, slices.columns(), 2));
        Factorizations.Spectrum second = Factorizations.svd(Matrix.wrap(rank, rank, pair.column(1)));
        // With the slices A D Bᵀ and A E Bᵀ, A holds the eigenvectors of the first times the inverse of the second.
        return Factorizations.realEigenvectors(
                        Products.multiply(Matrix.wrap(rank, rank, pair.column(0)), inverse(second)))
                .map(first -> completed(first, core, modes, bases));
    }

    private static Matrix inverse(Factorizations.Spectrum svd) {
        Matrix right = svd.right().copy();
        double floor = Math.max(1e-150, 1e-15 * svd.values()[0]);
        right.scaleColumns(Arrays.stream(svd.values())
                .map(value -> value > floor ? 1 / value : 0)
                .toArray());
        return Products.multiply(right, svd.left().transpose());
    }

    /** Given the first factor, what is left of each term has rank one, and is taken apart mode by mode. */
    private static CpModel completed(Matrix first, DenseTensor core, int[] modes, Matrix[] bases) {
        int rank = first.columns();
        Matrix rests = Products.multiply(
                inverse(Factorizations.svd(first)),
                Matrix.wrap(rank, (int) (core.shape().cells() / rank), core.toArray()));
        Matrix[] factors = new Matrix[modes.length];
        Arrays.setAll(factors, mode -> mode == modes[0] ? first : Matrix.zeros(bases[mode].columns(), rank));
        double[] weights = new double[rank];
        for (int r = 0; r < rank; r++) {
            double[] rest = rests.row(r);
            for (int k = 1; k < modes.length; k++) {
                Matrix unfolded = Matrix.wrap(
                        core.shape().size(k), rest.length / core.shape().size(k), rest);
                Matrix leading = Factorizations.eigen(Products.gram(unfolded.transpose()))
                        .left()
                        .selectColumns(0);
                factors[modes[k]].setColumn(r, leading.data());
                rest = Products.transposeMultiply(leading, unfolded).data();
            }
            weights[r] = rest[0];
        }
        Arrays.setAll(factors, mode -> Products.multiply(bases[mode], factors[mode]));
        return CpModel.of(weights, factors);
    }
}
