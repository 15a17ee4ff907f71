package org.example.plugins;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.Solver;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/** Hierarchical alternating least squares (Cichocki and Phan 2009), without constraints. */
public final class Hals implements Solver {
    @Override
    public String id() {
        return "hals";
    }

    @Override
    public String description() {
        return "Least squares for one column at a time.";
    }

    @Override
    public String family() {
        return "cp";
    }

    @Override
    public Iteration start(FitContext context) {
        return new Sweeps(context.operator(), ((CpModel) context.start()).factorsWithWeightsIn(0));
    }

    private record Sweeps(TensorOperator data, Matrix[] factors) implements Iteration {
        @Override
        public double step() {
            for (int mode = 0; mode < factors.length; mode++) {
                Matrix factor = factors[mode];
                Matrix mttkrp = Matrix.zeros(factor.rows(), factor.columns());
                data.mttkrp(mode, factors, mttkrp);
                Matrix gram = Arrays.stream(factors)
                        .filter(other -> other != factor)
                        .map(other -> Matrices.multiply(other.transpose(), other))
                        .reduce(Matrices::hadamard)
                        .orElseThrow();
                for (int r = 0; r < factor.columns(); r++) {
                    double[] fitted = Matrices.multiply(factor, gram.selectColumns(r)).data();
                    for (int i = 0; i < factor.rows() && gram.get(r, r) > 0; i++) {
                        factor.set(i, r, factor.get(i, r) + (mttkrp.get(i, r) - fitted[i]) / gram.get(r, r));
                    }
                }
            }
            return Math.sqrt(data.squaredResidual(factors) / data.squaredNorm());
        }

        @Override
        public Model model() {
            return CpModel.of(Arrays.stream(factors).map(Matrix::copy).toArray(Matrix[]::new));
        }
    }
}
