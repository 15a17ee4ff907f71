package dev.polyad.receptor.internal.fit;

import dev.polyad.numerics.RowSolver;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import java.util.Arrays;

/** Exact nonnegative least squares for a run of consecutive rows of a factor, some of whose entries may be held. */
public final class BlockSolver {
    final double[] gram;
    final double[] rightHandSide;
    private final int rank;
    private final int size;
    private final double[] solution;
    private final RowSolver solver;

    BlockSolver(int rows, int rank) {
        this.rank = rank;
        size = rows * rank;
        gram = Memory.doubles((long) size * size, "the equations of one species");
        rightHandSide = new double[size];
        solution = new double[size];
        solver = new RowSolver(size);
    }

    /** The products of each row's entries, two at a time. Weighted sums of these rows are packed Gram matrices. */
    public static Matrix pairs(Matrix factor) {
        int rank = factor.columns();
        Matrix pairs = Matrix.zeros(factor.rows(), rank * (rank + 1) / 2);
        double[] from = factor.data();
        double[] to = pairs.data();
        int next = 0;
        for (int row = 0; row < from.length; row += rank) {
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s <= r; s++) {
                    to[next++] = from[row + r] * from[row + s];
                }
            }
        }
        return pairs;
    }

    /** Sets up the equations of the block that begins at a row. */
    void load(Matrix packedGrams, Matrix rightHandSides, int row) {
        if (size > rank) {
            Arrays.fill(gram, 0);
        }
        double[] packed = packedGrams.data();
        int next = row * packedGrams.columns();
        for (int first = 0; first < size; first += rank) {
            for (int r = first; r < first + rank; r++) {
                for (int s = first; s <= r; s++) {
                    gram[r * size + s] = packed[next];
                    gram[s * size + r] = packed[next++];
                }
            }
        }
        System.arraycopy(rightHandSides.data(), row * rank, rightHandSide, 0, size);
    }

    /** Solves in place in the factor, and returns xᵀG x − 2bᵀx, which is right only if no entry is held above 0. */
    double solve(Matrix factor, Matrix held, int row) {
        int offset = row * rank;
        double[] fixed = held.data();
        double[] entries = factor.data();
        for (int i = 0; i < size; i++) {
            solution[i] = entries[offset + i];
            if (!Double.isNaN(fixed[offset + i])) {
                eliminate(i, fixed[offset + i]);
            }
        }
        solver.solveNonnegative(gram, rightHandSide, solution);
        double value = 0;
        for (int i = 0; i < size; i++) {
            double product = -2 * rightHandSide[i];
            for (int j = 0; j < size; j++) {
                product += gram[i * size + j] * solution[j];
            }
            value += product * solution[i];
            entries[offset + i] = Double.isNaN(fixed[offset + i]) ? solution[i] : fixed[offset + i];
        }
        return value;
    }

    /** A variable with no curvature never leaves zero, so its value moves to the right-hand side. */
    private void eliminate(int variable, double value) {
        for (int i = 0; i < size; i++) {
            rightHandSide[i] -= gram[i * size + variable] * value;
            gram[i * size + variable] = 0;
            gram[variable * size + i] = 0;
        }
        solution[variable] = 0;
    }
}
