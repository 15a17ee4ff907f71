package dev.polyad.receptor.internal;

import dev.polyad.data.Dataset;
import dev.polyad.model.ReceptorModel;
import dev.polyad.tensor.Matrix;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Q minimised by exact steps in one number at a time, with nothing of the product's solvers. Contributions average 1. */
final class PlainFit {
    private final double[][] x;
    private final double[][] w;
    private final double[][] f;
    private final double[][] g;
    private final double[][] e;

    PlainFit(Dataset data, ReceptorModel start) {
        int n = start.contributions().rows();
        x = rows(n, Matrix.of(Cases.values(data))::row);
        w = rows(n, Matrix.of(Cases.uncertainties(data).map(u -> 1 / (u * u)))::row);
        f = rows(x[0].length, Matrix.of(start.profiles())::row);
        g = rows(n, start.contributions()::row);
        e = new double[n][x[0].length];
    }

    private static double[][] rows(int count, IntFunction<double[]> row) {
        return IntStream.range(0, count).mapToObj(row).toArray(double[][]::new);
    }

    /** The least Q with one species' mean concentration from one source held. */
    double least(int species, int source, double amount) {
        double first = f[species][source];
        for (int sweep = 1; sweep <= 1500; sweep++) {
            f[species][source] = first + (amount - first) * Math.min(1, sweep / 100.0);
            refresh();
            for (int r = 0; r < g[0].length; r++) {
                for (int j = 0; j < f.length; j++) {
                    if (j != species || r != source) {
                        moveProfile(j, r);
                    }
                }
                moveContributions(r, r == source);
            }
        }
        return refresh();
    }

    private double refresh() {
        double q = 0;
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < f.length; j++) {
                e[i][j] = x[i][j];
                for (int r = 0; r < f[j].length; r++) {
                    e[i][j] -= g[i][r] * f[j][r];
                }
                q += w[i][j] * e[i][j] * e[i][j];
            }
        }
        return q;
    }

    private void moveProfile(int j, int r) {
        double slope = 0;
        double curvature = 0;
        for (int i = 0; i < x.length; i++) {
            slope += w[i][j] * e[i][j] * g[i][r];
            curvature += w[i][j] * g[i][r] * g[i][r];
        }
        double step = Math.max(-f[j][r], slope / curvature);
        f[j][r] += step;
        for (int i = 0; i < x.length; i++) {
            e[i][j] -= step * g[i][r];
        }
    }

    /** The mean is kept by a price on the sum, which bisection finds. */
    private void moveContributions(int r, boolean keepMean) {
        double[] slope = new double[x.length];
        double[] curvature = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < f.length; j++) {
                slope[i] += w[i][j] * e[i][j] * f[j][r];
                curvature[i] += w[i][j] * f[j][r] * f[j][r];
            }
        }
        double price = 0;
        for (double half = 1e3; keepMean && half > 1e-9; half /= 2) {
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                sum += Math.max(0, g[i][r] + (slope[i] - price) / curvature[i]);
            }
            price += sum > x.length ? half : -half;
        }
        for (int i = 0; i < x.length; i++) {
            double step = Math.max(-g[i][r], (slope[i] - price) / curvature[i]);
            g[i][r] += step;
            for (int j = 0; j < f.length; j++) {
                e[i][j] -= step * f[j][r];
            }
        }
    }
}
