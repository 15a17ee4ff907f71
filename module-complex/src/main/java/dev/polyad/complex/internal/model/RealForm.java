package dev.polyad.complex.internal.model;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sum of complex terms as a real CP model of the tensor's parts, so that the backends and the CP objective serve it, with gaps and weights.
 *
 * <p>The terms are first written as complex rank-one columns, by repeating the columns of the factors and multiplying the cores into one mode.
 * Then each becomes k real ones, with k one more than the order: the real part of a product of k complex numbers z is 2ᵏ⁻¹/k times the sum
 * over j below k of (−1)ʲ Π Re(z exp(−iπj/k)). The last of the k numbers is 1 for the real part, and −i for the imaginary part.
 *
 * <p>The unknowns are the terms' factors side by side, mode by mode, and then a matrix with the unfolded cores along its diagonal.
 */
public final class RealForm {
    private final List<int[]> ranks;
    private final int order;
    private final int coreMode;

    /** For each mode, what takes its stacked factor to the complex rank-one columns. That of the core's mode marks the cores' places. */
    private final Matrix[] selections;

    /** Takes complex columns to their real ones. */
    private final Matrix spread;

    private final Matrix ofParts;

    /** The form of terms with these cores. */
    public RealForm(List<int[]> ranks) {
        this.ranks = ranks;
        order = ranks.get(0).length;
        coreMode = coreMode(ranks);
        int columns = (int) columns(ranks, coreMode);
        selections = new Matrix[order];
        Arrays.setAll(selections, mode -> selection(mode, columns));
        int k = order + 1;
        spread = Matrix.zeros(2 * columns, k * columns);
        ofParts = Matrix.zeros(2, k * columns);
        for (int real = 0; real < k * columns; real++) {
            double cosine = StrictMath.cos(Math.PI * (real % k) / k);
            double sine = StrictMath.sin(Math.PI * (real % k) / k);
            double weight = Math.scalb(real % k % 2 == 0 ? 1.0 : -1.0, order) / k;
            spread.set(2 * (real / k), real, cosine);
            spread.set(2 * (real / k) + 1, real, sine);
            ofParts.set(0, real, weight * cosine);
            ofParts.set(1, real, -weight * sine);
        }
    }

    /** The rank of the real CP model of terms with these cores. */
    public static long realRank(List<int[]> ranks) {
        return (ranks.get(0).length + 1) * columns(ranks, coreMode(ranks));
    }

    private static int coreMode(List<int[]> ranks) {
        return IntStream.range(0, ranks.get(0).length)
                .boxed()
                .min(Comparator.comparingLong(mode -> columns(ranks, mode)))
                .orElseThrow();
    }

    private static long columns(List<int[]> ranks, int coreMode) {
        return ranks.stream()
                .mapToLong(sizes -> Shape.of(sizes).with(coreMode, 1).cells())
                .sum();
    }

    private Matrix selection(int mode, int columns) {
        Matrix selection =
                Matrix.zeros(ranks.stream().mapToInt(sizes -> sizes[mode]).sum(), 2 * columns);
        int row = 0;
        int column = 0;
        for (int[] sizes : ranks) {
            Shape fibres = Shape.of(sizes).with(coreMode, 1);
            for (int fibre = 0; fibre < fibres.cells(); fibre++, column += 2) {
                if (mode != coreMode) {
                    selection.set(row + fibres.index(fibre)[mode], column, 1);
                }
                for (int i = 0; i < sizes[mode] && mode == coreMode; i++) {
                    selection.set(row + i, column, 1);
                    selection.set(row + i, column + 1, 1);
                }
            }
            row += sizes[mode];
        }
        return selection;
    }

    /** The number of complex modes, which is also the place of the cores among the unknowns. */
    public int order() {
        return order;
    }

    /** The mode that the cores are multiplied into. */
    public int coreMode() {
        return coreMode;
    }

    /** Whether some core is wider than its factor can make up for, so that it must be fitted too. */
    public boolean hasFreeCores() {
        return 2 * selections[coreMode].rows() < selections[coreMode].columns();
    }

    /** The unknowns of a model, with each term's size shared evenly among its factors. */
    public Matrix[] unknownsOf(TermSum model) {
        Matrix[] unknowns = new Matrix[order + 1];
        unknowns[order] = Matrix.zeros(selections[coreMode].rows(), selections[coreMode].columns());
        List<Term> balanced = new ArrayList<>();
        int row = 0;
        int column = 0;
        for (Term given : model.terms()) {
            Term term = balanced(given);
            balanced.add(term);
            Matrix block = ComplexTensors.unfold(term.core(), coreMode);
            for (int i = 0; i < block.rows(); i++, row++) {
                System.arraycopy(
                        block.data(),
                        i * block.columns(),
                        unknowns[order].data(),
                        row * unknowns[order].columns() + column,
                        block.columns());
            }
            column += block.columns();
        }
        for (int mode = 0; mode < order; mode++) {
            unknowns[mode] = new TermSum(balanced).stacked(mode);
        }
        return unknowns;
    }

    /** A core of norm 1, and factors of one norm. A term that is zero stays as it is. */
    private Term balanced(Term term) {
        double[] norms = Stream.concat(
                        term.factors().stream().map(Matrix::data),
                        Stream.of(term.core().toArray()))
                .mapToDouble(values -> Matrix.wrap(values.length, 1, values).columnNorms()[0])
                .toArray();
        if (Arrays.stream(norms).anyMatch(norm -> norm == 0)) {
            return term;
        }
        double share = Arrays.stream(norms)
                .map(norm -> StrictMath.pow(norm, 1.0 / order))
                .reduce(1, (a, b) -> a * b);
        List<Matrix> factors = term.factors().stream().map(Matrix::copy).toList();
        IntStream.range(0, order).forEach(mode -> factors.get(mode).scale(share / norms[mode]));
        return new Term(term.core().map(value -> value / norms[order]), factors);
    }

    /** The inverse of {@link #unknownsOf}, in new matrices. */
    public TermSum modelOf(Matrix[] unknowns) {
        List<Term> terms = new ArrayList<>();
        int[] at = new int[order];
        int column = 0;
        for (int[] sizes : ranks) {
            int fibres = (int) Shape.of(sizes).with(coreMode, 1).cells();
            Matrix block = ComplexMatrices.columnRange(
                    unknowns[order].rowRange(at[coreMode], at[coreMode] + sizes[coreMode]), column, column + fibres);
            terms.add(new Term(
                    ComplexTensors.fold(block, coreMode, ComplexTensor.shapeOfParts(Shape.of(sizes))),
                    IntStream.range(0, order)
                            .mapToObj(mode ->
                                    ComplexMatrices.columnRange(unknowns[mode], at[mode], at[mode] + sizes[mode]))
                            .toList()));
            Arrays.setAll(at, mode -> at[mode] + sizes[mode]);
            column += fibres;
        }
        return new TermSum(terms);
    }

    /** The complex matrix that takes a mode's stacked factor to the rank-one columns. */
    public Matrix toColumns(int mode, Matrix[] unknowns) {
        return mode == coreMode ? unknowns[order] : selections[mode];
    }

    /** The real matrix that takes a mode's stacked factor to its factor in the real model. */
    public Matrix expansion(int mode, Matrix[] unknowns) {
        return spread(ComplexMatrices.embedded(toColumns(mode, unknowns)));
    }

    /** Complex rank-one columns as their real ones. */
    public Matrix spread(Matrix columns) {
        return Products.multiply(columns, spread);
    }

    /** The transpose of {@link #spread}. */
    public Matrix gather(Matrix real) {
        return Products.multiply(real, spread.transpose());
    }

    /** A matrix of the cores' size, with zeros outside them. */
    public Matrix withinCores(Matrix matrix) {
        return Matrices.hadamard(matrix, selections[coreMode]);
    }

    /** The factors of the real model, of which the last is that of the parts, and is not to be modified. */
    public Matrix[] realFactors(Matrix[] unknowns) {
        Matrix[] factors = new Matrix[order + 1];
        Arrays.setAll(
                factors,
                mode -> mode == order ? ofParts : Products.multiply(unknowns[mode], expansion(mode, unknowns)));
        return factors;
    }

    /** The Gram matrix of what multiplies a mode's rank-one columns, for complete data without weights. */
    public Matrix gramOfOthers(int mode, Matrix[] unknowns) {
        return ComplexMatrices.conjugate(IntStream.range(0, order)
                .filter(other -> other != mode)
                .mapToObj(other ->
                        ComplexMatrices.gram(ComplexMatrices.multiply(unknowns[other], toColumns(other, unknowns))))
                .reduce(ComplexMatrices::hadamard)
                .orElseThrow());
    }

    /** The same for a mode's stacked factor. */
    public Matrix gramOfStacked(int mode, Matrix[] unknowns) {
        Matrix toColumns = toColumns(mode, unknowns);
        return ComplexMatrices.multiply(
                ComplexMatrices.multiply(toColumns, gramOfOthers(mode, unknowns)), ComplexMatrices.adjoint(toColumns));
    }
}
