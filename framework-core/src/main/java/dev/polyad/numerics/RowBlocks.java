package dev.polyad.numerics;

import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.Panel;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The block diagonal of JᵀWJ for a CP model: each row's Gram matrix, times a number. */
record RowBlocks(NormalEquations[] problems, double scale) {
    /** Multiplication by the inverse of the damped blocks, without the variables that are held. */
    UnaryOperator<double[]> inverse(double damping, boolean[] held) {
        int rank = problems[0].rightHandSide().columns();
        RowSolver solver = new RowSolver(rank);
        double[][] shared = new double[problems.length][];
        // Empty for a row that has its mode's shared inverse.
        double[][] own = new double[held.length / rank][];
        Arrays.fill(own, new double[0]);
        for (int mode = 0, row = 0; mode < problems.length; mode++) {
            NormalEquations problem = problems[mode];
            shared[mode] = problem.isShared()
                    ? solver.inverse(problem.gram(0).data(), scale, damping, new boolean[rank], 0)
                    : new double[0];
            for (int i = 0; i < problem.rightHandSide().rows(); i++, row++) {
                if (!problem.isShared() || anyOf(held, row * rank, rank)) {
                    own[row] = solver.inverse(problem.gram(i).data(), scale, damping, held, row * rank);
                }
            }
        }
        return vector -> multiply(shared, own, vector, rank);
    }

    private static boolean anyOf(boolean[] flags, int from, int count) {
        for (int i = from; i < from + count; i++) {
            if (flags[i]) {
                return true;
            }
        }
        return false;
    }

    private double[] multiply(double[][] shared, double[][] own, double[] vector, int rank) {
        double[] result = new double[vector.length];
        for (int mode = 0, at = 0; mode < problems.length; mode++) {
            int rows = problems[mode].rightHandSide().rows();
            if (shared[mode].length > 0) {
                Kernels.best()
                        .multiply(
                                rows,
                                rank,
                                rank,
                                Panel.rows(vector, at, rank),
                                Panel.rows(shared[mode], 0, rank),
                                Panel.rows(result, at, rank));
            }
            at += rows * rank;
        }
        for (int row = 0; row < own.length; row++) {
            double[] inverse = own[row];
            if (inverse.length > 0) {
                RowSolver.multiply(inverse, vector, result, row * rank, rank);
            }
        }
        return result;
    }
}
