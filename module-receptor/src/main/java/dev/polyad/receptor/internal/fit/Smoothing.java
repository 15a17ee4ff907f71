package dev.polyad.receptor.internal.fit;

import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The penalty Σ c·‖b‖²·(step between neighbouring sizes)² over sources and species. With the contributions b in it, a
 * profile cannot escape by shrinking; with c the strength over the species' mean u², it has the units of Q.
 */
public final class Smoothing {
    private final int sizes;
    private final double[] stiffness;

    /** For a problem's own strength. */
    public Smoothing(Problem problem) {
        sizes = problem.sizes();
        int channels = problem.weights().columns();
        double[] variances = new double[channels / sizes];
        stiffness = new double[variances.length];
        double[] weights = problem.weights().data();
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0) {
                variances[i % channels / sizes] += 1 / weights[i];
                stiffness[i % channels / sizes] += problem.controls().smoothness();
            }
        }
        Arrays.setAll(stiffness, species -> variances[species] > 0 ? stiffness[species] / variances[species] : 0);
    }

    /** Each source's penalty per unit of ‖b‖². */
    public double[] roughness(Matrix profiles) {
        double[] roughness = new double[profiles.columns()];
        for (int channel = 0; channel < profiles.rows(); channel++) {
            for (int r = 0; r < roughness.length && channel % sizes > 0; r++) {
                double step = profiles.get(channel, r) - profiles.get(channel - 1, r);
                roughness[r] += stiffness[channel / sizes] * step * step;
            }
        }
        return roughness;
    }

    /** The penalty of a model. */
    public double penalty(Factors factors) {
        double[] lengths = factors.contributions().columnNorms();
        double[] roughness = roughness(factors.profiles());
        return IntStream.range(0, lengths.length)
                .mapToDouble(r -> roughness[r] * lengths[r] * lengths[r])
                .sum();
    }

    /** Adds the penalty to the Gram matrix of one species' entries, size by size and within that source by source. */
    public void addTo(double[] gram, int species, double[] contributionLengths) {
        int rank = contributionLengths.length;
        int n = sizes * rank;
        for (int i = rank; i < n; i++) {
            double spring = stiffness[species] * contributionLengths[i % rank] * contributionLengths[i % rank];
            int j = i - rank;
            gram[i * n + i] += spring;
            gram[j * n + j] += spring;
            gram[i * n + j] -= spring;
            gram[j * n + i] -= spring;
        }
    }

    /** Adds the penalty's gradient in the profiles. */
    public void addGradient(Factors factors, Matrix gradient) {
        double[] lengths = factors.contributions().columnNorms();
        double[] profiles = factors.profiles().data();
        int rank = lengths.length;
        for (int i = rank; i < profiles.length; i++) {
            if (i / rank % sizes > 0) {
                double force = 2
                        * stiffness[i / rank / sizes]
                        * lengths[i % rank]
                        * lengths[i % rank]
                        * (profiles[i] - profiles[i - rank]);
                gradient.data()[i] += force;
                gradient.data()[i - rank] -= force;
            }
        }
    }
}
