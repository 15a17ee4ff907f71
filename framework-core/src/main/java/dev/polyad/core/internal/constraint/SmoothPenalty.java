package dev.polyad.core.internal.constraint;

import dev.polyad.spi.Constraint;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Set;

/** Whittaker's (1923) roughness penalty down each column. */
public final class SmoothPenalty implements Constraint {
    private static final double[][] STENCILS = {{-1, 1}, {1, -2, 1}};

    @Override
    public String id() {
        return "smooth";
    }

    @Override
    public String description() {
        return "Penalises half the sum of squared differences down each column.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.real("strength", 1, "The weight of the penalty, for data of norm 1.")
                        .within(0, 1e9),
                Parameter.integer("order", 2, "1 penalises slopes, 2 curvature.")
                        .within(1, 2));
    }

    @Override
    public void prox(Matrix factor, double step, Parameters parameters) {
        double[][] band = choleskyBand(
                factor.rows(), STENCILS[parameters.integer("order") - 1], step * parameters.real("strength"));
        int reach = band[0].length - 1;
        Columns.each(factor, x -> {
            for (int i = 0; i < x.length; i++) {
                for (int d = 1; d <= Math.min(reach, i); d++) {
                    x[i] -= band[i][d] * x[i - d];
                }
                x[i] /= band[i][0];
            }
            for (int i = x.length - 1; i >= 0; i--) {
                x[i] /= band[i][0];
                for (int d = 1; d <= Math.min(reach, i); d++) {
                    x[i - d] -= band[i][d] * x[i];
                }
            }
        });
    }

    /** The Cholesky factor of I + weight·DᵀD, with entry (i, i − d) at [i][d]. */
    private static double[][] choleskyBand(int rows, double[] stencil, double weight) {
        int reach = stencil.length - 1;
        double[][] band = new double[rows][reach + 1];
        for (int first = 0; first + reach < rows; first++) {
            for (int a = 0; a <= reach; a++) {
                for (int b = 0; b <= a; b++) {
                    band[first + a][a - b] += weight * stencil[a] * stencil[b];
                }
            }
        }
        for (int i = 0; i < rows; i++) {
            band[i][0] += 1;
            for (int d = Math.min(reach, i); d >= 0; d--) {
                for (int e = d + 1; e <= Math.min(reach, i); e++) {
                    band[i][d] -= band[i][e] * band[i - d][e - d];
                }
                band[i][d] = d == 0 ? Math.sqrt(band[i][0]) : band[i][d] / band[i - d][0];
            }
        }
        return band;
    }

    @Override
    public double penalty(Matrix factor, Parameters parameters) {
        double[] stencil = STENCILS[parameters.integer("order") - 1];
        double sum = 0;
        for (int first = 0; first + stencil.length <= factor.rows(); first++) {
            for (int r = 0; r < factor.columns(); r++) {
                double difference = 0;
                for (int d = 0; d < stencil.length; d++) {
                    difference += stencil[d] * factor.get(first + d, r);
                }
                sum += difference * difference;
            }
        }
        return parameters.real("strength") * sum / 2;
    }

    @Override
    public Set<Trait> traits(Parameters parameters) {
        return Set.of(Trait.PENALTY, Trait.COLUMNWISE);
    }
}
