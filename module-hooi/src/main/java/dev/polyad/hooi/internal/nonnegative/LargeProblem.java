package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The distance from a target of norm 1, for conjugate gradients: where a {@link DirectSystem} would cost too much. */
record LargeProblem(Target target, Variables variables) implements LevenbergMarquardt.Problem {
    @Override
    public double cost(double[] x) {
        return target.squaredDistance(variables.unpack(x));
    }

    @Override
    public LevenbergMarquardt.Linearization linearize(double[] x) {
        TuckerModel model = variables.unpack(x);
        Curvature curvature = new Curvature(model);
        double[] gradient = variables.pack(target.gradient(model));
        return new LevenbergMarquardt.Linearization() {
            @Override
            public double[] gradient() {
                return gradient;
            }

            @Override
            public double[] apply(double[] vector) {
                return curvature.times(vector);
            }

            @Override
            public double curvature() {
                return 1;
            }

            @Override
            public UnaryOperator<double[]> preconditioner(double damping, boolean[] held) {
                return diagonalBlocks(curvature, damping, held);
            }
        };
    }

    /** The inverse of each row's block, and a Kronecker product near that of the core's. */
    private UnaryOperator<double[]> diagonalBlocks(Curvature curvature, double damping, boolean[] held) {
        double[] added = new double[held.length];
        Arrays.setAll(added, i -> held[i] ? Double.POSITIVE_INFINITY : damping);
        int order = curvature.grams().length;
        RowInverses[] rows = new RowInverses[order];
        Matrix[] inverses = new Matrix[order];
        for (int mode = 0; mode < order; mode++) {
            rows[mode] = new RowInverses(curvature, mode, added);
            Matrix gram = curvature.grams()[mode].copy();
            gram.add(Math.pow(damping, 1.0 / order), Matrix.identity(gram.rows()));
            inverses[mode] = new Cholesky(gram).inverse();
        }
        return vector -> {
            TuckerModel given = variables.unpack(vector);
            Matrix[] factors = new Matrix[order];
            Arrays.setAll(factors, mode -> rows[mode].times(given.factor(mode)));
            return variables.pack(TuckerModel.of(Cores.project(given.core(), inverses), factors));
        };
    }
}
