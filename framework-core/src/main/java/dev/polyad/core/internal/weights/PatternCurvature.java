package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * JᵀWJ for a {@link SlicePattern}. Row j of another mode has the Gram matrix Γ∘Hⱼ, where Γ is that of the slices' rows
 * and Hⱼ a contraction of the pattern with products of pairs of columns. The product needs only the changes of Γ and of
 * each Hⱼ along the direction, in their second column, so the slices meet the pattern's cells only in small matrices.
 */
final class PatternCurvature implements Curvature {
    private final SlicePattern pattern;
    private final List<WeightTerm> terms;
    private final Matrix[] factors;
    private final Kernel kernel;
    private final int rank;

    /** The data's mode for each of the terms'; the first is the shared one. */
    private final int[] modes;

    private final Matrix[] pairs;
    private final Matrix[] rowGrams;
    private final Matrix slices;
    private final Matrix sliceGram;
    private final Matrix patternGram;

    /** The terms add up to the pattern, with its mode of size 1 in front. */
    PatternCurvature(SlicePattern pattern, List<WeightTerm> terms, Matrix[] factors, Kernel kernel) {
        this.pattern = pattern;
        this.terms = terms;
        this.factors = factors;
        this.kernel = kernel;
        rank = factors[0].columns();
        modes = IntStream.concat(
                        IntStream.of(pattern.mode()),
                        IntStream.range(0, factors.length).filter(m -> m != pattern.mode()))
                .toArray();
        pairs = new Matrix[modes.length];
        Arrays.setAll(pairs, m -> m == 0 ? Matrix.zeros(1, rank * rank) : pairs(factors[modes[m]], factors[modes[m]]));
        Arrays.fill(pairs[0].data(), 1);
        rowGrams = new Matrix[modes.length];
        for (int m = 0; m < modes.length; m++) {
            rowGrams[m] = Matrix.zeros(pairs[m].rows(), rank * rank);
            contract(m, pairs, rowGrams[m]);
        }
        patternGram = Matrix.wrap(rank, rank, rowGrams[0].data());
        slices = ownRows(factors[pattern.mode()]);
        sliceGram = overlap(slices);
    }

    /** Column r·rank + s is column r of the first times column s of the second. */
    private Matrix pairs(Matrix first, Matrix second) {
        Matrix products = Matrix.zeros(first.rows(), rank * rank);
        double[] values = products.data();
        double[] others = second.data();
        for (int entry = 0, at = 0; entry < others.length; entry++, at += rank) {
            double value = first.data()[entry];
            for (int s = 0, row = entry - entry % rank; s < rank; s++) {
                values[at + s] = value * others[row + s];
            }
        }
        return products;
    }

    private void contract(int mode, Matrix[] products, Matrix sum) {
        for (WeightTerm term : terms) {
            term.addMttkrp(mode, products, sum);
        }
    }

    private Matrix ownRows(Matrix factor) {
        return pattern.slices().length == factor.rows()
                ? factor
                : Matrix.of(Tensors.select(factor.asTensor(), 0, pattern.slices()));
    }

    private Matrix overlap(Matrix rows) {
        Matrix overlap = Matrix.zeros(rank, rank);
        kernel.multiply(rank, rank, rows.rows(), Panel.of(slices).transposed(), Panel.of(rows), Panel.of(overlap));
        return overlap;
    }

    @Override
    public void addProduct(Matrix[] direction, Matrix[] result) {
        Matrix sliceChanges = ownRows(direction[pattern.mode()]);
        Matrix sliceGramChange = overlap(sliceChanges);
        Matrix[] changes = new Matrix[modes.length];
        for (int m = 1; m < modes.length; m++) {
            changes[m] = Matrix.zeros(pairs[m].rows(), rank * rank);
        }
        for (int moved = 1; moved < modes.length && modes.length > 2; moved++) {
            Matrix[] products = pairs.clone();
            products[moved] = pairs(factors[modes[moved]], direction[modes[moved]]);
            for (int m = 1; m < modes.length; m++) {
                if (m != moved) {
                    contract(m, products, changes[m]);
                }
            }
        }
        // Every mode's rows add up to the same change, so the last sum is the one that is kept.
        Matrix patternGramChange = Matrix.zeros(rank, rank);
        for (int m = 1; m < modes.length; m++) {
            Arrays.fill(patternGramChange.data(), 0);
            for (int row = 0; row < pairs[m].rows(); row++) {
                addRow(
                        m,
                        row,
                        direction[modes[m]].data(),
                        changes[m].data(),
                        sliceGramChange.data(),
                        patternGramChange.data(),
                        result[modes[m]].data());
            }
        }
        Matrix ofSlices = Matrix.zeros(slices.rows(), rank);
        kernel.multiply(slices.rows(), rank, rank, Panel.of(sliceChanges), Panel.of(patternGram), Panel.of(ofSlices));
        kernel.multiply(
                slices.rows(),
                rank,
                rank,
                Panel.of(slices),
                Panel.of(patternGramChange.transpose()),
                Panel.of(ofSlices));
        double[] sums = result[pattern.mode()].data();
        for (int i = 0; i < slices.rows(); i++) {
            for (int r = 0, at = pattern.slices()[i] * rank; r < rank; r++) {
                sums[at + r] += ofSlices.data()[i * rank + r];
            }
        }
    }

    private void addRow(
            int m,
            int row,
            double[] direction,
            double[] gramChanges,
            double[] sliceGramChange,
            double[] patternGramChange,
            double[] sums) {
        double[] values = factors[modes[m]].data();
        double[] grams = rowGrams[m].data();
        double[] ofSlices = sliceGram.data();
        int first = row * rank;
        for (int r = 0; r < rank; r++) {
            double own = values[first + r];
            double sum = 0;
            for (int s = 0, pair = r * rank, at = (first + r) * rank; s < rank; s++) {
                double change = grams[at + s] * direction[first + s] + gramChanges[at + s] * values[first + s];
                sum += ofSlices[pair + s] * change + sliceGramChange[pair + s] * grams[at + s] * values[first + s];
                patternGramChange[pair + s] += own * change;
            }
            sums[first + r] += sum;
        }
    }
}
