package dev.polyad.numerics;

import dev.polyad.tensor.Matrix;
import java.util.function.UnaryOperator;

/** Solves (JᵀJ + λI) p = −Jᵀr: directly when small, else by preconditioned conjugate gradients, keeping bounds. */
final class DampedSystem {
    private static final int MOST_VARIABLES_FOR_DIRECT_SOLVE = 64;
    private static final int CG_ITERATIONS = 150;
    private static final double CG_TOLERANCE = 1e-3;
    private static final int BOUND_ROUNDS = 4;

    /** The iterations of a later round, which only makes up for the few variables that were pinned since. */
    private static final int CG_ITERATIONS_IN_LATER_ROUNDS = 20;

    private final LevenbergMarquardt.Linearization model;
    private final double[] point;
    private final boolean[] nonnegative;
    private final int size;
    private final double[][] matrix;

    DampedSystem(LevenbergMarquardt.Linearization model, double[] point, boolean[] nonnegative) {
        this.model = model;
        this.point = point;
        this.nonnegative = nonnegative;
        size = point.length;
        matrix = new double[size <= MOST_VARIABLES_FOR_DIRECT_SOLVE ? size : 0][];
        for (int i = 0; i < matrix.length; i++) {
            double[] unit = new double[size];
            unit[i] = 1;
            matrix[i] = model.apply(unit);
        }
    }

    /** A variable that the step would carry below 0 is pinned there, and the rest are solved for again. */
    double[] solve(double damping) {
        boolean[] pinned = new boolean[size];
        for (int i = 0; i < size; i++) {
            pinned[i] = nonnegative[i] && point[i] <= 0 && model.gradient()[i] >= 0;
        }

        double[] step = new double[size];
        boolean feasible = false;
        for (int round = 0; round < BOUND_ROUNDS && !feasible; round++) {
            double[] residual = round == 0 ? new double[size] : multiply(step, damping, pinned);
            for (int i = 0; i < size; i++) {
                residual[i] = pinned[i] ? 0 : -model.gradient()[i] - residual[i];
            }
            if (matrix.length > 0) {
                direct(residual, damping, pinned, step);
            } else {
                conjugateGradients(
                        residual, damping, pinned, round == 0 ? CG_ITERATIONS : CG_ITERATIONS_IN_LATER_ROUNDS, step);
            }
            feasible = true;
            for (int i = 0; i < size; i++) {
                if (nonnegative[i] && point[i] + step[i] < 0) {
                    step[i] = -point[i];
                    pinned[i] = true;
                    feasible = false;
                }
            }
        }
        return step;
    }

    private void direct(double[] residual, double damping, boolean[] pinned, double[] step) {
        double[] system = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                system[i * size + j] = pinned[i] || pinned[j] ? 0 : matrix[i][j] + (i == j ? damping : 0);
            }
        }
        double[] correction = new double[size];
        new RowSolver(size).solve(system, residual, correction);
        addMultiple(step, 1, correction);
    }

    private void conjugateGradients(double[] residual, double damping, boolean[] pinned, int limit, double[] step) {
        UnaryOperator<double[]> preconditioner = model.preconditioner(damping, pinned);
        double[] direction = masked(preconditioner.apply(residual), pinned);
        double energy = dot(residual, direction);
        double target = CG_TOLERANCE * CG_TOLERANCE * energy;
        for (int iteration = 0; iteration < limit && energy > target; iteration++) {
            double[] product = multiply(direction, damping, pinned);
            double curvature = dot(direction, product);
            if (!(curvature > 0)) {
                return;
            }
            addMultiple(step, energy / curvature, direction);
            addMultiple(residual, -energy / curvature, product);
            double[] next = masked(preconditioner.apply(residual), pinned);
            double nextEnergy = dot(residual, next);
            addMultiple(next, nextEnergy / energy, direction);
            direction = next;
            energy = nextEnergy;
        }
    }

    private double[] multiply(double[] vector, double damping, boolean[] pinned) {
        double[] product = model.apply(vector);
        addMultiple(product, damping, vector);
        return masked(product, pinned);
    }

    private static double[] masked(double[] vector, boolean[] pinned) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] = pinned[i] ? 0 : vector[i];
        }
        return vector;
    }

    private static void addMultiple(double[] target, double factor, double[] source) {
        Matrix.wrap(1, target.length, target).add(factor, Matrix.wrap(1, source.length, source));
    }

    static double dot(double[] a, double[] b) {
        return Matrix.wrap(1, a.length, a).dot(Matrix.wrap(1, b.length, b));
    }
}
