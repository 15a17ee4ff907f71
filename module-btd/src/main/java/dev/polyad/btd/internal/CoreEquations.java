package dev.polyad.btd.internal;

import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.NormalEquations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * The least-squares problem of all cores together. Its matrix is a block of Kronecker products of Gram matrices, and
 * is only ever applied: conjugate gradients solve it, preconditioned by each term's own block.
 */
final class CoreEquations {
    private static final int MOST_ITERATIONS = 200;
    private static final double TOLERANCE = 1e-8;

    private final Layout layout;
    private final Matrix factor;
    private final NormalEquations cp;

    /** From the core mode's stacked factor, and the problem of that mode's CP factor. */
    CoreEquations(Layout layout, Matrix factor, NormalEquations cp) {
        this.layout = layout;
        this.factor = factor;
        this.cp = cp;
    }

    /** Replaces the cores by the best ones. No step raises the cost. */
    void solve(Matrix cores) {
        NormalEquations homogeneous = cp.damped(0, null);
        homogeneous.rightHandSide().scale(0);
        Matrix left = inverseBlocks(Products.gram(factor), t -> layout.columns(layout.coreMode, t));
        Matrix right = inverseBlocks(meanGram(), layout::cpColumns);
        UnaryOperator<Matrix> precondition =
                v -> layout.gather(Products.multiply(left, Products.multiply(layout.scatter(v), right)));

        Matrix gradient = gradient(cp, layout.expansion(layout.coreMode, cores));
        Matrix direction = precondition.apply(gradient);
        double energy = gradient.dot(direction);
        double target = TOLERANCE * TOLERANCE * energy;
        for (int iteration = 0; iteration < MOST_ITERATIONS && energy > target; iteration++) {
            Matrix product = gradient(homogeneous, layout.scatter(direction));
            double length = energy / direction.dot(product);
            if (!(length > 0 && Double.isFinite(length))) {
                return;
            }
            cores.add(-length, direction);
            gradient.add(-length, product);
            Matrix next = precondition.apply(gradient);
            double nextEnergy = gradient.dot(next);
            next.add(nextEnergy / energy, direction);
            direction = next;
            energy = nextEnergy;
        }
    }

    private Matrix gradient(NormalEquations equations, Matrix expansion) {
        return layout.gather(
                Products.transposeMultiply(factor, equations.gradient(Products.multiply(factor, expansion))));
    }

    private Matrix meanGram() {
        int rows = cp.isShared() ? 1 : factor.rows();
        Matrix mean = Matrix.zeros(layout.cpRank(), layout.cpRank());
        for (int row = 0; row < rows; row++) {
            mean.add(1.0 / rows, cp.gram(row));
        }
        return mean;
    }

    private Matrix inverseBlocks(Matrix gram, IntFunction<int[]> indices) {
        Matrix inverse = Matrix.zeros(gram.rows(), gram.rows());
        for (int t = 0; t < layout.ranks.size(); t++) {
            int[] own = indices.apply(t);
            Matrix block = Products.gram(Factorizations.inverseRoot(BlockProblem.block(gram, own, own))
                    .transpose());
            for (int i = 0; i < own.length; i++) {
                System.arraycopy(block.row(i), 0, inverse.data(), own[i] * gram.rows() + own[0], own.length);
            }
        }
        return inverse;
    }
}
