package dev.polyad.receptor.internal;

import static dev.polyad.receptor.internal.Cases.POLYAD;
import static dev.polyad.receptor.internal.Cases.column;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Receptor;
import dev.polyad.model.ReceptorModel;
import dev.polyad.receptor.internal.input.Statistics;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntervalsTest {
    private static final String DISPLACED = "Displacement intervals of the profiles";
    private static final String RESAMPLED = "Bootstrap intervals of the profiles";

    /** Rank one with equal uncertainties u: the amount is the species' mean, of variance u²/n, if b is flat. */
    @Test
    void displacementOfAMeanIsTwoStandardErrors() {
        DenseTensor values = DenseTensor.zeros(Shape.of(25, 6)).map(zero -> 10);
        Dataset data = Dataset.of(values).withUncertainty(Dataset.of(values.map(x -> 0.5)));
        Findings found = POLYAD.fit(data, Receptor.rank(1).set("displace", true).set("displace-species", "1;4"))
                .findings();
        assertArrayEquals(new double[] {9.8, 9.8}, column(found, DISPLACED, "low"), 0.006);
        assertArrayEquals(new double[] {10.2, 10.2}, column(found, DISPLACED, "high"), 0.006);
        assertEquals(0, found.metric("displacementSwaps"));
        assertArrayEquals(new double[] {98, 98}, column(found, "Displacement intervals of source 1", "low (%)"), 0.06);
    }

    /** With no zeros anywhere the sources can rotate at no cost, which the bootstrap alone would miss. */
    @Test
    void displacementRevealsRotation() {
        Random random = new Random(1);
        Matrix contributions = Matrix.zeros(40, 2);
        Arrays.setAll(contributions.data(), i -> 1 + random.nextDouble());
        Matrix profiles = Matrix.of(new double[] {3, 1}, new double[] {1, 3}, new double[] {2, 2});
        DenseTensor values =
                ReceptorModel.of(profiles.asTensor(), contributions).reconstruct();
        Dataset data = Dataset.of(values).withUncertainty(Dataset.of(values.map(x -> 0.1)));
        Findings found =
                POLYAD.fit(data, Receptor.rank(2).set("displace", true)).findings();
        double[] low = column(found, DISPLACED, "low");
        double[] high = column(found, DISPLACED, "high");
        assertTrue(
                IntStream.range(0, 6).allMatch(i -> high[i] - low[i] > 1),
                Arrays.toString(low) + Arrays.toString(high));
    }

    @Test
    void bootstrapWidthMatchesTheScatterOfRepeatedCampaigns() {
        Findings found = POLYAD.fit(
                        Cases.table(200, 8, 1, 1, 1), Receptor.rank(1).set("bootstrap", 200))
                .findings();
        double[] estimates = column(found, RESAMPLED, "estimate");
        double[] low = column(found, RESAMPLED, "low");
        double[] high = column(found, RESAMPLED, "high");
        Dataset exact = Cases.table(200, 8, 1, 0, 1);
        Random random = new Random(2);
        double[] repeats = new double[60];
        for (int run = 0; run < repeats.length; run++) {
            DenseTensor noisy = Tensors.hadamard(
                    Cases.uncertainties(exact), Cases.values(exact).map(x -> random.nextGaussian()));
            for (int cell = 0; cell < 1600; cell++) {
                noisy.setFlat(cell, noisy.getFlat(cell) + Cases.values(exact).getFlat(cell));
            }
            repeats[run] = POLYAD.fit(exact.withTensor(noisy), Receptor.rank(1).starts(1))
                    .model()
                    .profiles()
                    .get(0, 0);
        }
        assertEquals(1, (high[0] - low[0]) / (2 * 1.645 * Statistics.deviation(repeats)), 0.35);
        assertTrue(IntStream.range(0, 8).allMatch(i -> low[i] < estimates[i] && estimates[i] < high[i]));
        assertEquals(1, found.metric("bootstrapLowestMapping"));
        assertEquals(100, column(found, "Bootstrap intervals of source 1", "estimate (%)")[0], 1e-9);
        assertEquals(100, column(found, "Bootstrap intervals of the mass shares", "high (%)")[0], 1e-9);
    }

    @Test
    void bootstrapReportsProgressAndStopsWhenCancelled() {
        Dataset data = Cases.table(50, 9, 3, 1, 2);
        AtomicInteger runs = new AtomicInteger();
        Findings found = POLYAD.fit(
                        data,
                        Receptor.rank(3)
                                .set("bootstrap", 500)
                                .threads(1)
                                .onProgress(step -> runs.addAndGet(step.stage().equals("bootstrap") ? 1 : 0))
                                .cancelWhen(() -> runs.get() == 10))
                .findings();
        assertEquals(10, found.metric("bootstrapRuns"));
        assertTrue(found.warnings().contains("The bootstrap was cancelled after 10 of 500 runs."));
        Cases.assertRefused(data, Receptor.rank(3).set("block", 3), "no effect without 'bootstrap'");
        Cases.assertRefused(data, Receptor.rank(3).set("displace", true).set("displace-species", "Fe"), "'Fe'");
    }
}
