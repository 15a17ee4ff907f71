package dev.polyad.receptor.internal.uncertainty;

import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.fit.Problem;
import dev.polyad.receptor.internal.refit.Pulls;
import dev.polyad.receptor.internal.refit.Refit;
import dev.polyad.spi.FitContext;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds how far each species' amount in each source can move, with everything else refitted, before Q rises by set amounts (Paatero et al.
 * 2014). An amount is the species' mean concentration from the source.
 */
final class Displacement {
    /** The model is refitted to this share of the first rise. */
    private static final double TOLERANCE = 1e-4;

    private static final double LARGEST_DROP_OF_Q = 0.01;

    private final Refit base;
    private final double[] means;
    private final int sizes;
    private final int[] species;
    private final double[] levels;

    /**
     * One direction of one amount.
     *
     * @param ends at each level, in the units of the model's profiles; NaN where one was not found
     * @param swapped at each level, the sources that had changed places by then
     * @param drop the most that Q fell below the model's
     */
    record Excursion(double[] ends, List<int[]> swapped, double drop) {}

    Displacement(Problem problem, Pulls pulls, Factors model, int[] species, double[] levels, FitContext context) {
        base = Refit.settled(problem, pulls, model, TOLERANCE * levels[0], context::cancelled)
                .refreshed();
        means = model.meanContributions();
        sizes = problem.sizes();
        this.species = species;
        this.levels = levels;
    }

    /** There is a lower and then an upper excursion for each source within each species. */
    int excursions() {
        return 2 * species.length * means.length;
    }

    Excursion excursion(int number) {
        int source = number / 2 % means.length;
        int first = species[number / 2 / means.length] * sizes;
        int direction = number % 2 == 0 ? -1 : 1;
        Matrix coefficients = Matrix.zeros(base.factors().profiles().rows(), means.length);
        IntStream.range(first, first + sizes).forEach(channel -> coefficients.set(channel, source, direction));
        Refit refit = base.branch();
        double[] ends = new double[levels.length];
        List<int[]> swapped = new ArrayList<>();
        for (int level = 0; level < levels.length; level++) {
            boolean atZero = level > 0 && direction < 0 && ends[level - 1] == 0;
            ends[level] = means[source] <= 0
                    ? Double.NaN
                    : atZero ? 0 : Math.abs(refit.push(coefficients, base.cost(), levels[level])) / means[source];
            swapped.add(base.factors().swappedIn(refit.factors()));
        }
        return new Excursion(ends, swapped, base.cost() - refit.lowest());
    }

    /** Whether a fall in Q shows that the model was not the best. */
    boolean isLarge(double drop) {
        return drop > LARGEST_DROP_OF_Q * base.cost() && drop > levels[0];
    }

    /** The lower (0) or upper (1) ends at one level, as species × source. */
    Matrix ends(List<Excursion> excursions, int side, int level) {
        Matrix ends = Matrix.zeros(species.length, means.length);
        Arrays.setAll(ends.data(), i -> excursions.get(2 * i + side).ends[level]);
        return ends;
    }
}
