package dev.polyad.parafac2.internal;

import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.List;

/**
 * How one sample's profiles B respond to a change of their {@link RowProblems}. If E is added to the matrix Λⱼ of each
 * row's problem, row j falls by bⱼ E Λⱼ⁺.
 */
final class Response {
    private final int rank;
    private final List<Matrix> inverses;
    private final int[] groups;

    /** The map from E to Σⱼ bⱼᵀbⱼ E Λⱼ⁺, with both as vectors. */
    private final Matrix operator;

    /** Takes the distinct Λⱼ⁺, and which of them each row has. */
    Response(Matrix rows, List<Matrix> inverses, int[] groups) {
        this.inverses = inverses;
        this.groups = groups;
        rank = rows.columns();
        int pairs = Pairs.count(rank);
        double[] outer = Pairs.ofRows(rows).data();
        Matrix sums = Matrix.zeros(inverses.size(), pairs);
        for (int j = 0; j < groups.length; j++) {
            for (int p = 0; p < pairs; p++) {
                sums.data()[groups[j] * pairs + p] += outer[j * pairs + p];
            }
        }
        Matrix packed = Matrix.zeros(inverses.size(), pairs);
        for (int group = 0; group < inverses.size(); group++) {
            Pairs.pack(inverses.get(group), packed.data(), group * pairs);
        }
        double[] moments = Products.transposeMultiply(sums, packed).data();
        operator = Matrix.zeros(rank * rank, rank * rank);
        for (int p = 0, at = 0; p < rank; p++) {
            for (int r = 0; r < rank; r++) {
                for (int q = 0; q < rank; q++) {
                    for (int s = 0; s < rank; s++) {
                        operator.data()[at++] = moments[Pairs.index(p, q) * pairs + Pairs.index(r, s)];
                    }
                }
            }
        }
    }

    /** −Bᵀ dB for a change E. */
    Matrix fall(Matrix change) {
        return Matrix.wrap(rank, rank, Vectors.times(operator, change.data()));
    }

    /** Each row j of a matrix times Λⱼ⁺. */
    Matrix solveRows(Matrix sides) {
        Matrix rows = Matrix.zeros(sides.rows(), rank);
        double[] source = sides.data();
        for (int j = 0; j < groups.length; j++) {
            double[] inverse = inverses.get(groups[j]).data();
            for (int r = 0; r < rank; r++) {
                double sum = 0;
                for (int s = 0; s < rank; s++) {
                    sum += inverse[r * rank + s] * source[j * rank + s];
                }
                rows.data()[j * rank + r] = sum;
            }
        }
        return rows;
    }

    /** The fall of BᵀB, {@linkplain Pairs#fold folded}, for each pair of a symmetric change. */
    Matrix ofCrossProducts() {
        int pairs = Pairs.count(rank);
        Matrix falls = Matrix.zeros(pairs, pairs);
        for (int p = 0, at = 0; p < rank; p++) {
            for (int r = 0; r < rank; r++) {
                int row = Pairs.index(p, r) * pairs;
                for (int q = 0; q < rank; q++) {
                    for (int s = 0; s < rank; s++) {
                        falls.data()[row + Pairs.index(q, s)] += 2 * operator.data()[at++];
                    }
                }
            }
        }
        return falls;
    }
}
