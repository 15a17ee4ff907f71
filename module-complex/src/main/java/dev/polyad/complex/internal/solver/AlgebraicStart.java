package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** A CP start from the generalised eigenvectors of two slices (Leurgans, Ross and Abel 1993). It is exact without noise, and reads gaps as zeros. */
final class AlgebraicStart {
    private static final int HIGHEST_RANK = 20;
    private static final int SUBSPACE_SWEEPS = 2;

    private AlgebraicStart() {}

    /** Nothing where no two modes are as long as the rank, with a third beside them. */
    static Optional<TermSum> of(FitContext context, int rank, Random random) {
        int[] sizes = ComplexTensors.sizes(context.data().shape());
        int[] modes = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingInt(mode -> -sizes[mode]))
                .mapToInt(mode -> mode)
                .toArray();
        if (rank < 2 || rank > HIGHEST_RANK || sizes.length < 3 || sizes[modes[1]] < rank || sizes[modes[2]] < 2) {
            return Optional.empty();
        }
        Term tucker = Term.normal(
                        sizes,
                        Arrays.stream(sizes).map(size -> Math.min(size, rank)).toArray(),
                        random)
                .orthonormal();
        for (int sweep = 0; sweep < SUBSPACE_SWEEPS; sweep++) {
            tucker = OrthogonalIteration.sweep(
                    OrthogonalIteration.of(context.operator()), tucker.factors(), context.parallel());
        }
        Term compressed = tucker;
        Matrix first = mixedSlice(tucker.core(), modes, random);
        Matrix second = mixedSlice(tucker.core(), modes, random);
        // With the slices A D Bᵀ and A E Bᵀ, A holds the eigenvectors of the first times the inverse of the second.
        return eigenvectors(ComplexMatrices.multiply(first, inverse(second)))
                .map(factor -> completed(compressed, modes[0], factor));
    }

    /** A random combination of the slices that span the two longest modes. */
    private static Matrix mixedSlice(DenseTensor core, int[] modes, Random random) {
        DenseTensor slice = core;
        for (int place = 2; place < modes.length; place++) {
            slice = ComplexTensors.times(
                    slice,
                    modes[place],
                    ComplexMatrices.normal(random, core.shape().size(modes[place]), 1),
                    Parallel.sequential());
        }
        return ComplexTensors.unfold(slice, modes[0]);
    }

    private static Matrix inverse(Matrix square) {
        Factorizations.Spectrum svd = Factorizations.svd(ComplexMatrices.embedded(square));
        Matrix right = svd.right();
        right.scaleColumns(Arrays.stream(svd.values())
                .map(value -> value > ErrorLevels.ROUNDING * svd.values()[0] ? 1 / value : 0)
                .toArray());
        Matrix embedded = Products.multiply(right, svd.left().transpose());
        return Matrix.of(IntStream.range(0, square.rows())
                .mapToObj(i -> embedded.row(2 * i))
                .toArray(double[][]::new));
    }

    /** The real form has two columns for each, which differ by a complex factor, so those least like the ones before are taken. */
    private static Optional<Matrix> eigenvectors(Matrix square) {
        return Factorizations.realEigenvectors(ComplexMatrices.embedded(ComplexMatrices.conjugate(square)))
                .map(real -> {
                    Matrix candidates = ComplexMatrices.transpose(real.transpose());
                    Matrix cosines = ComplexMatrices.gram(candidates);
                    double[] likeness = new double[cosines.rows()];
                    List<Matrix> chosen = new ArrayList<>();
                    while (chosen.size() < square.rows()) {
                        int next = IntStream.range(0, likeness.length)
                                .reduce(0, (a, b) -> likeness[b] < likeness[a] ? b : a);
                        chosen.add(ComplexMatrices.columnRange(candidates, next, next + 1));
                        Arrays.setAll(
                                likeness,
                                j -> Math.max(
                                        likeness[j],
                                        Math.hypot(cosines.get(next, 2 * j), cosines.get(next, 2 * j + 1))));
                    }
                    return ComplexMatrices.joined(chosen);
                });
    }

    /** Given one factor, what is left of each component has rank one. */
    private static TermSum completed(Term tucker, int mode, Matrix factor) {
        DenseTensor apart = ComplexTensors.times(
                tucker.core(), mode, ComplexMatrices.transpose(inverse(factor)), Parallel.sequential());
        Matrix columns = ComplexMatrices.multiply(tucker.factors().get(mode), factor);
        return new TermSum(IntStream.range(0, factor.rows())
                .mapToObj(r -> {
                    Term rest = new Term(Tensors.select(apart, mode, r), tucker.factors())
                            .withFactor(mode, ComplexMatrices.columnRange(columns, r, r + 1))
                            .canonical();
                    return rest.truncated(
                            Arrays.stream(rest.ranks()).map(rank -> 1).toArray());
                })
                .toList());
    }
}
