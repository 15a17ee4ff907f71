package dev.polyad.receptor.internal.fit;

import dev.polyad.numerics.Products;
import dev.polyad.numerics.RowSolver;
import dev.polyad.receptor.internal.input.Layout;
import dev.polyad.receptor.internal.input.Settings;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How much mass a unit of each source's contribution stands for. */
public final class MassBalance {
    private final double[] channelFactors;
    private final boolean regressed;

    /** The total is the species that the settings name, or else the sum of all, each times its mass factor. */
    public MassBalance(Settings settings, Layout layout) {
        regressed = !settings.totalMass().isEmpty();
        channelFactors = new double[layout.channels()];
        Arrays.setAll(channelFactors, channel -> {
            String species = layout.species().label(channel / layout.sizeCount());
            if (regressed && !settings.unmeasuredMass()) {
                return species.equals(settings.totalMass()) ? 1 : 0;
            }
            return species.equals(Settings.UNMEASURED)
                    ? 1
                    : settings.massFactors().getOrDefault(species, 1.0);
        });
    }

    /** Whether there is a measured total mass to regress on. */
    public boolean isRegressed() {
        return regressed;
    }

    /** Each sample's total mass; NaN where part of it is missing. */
    public double[] totals(Problem problem) {
        double[] variances = variances(problem);
        double[] totals = Products.multiply(problem.values(), Matrix.wrap(channelFactors.length, 1, channelFactors))
                .data();
        Arrays.setAll(totals, sample -> Double.isFinite(variances[sample]) ? totals[sample] : Double.NaN);
        return totals;
    }

    private double[] variances(Problem problem) {
        double[] variances = new double[problem.values().rows()];
        double[] weights = problem.weights().data();
        for (int i = 0; i < weights.length; i++) {
            double factor = channelFactors[i % channelFactors.length];
            variances[i / channelFactors.length] += factor == 0 ? 0 : factor * factor / weights[i];
        }
        return variances;
    }

    /** The mass that each source's profile holds. */
    public double[] inProfiles(Factors factors) {
        return Products.multiply(Matrix.wrap(1, channelFactors.length, channelFactors), factors.profiles())
                .data();
    }

    /** By weighted nonnegative regression of the total mass on the contributions (Hopke et al. 1980), if there is one. */
    public double[] perUnit(Problem problem, Factors factors) {
        // EPA PMF reads the masses from the total's own row of the profiles, which is a robust regression.
        if (!regressed || problem.loss() == Loss.HUBER) {
            return inProfiles(factors);
        }
        double[] totals = totals(problem);
        double[] variances = variances(problem);
        Matrix weighted = factors.contributions().transpose();
        weighted.scaleColumns(Arrays.stream(variances).map(v -> 1 / v).toArray());
        Arrays.setAll(totals, sample -> Double.isNaN(totals[sample]) ? 0 : totals[sample]);
        double[] coefficients = new double[factors.rank()];
        new RowSolver(coefficients.length)
                .solveNonnegative(
                        Products.multiply(weighted, factors.contributions()).data(),
                        Products.multiply(weighted, Matrix.wrap(totals.length, 1, totals))
                                .data(),
                        coefficients);
        return coefficients;
    }

    /** The mass from each source in each sample. */
    public Matrix masses(Problem problem, Factors factors) {
        Matrix masses = factors.contributions().copy();
        masses.scaleColumns(perUnit(problem, factors));
        return masses;
    }

    /** Each source's percentage of the mass in these samples; 0 if there is none. */
    public static double[] shares(Matrix masses) {
        double total = Arrays.stream(masses.data()).sum();
        return IntStream.range(0, masses.columns())
                .mapToDouble(r ->
                        total == 0 ? 0 : 100 * Arrays.stream(masses.column(r)).sum() / total)
                .toArray();
    }
}
