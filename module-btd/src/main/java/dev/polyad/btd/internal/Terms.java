package dev.polyad.btd.internal;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Equivalent forms of one term, and what is measured on terms without forming their tensors. */
final class Terms {
    private Terms() {}

    static Matrix[] copyFactors(TuckerModel term) {
        return term.factors().stream().map(Matrix::copy).toArray(Matrix[]::new);
    }

    /** The core of a matrix term, as a matrix. */
    static Matrix coreMatrix(TuckerModel term) {
        TermRank rank = TermRank.of(term);
        return Matrix.wrap(
                rank.in(rank.rowMode()), rank.in(rank.columnMode()), term.core().toArray());
    }

    /** A matrix term with a diagonal core. */
    static TuckerModel diagonal(double[] values, Matrix... factors) {
        Matrix core = Matrix.identity(values.length);
        core.scaleColumns(values);
        Shape shape = Shape.of(Arrays.stream(factors).mapToInt(Matrix::columns).toArray());
        return TuckerModel.of(DenseTensor.wrap(shape, core.data()), factors);
    }

    /** A matrix term whose core is the identity. */
    static TuckerModel plain(Matrix... factors) {
        double[] ones = new double[Math.max(factors[0].columns(), factors[1].columns())];
        Arrays.fill(ones, 1);
        return diagonal(ones, factors);
    }

    /** The factors of a matrix term, with the core multiplied into the rows' factor. */
    static Matrix[] absorbCore(TuckerModel term) {
        Matrix[] factors = copyFactors(term);
        int rows = TermRank.of(term).rowMode();
        factors[rows] = Products.multiply(factors[rows], coreMatrix(term));
        return factors;
    }

    /** The higher-order SVD of a term: orthonormal factors and an all-orthogonal core, diagonal in a matrix term. */
    static TuckerModel orthogonal(TuckerModel term) {
        Matrix[] bases = new Matrix[TermRank.ORDER];
        DenseTensor core = term.core();
        for (int mode = 0; mode < bases.length; mode++) {
            bases[mode] = Factorizations.orthonormalize(term.factor(mode));
            core = Tensors.modeProduct(core, mode, Products.transposeMultiply(bases[mode], term.factor(mode)));
        }
        TermRank rank = TermRank.of(term);
        if (rank.isMatrix()) {
            Factorizations.Spectrum svd = Factorizations.svd(coreMatrix(TuckerModel.of(core, bases)));
            bases[rank.rowMode()] = Products.multiply(bases[rank.rowMode()], svd.left());
            bases[rank.columnMode()] = Products.multiply(bases[rank.columnMode()], svd.right());
            return diagonal(svd.values(), bases);
        }
        for (int mode = 0; mode < bases.length; mode++) {
            Matrix rotation = Factorizations.svd(Tensors.unfold(core, mode)).left();
            bases[mode] = Products.multiply(bases[mode], rotation);
            core = Tensors.modeProduct(core, mode, rotation.transpose());
        }
        return TuckerModel.of(core, bases);
    }

    /** A matrix term with unit columns and a diagonal core, the largest entry first. No sign changes. */
    static TuckerModel unitColumns(TuckerModel term) {
        Matrix[] factors = absorbCore(term);
        TermRank rank = TermRank.of(term);
        double[] sizes = new double[rank.in(rank.rowMode())];
        Arrays.fill(sizes, 1);
        for (Matrix factor : factors) {
            double[] norms = factor.columnNorms();
            Arrays.setAll(sizes, l -> sizes[l] * norms[l % norms.length]);
            factor.scaleColumns(Arrays.stream(norms)
                    .map(norm -> norm >= Double.MIN_NORMAL ? 1 / norm : 0)
                    .toArray());
        }
        int[] order = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingDouble(l -> -sizes[l]))
                .mapToInt(l -> l)
                .toArray();
        factors[rank.rowMode()] = factors[rank.rowMode()].selectColumns(order);
        factors[rank.columnMode()] = factors[rank.columnMode()].selectColumns(order);
        return diagonal(Arrays.stream(order).mapToDouble(l -> sizes[l]).toArray(), factors);
    }

    /** A term with each factor replaced by a function of its mode and itself. */
    static TuckerModel mapFactors(TuckerModel term, BiFunction<Integer, Matrix, Matrix> map) {
        Matrix[] factors = new Matrix[TermRank.ORDER];
        Arrays.setAll(factors, mode -> map.apply(mode, term.factor(mode)));
        return TuckerModel.of(term.core(), factors);
    }

    /** The eigenvectors of a Gram matrix's largest eigenvalues. */
    static Matrix leadingVectors(Matrix gram, int count) {
        return Factorizations.eigen(gram)
                .left()
                .selectColumns(IntStream.range(0, count).toArray());
    }

    static double inner(TuckerModel a, TuckerModel b) {
        DenseTensor core = b.core();
        for (int mode = 0; mode < TermRank.ORDER; mode++) {
            core = Tensors.modeProduct(core, mode, Products.transposeMultiply(a.factor(mode), b.factor(mode)));
        }
        return Tensors.inner(a.core(), core);
    }

    static double norm(TuckerModel term) {
        return Math.sqrt(Math.max(0, inner(term, term)));
    }

    /** The cosine between two terms as tensors; 0 if either is zero. */
    static double cosine(TuckerModel a, TuckerModel b) {
        TuckerModel first = ofModerateSize(a);
        TuckerModel second = ofModerateSize(b);
        double norms = norm(first) * norm(second);
        return norms > 0 ? inner(first, second) / norms : 0;
    }

    private static TuckerModel ofModerateSize(TuckerModel term) {
        double largest =
                Arrays.stream(term.core().toArray()).map(Math::abs).max().orElseThrow();
        return largest >= Double.MIN_NORMAL ? term.scaled(1 / largest) : term;
    }
}
