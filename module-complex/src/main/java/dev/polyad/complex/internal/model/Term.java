package dev.polyad.complex.internal.model;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A complex core multiplied by a complex factor in each mode. A core of one cell is the weight of a CP component. */
public record Term(DenseTensor core, List<Matrix> factors) {
    /** The first entry sets a column's phase unless it is below this share of the largest. */
    private static final double LEAST_PHASE_REFERENCE = 0.1;

    /** A term whose core and factors have standard normal parts. */
    public static Term normal(int[] sizes, int[] ranks, Random random) {
        return new Term(
                DenseTensor.zeros(ComplexTensor.shapeOfParts(Shape.of(ranks))).map(zero -> random.nextGaussian()),
                IntStream.range(0, sizes.length)
                        .mapToObj(mode -> ComplexMatrices.normal(random, sizes[mode], ranks[mode]))
                        .toList());
    }

    /** A CP component. */
    public static Term rankOne(double realWeight, double imaginaryWeight, List<Matrix> columns) {
        int[] ones = new int[columns.size()];
        Arrays.fill(ones, 1);
        return new Term(
                DenseTensor.wrap(
                        ComplexTensor.shapeOfParts(Shape.of(ones)), new double[] {realWeight, imaginaryWeight}),
                columns);
    }

    /** The sizes of the core. */
    public int[] ranks() {
        return ComplexTensors.sizes(core.shape());
    }

    /** The term with another factor in one mode. */
    public Term withFactor(int mode, Matrix factor) {
        List<Matrix> changed = new ArrayList<>(factors);
        changed.set(mode, factor);
        return new Term(core, changed);
    }

    /** The term with only its first columns in each mode. */
    public Term truncated(int[] ranks) {
        DenseTensor part = core;
        for (int mode = 0; mode < ranks.length; mode++) {
            part = Tensors.select(part, mode, IntStream.range(0, ranks[mode]).toArray());
        }
        return new Term(
                part,
                IntStream.range(0, ranks.length)
                        .mapToObj(mode -> ComplexMatrices.columnRange(factors.get(mode), 0, ranks[mode]))
                        .toList());
    }

    /** The term multiplied by a number. */
    public Term times(double real, double imaginary) {
        return new Term(
                DenseTensor.wrap(
                        core.shape(),
                        ComplexMatrices.multiply(cells(core), Matrix.of(new double[] {real, imaginary}))
                                .data()),
                factors);
    }

    Term conjugate() {
        return new Term(
                DenseTensor.wrap(
                        core.shape(), ComplexMatrices.conjugate(cells(core)).data()),
                factors.stream().map(ComplexMatrices::conjugate).toList());
    }

    private static Matrix cells(DenseTensor tensor) {
        return Matrix.wrap((int) (tensor.shape().cells() / 2), 2, tensor.toArray());
    }

    /** The parts of its tensor. The last mode comes first, which keeps the longest product in the kernel's best order. */
    public DenseTensor toTensor(Parallel parallel) {
        DenseTensor tensor = core;
        for (int mode = factors.size() - 1; mode >= 0; mode--) {
            tensor = ComplexTensors.times(tensor, mode, ComplexMatrices.transpose(factors.get(mode)), parallel);
        }
        return tensor;
    }

    /** The real and the imaginary part of the inner product of two terms' tensors. */
    public double[] inner(Term other) {
        DenseTensor moved = other.core;
        for (int mode = 0; mode < factors.size(); mode++) {
            moved = ComplexTensors.times(
                    moved,
                    mode,
                    ComplexMatrices.transpose(
                            ComplexMatrices.adjointMultiply(factors.get(mode), other.factors.get(mode))),
                    Parallel.sequential());
        }
        return ComplexMatrices.adjointMultiply(cells(core), cells(moved)).data();
    }

    /** The norm of its tensor, whatever the size of its core. */
    public double norm() {
        return Matrix.wrap((int) core.shape().cells(), 1, orthonormal().core.toArray())
                .columnNorms()[0];
    }

    /** The same tensor with norm 1, unless it is zero. */
    public Term unit() {
        double norm = norm();
        return norm > 0 ? orthonormal().times(1 / norm, 0) : this;
    }

    /** The same tensor from factors with orthonormal columns. A factor of new samples that is too short for that becomes the identity. */
    public Term orthonormal() {
        Term term = this;
        for (int mode = 0; mode < factors.size(); mode++) {
            Matrix factor = factors.get(mode);
            term = term.inBasis(
                    mode,
                    factor.rows() < ComplexMatrices.columns(factor)
                            ? ComplexMatrices.identity(factor.rows())
                            : ComplexMatrices.orthonormalize(factor));
        }
        return term;
    }

    /** For an orthonormal basis that spans the mode's factor. */
    private Term inBasis(int mode, Matrix basis) {
        Matrix coordinates = ComplexMatrices.adjointMultiply(basis, factors.get(mode));
        return new Term(
                ComplexTensors.times(core, mode, ComplexMatrices.transpose(coordinates), Parallel.sequential()),
                withFactor(mode, basis).factors);
    }

    /** The Gram matrix of the core's slices along a mode. Its eigenvalues are squared singular values where the factors are orthonormal. */
    public Matrix sliceGram(int mode) {
        return ComplexMatrices.gram(ComplexMatrices.adjoint(ComplexTensors.unfold(core, mode)));
    }

    /**
     * Orthonormal factors and orthogonal slices of falling norm. Each column has phase 0 at its first entry that is not weak, but for those of mode 0 in a CP
     * component, whose weight is real instead.
     */
    public Term canonical() {
        Term term = orthonormal();
        for (int mode = 0; mode < factors.size(); mode++) {
            Matrix basis = ComplexMatrices.multiply(
                    term.factors.get(mode), ComplexMatrices.eigenvectors(term.sliceGram(mode), term.ranks()[mode]));
            term = term.inBasis(
                    mode,
                    ComplexMatrices.joined(IntStream.range(0, ComplexMatrices.columns(basis))
                            .mapToObj(r -> withPhaseZero(ComplexMatrices.columnRange(basis, r, r + 1)))
                            .toList()));
        }
        double[] weight = term.core.toArray();
        double size = Math.hypot(weight[0], weight[1]);
        if (weight.length > 2 || size == 0) {
            return term;
        }
        return rankOne(size, 0, term.factors)
                .withFactor(0, ComplexMatrices.multiply(term.factors.get(0), Matrix.of(new double[] {
                    weight[0] / size, weight[1] / size
                })));
    }

    private static Matrix withPhaseZero(Matrix column) {
        double[] sizes = IntStream.range(0, column.rows())
                .mapToDouble(i -> Math.hypot(column.get(i, 0), column.get(i, 1)))
                .toArray();
        double largest = Arrays.stream(sizes).max().orElseThrow();
        int reference = IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] >= LEAST_PHASE_REFERENCE * largest)
                .findFirst()
                .orElseThrow();
        return ComplexMatrices.multiply(column, Matrix.of(new double[] {
            column.get(reference, 0) / sizes[reference], -column.get(reference, 1) / sizes[reference]
        }));
    }
}
