package dev.polyad.parafac2.internal;

import dev.polyad.data.Findings;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** What keeps a model in canonical form from being interpreted. */
final class Flaws {
    /** With fewer samples, other components fit as well (ten Berge and Kiers 1996). */
    private static final int SAMPLES_FOR_UNIQUENESS = 4;

    private static final double CANCELLING_COSINE = -0.9;
    private static final double PROPORTIONAL_COSINE = 0.9999;

    /** A profile that leans this far to one side is a peak. */
    private static final double PEAK_ONE_SIDEDNESS = 0.8;

    private final Parafac2Model model;
    private final Terms terms;

    /** The first components, which have not vanished. */
    private final int used;

    Flaws(Parafac2Model model) {
        this.model = model;
        terms = Terms.of(model);
        double[] weights = model.weights();
        used = (int) Arrays.stream(weights)
                .filter(weight -> weight > ErrorLevels.NEGLIGIBLE * weights[0])
                .count();
    }

    /** In words that follow "its model is". */
    Optional<String> worst() {
        if (!cancelling().isEmpty()) {
            return Optional.of("diverging");
        }
        return used < model.rank() ? Optional.of("short of a component") : Optional.empty();
    }

    void report(Layout layout, Bounds bounds, Findings.Builder findings) {
        for (String pair : cancelling()) {
            findings.warn(
                    "Components " + pair
                            + " largely cancel each other, so neither should be interpreted; try another rank, or nonnegativity.");
        }
        if (used < model.rank()) {
            findings.warn("Only " + used + " of the " + model.rank() + " components contribute to the fit.");
        }
        warnOfAmbiguity(bounds, findings);
        warnOfSigns(layout, findings);
        String sparse = layout.named(k -> layout.fewestCells(k) < model.rank());
        if (!sparse.isEmpty()) {
            findings.warn("Some rows of " + sparse + " have fewer observed cells than the model has components, so the"
                    + " data do not determine the profiles there. Mask such rows wholly to leave them out.");
        }
        String lacking = layout.named(k -> IntStream.range(0, used).anyMatch(r -> isAbsent(k, r)));
        if (!lacking.isEmpty()) {
            findings.note("A component has a score of 0 in " + lacking + ", so its profile there is arbitrary.");
        }
    }

    private boolean isAbsent(int sample, int component) {
        return Math.abs(model.scores().get(sample, component)) <= ErrorLevels.NEGLIGIBLE;
    }

    private List<String> cancelling() {
        return pairs(terms.componentGram(), cosine -> cosine < CANCELLING_COSINE);
    }

    private void warnOfAmbiguity(Bounds bounds, Findings.Builder findings) {
        long samples = IntStream.range(0, model.scores().rows())
                .filter(k -> IntStream.range(0, used).anyMatch(r -> !isAbsent(k, r)))
                .count();
        if (used > 1 && samples < SAMPLES_FOR_UNIQUENESS) {
            findings.warn(
                    "The model " + (bounds.equals(Bounds.NONE) ? "is not" : "need not be") + " unique: PARAFAC2 needs "
                            + SAMPLES_FOR_UNIQUENESS + " samples to tell components apart, and the data have " + samples
                            + ". Other components may fit as well.");
            return;
        }
        // Proportional up to each sample's signs, as the cross products do not always tell those.
        Matrix amounts = Columns.mapped(model.scores(), Math::abs);
        for (String pair : pairs(Products.gram(amounts), cosine -> cosine > PROPORTIONAL_COSINE)) {
            findings.warn("Components " + pair + " have proportional scores, so mixtures of them fit as well."
                    + " Only samples that hold them in other ratios can tell them apart.");
        }
        for (String pair : pairs(Products.gram(model.loadings()), cosine -> Math.abs(cosine) > PROPORTIONAL_COSINE)) {
            findings.warn("Components " + pair
                    + " have the same loadings, so the data do not say how they share the profiles; try a lower rank.");
        }
    }

    /** Peaks that hardly overlap tie each other's signs so weakly that noise decides them. */
    private void warnOfSigns(Layout layout, Findings.Builder findings) {
        List<double[]> leanings = terms.profiles().stream().map(Signs::leanings).toList();
        for (int r = 0; r < used; r++) {
            int component = r;
            long peaks = leanings.stream()
                    .filter(own -> Math.abs(own[component]) > PEAK_ONE_SIDEDNESS)
                    .count();
            String turned = layout.named(k -> leanings.get(k)[component] < -PEAK_ONE_SIDEDNESS
                    && model.scores().get(k, component) < -ErrorLevels.NEGLIGIBLE);
            if (3 * peaks > 2L * leanings.size() && !turned.isEmpty()) {
                findings.warn("Component " + (r + 1) + " has a negative score and an upside-down profile in " + turned
                        + ". If amounts cannot be negative, make mode 0 nonnegative.");
            }
        }
    }

    /** Of the components in use, as in "1 and 2". */
    private List<String> pairs(Matrix cosines, DoublePredicate test) {
        List<String> pairs = new ArrayList<>();
        for (int r = 0; r < used; r++) {
            for (int s = 0; s < r; s++) {
                if (test.test(cosines.get(r, s))) {
                    pairs.add((s + 1) + " and " + (r + 1));
                }
            }
        }
        return pairs;
    }
}
