package dev.polyad.receptor.internal;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.fit.Factors;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A synthetic size-resolved campaign of the shape of Li's (2013): 24 species × 8 sizes × 357 samples in three seasons,
 * with five sources. Nothing in it was measured.
 */
final class Campaign {
    private static final List<String> SPECIES =
            List.of("Na Mg Al Si S Cl K Ca Ti V Cr Mn Fe Co Ni Cu Zn As Se Br Rb Sr Mo Pb".split(" ", -1));
    private static final List<String> SIZES =
            List.of("0.1-0.26", "0.26-0.34", "0.34-0.56", "0.56-0.75", "0.75-1.15", "1.15-2.5", "2.5-5", "5-10");
    private static final List<LocalDate> SEASONS =
            List.of(LocalDate.of(2021, 4, 6), LocalDate.of(2021, 7, 10), LocalDate.of(2022, 1, 12));
    private static final int SAMPLES_PER_SEASON = 119;
    private static final int HOURS_PER_SAMPLE = 3;

    /** The part of a reading's uncertainty that remains at zero, as a share of its species' mean. */
    private static final double UNCERTAINTY_FLOOR = 0.2;

    /** The size at which a source peaks, and its species' mean concentrations in ng/m³. */
    private record Source(double peak, String amounts) {}

    /** Road salt, soil, tyre and brake wear, regional sulfate, and oil combustion. */
    private static final List<Source> SOURCES = List.of(
            new Source(6.2, "Na 130 Cl 200 Mg 25 Ca 40 K 6 Br 2 Sr 1"),
            new Source(6.6, "Si 300 Al 120 Fe 90 Ca 80 Mg 30 K 30 Ti 12 Mn 2 Rb 0.6 Sr 0.8 Na 10"),
            new Source(4.2, "Fe 110 Zn 60 Cu 35 S 25 Mo 10 Cr 4 Mn 3 Pb 4 Ti 2 Br 1"),
            new Source(2.4, "S 380 K 20 Se 3 As 1.5 Pb 3 Br 4 Zn 6"),
            new Source(0.4, "S 110 V 25 Ni 20 Co 1.5 Ca 12 Fe 10 Zn 5 Si 15"));

    final ReceptorModel truth;
    final Dataset concentrations;
    final Dataset uncertainties;

    /** The noise is normal, and its standard deviation is this share of each true value plus a floor. */
    Campaign(long seed, double noise) {
        // Random's sequence is the same on every Java version.
        Random random = new Random(new SplittableRandom(seed).split().nextLong());
        Matrix contributions = Matrix.zeros(SEASONS.size() * SAMPLES_PER_SEASON, SOURCES.size());
        DenseTensor profiles = DenseTensor.zeros(Shape.of(SPECIES.size(), SIZES.size(), SOURCES.size()));
        for (int r = 0; r < SOURCES.size(); r++) {
            contributions.setColumn(r, series(r == 0 ? 2 * SAMPLES_PER_SEASON : 0, random));
            fillProfile(profiles, r, random);
        }
        truth = ReceptorModel.of(profiles, contributions);
        DenseTensor values = truth.reconstruct();
        DenseTensor deviations = DenseTensor.zeros(values.shape());
        int perSpecies = SIZES.size() * contributions.rows();
        for (int species = 0; species < SPECIES.size(); species++) {
            double floor = UNCERTAINTY_FLOOR
                    * Statistics.mean(Tensors.slice(values, 0, species).toArray());
            for (int cell = species * perSpecies; cell < (species + 1) * perSpecies; cell++) {
                deviations.setFlat(cell, noise * Math.hypot(values.getFlat(cell), floor));
                values.setFlat(cell, values.getFlat(cell) + deviations.getFlat(cell) * random.nextGaussian());
            }
        }
        List<String> dates = IntStream.range(0, contributions.rows())
                .mapToObj(k -> SEASONS.get(k / SAMPLES_PER_SEASON)
                        .atStartOfDay()
                        .plusHours((long) HOURS_PER_SAMPLE * (k % SAMPLES_PER_SEASON))
                        .toString())
                .toList();
        List<Axis> axes = List.of(Axis.of("species", SPECIES), Axis.of("size", SIZES), Axis.of("date", dates));
        concentrations = Dataset.of(values).withAxes(axes);
        uncertainties = Dataset.of(deviations).withAxes(axes);
    }

    private Campaign(ReceptorModel truth, Dataset concentrations, Dataset uncertainties) {
        this.truth = truth;
        this.concentrations = concentrations;
        this.uncertainties = uncertainties;
    }

    /** With the sizes added up, as sample × species tables. */
    Campaign bulk() {
        List<Axis> axes =
                List.of(concentrations.axes().get(2), concentrations.axes().get(0));
        return new Campaign(
                ReceptorModel.of(Factors.of(truth).speciesTotals(SIZES.size()).asTensor(), truth.contributions()),
                Dataset.of(overSizes(concentrations.tensor().toDense())).withAxes(axes),
                Dataset.of(overSizes(uncertainties.tensor().toDense().map(u -> u * u))
                                .map(Math::sqrt))
                        .withAxes(axes));
    }

    private static DenseTensor overSizes(DenseTensor values) {
        Matrix sum = Matrix.zeros(SPECIES.size(), SEASONS.size() * SAMPLES_PER_SEASON);
        IntStream.range(0, SIZES.size()).forEach(size -> sum.add(1, Matrix.of(Tensors.slice(values, 1, size))));
        return sum.transpose().asTensor();
    }

    /** Episodes that last about half a day, with lulls in which the wind brings nothing. The mean is 1. */
    private static double[] series(int first, Random random) {
        double[] series = new double[SEASONS.size() * SAMPLES_PER_SEASON];
        double state = random.nextGaussian();
        for (int k = first; k < series.length; k++) {
            state = 0.8 * state + 0.6 * random.nextGaussian();
            series[k] = Math.max(0, Math.exp(0.7 * state) - 0.45);
        }
        double mean = Statistics.mean(series);
        return Arrays.stream(series).map(value -> value / mean).toArray();
    }

    private static void fillProfile(DenseTensor profiles, int r, Random random) {
        String[] words = SOURCES.get(r).amounts.split(" ", -1);
        for (int i = 0; i < words.length; i += 2) {
            double peak = SOURCES.get(r).peak + 0.4 * random.nextGaussian();
            double width = 0.9 + 0.6 * random.nextDouble();
            double[] shape = IntStream.range(0, SIZES.size())
                    .mapToDouble(size -> Math.exp(-0.5 * Math.pow((size - peak) / width, 2)))
                    .toArray();
            double scale =
                    Double.parseDouble(words[i + 1]) / Arrays.stream(shape).sum();
            for (int size = 0; size < shape.length; size++) {
                profiles.set(new int[] {SPECIES.indexOf(words[i]), size, r}, scale * shape[size]);
            }
        }
    }
}
