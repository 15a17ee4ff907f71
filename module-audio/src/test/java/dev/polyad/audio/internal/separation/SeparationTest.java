package dev.polyad.audio.internal.separation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.model.CpModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SeparationTest {
    @Property(tries = 40, seed = "1")
    void transformRoundTrips(
            @ForAll @IntRange(min = 1, max = 20_000) int length, @ForAll @IntRange(min = 4, max = 15) int exponent) {
        Sound sound = new Sound(8000, new Random(length).doubles(length, -1, 1).toArray());
        Sound back = Sound.silence(8000, 1, length);
        Stft stft = new Stft(1 << exponent);
        double[][] spectra = stft.spectra(1);
        for (int frame = 0; frame < stft.frames(length); frame++) {
            stft.forward(sound, frame, spectra);
            stft.addInverse(spectra, frame, back);
        }
        assertArrayEquals(sound.channel(0), back.channel(0), 1e-13);
    }

    @Test
    void transformIsTheWindowedFourierSumAndStartsNoThread() {
        double[] samples = new Random(1).doubles(40_000).toArray();
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Stft stft = new Stft(32_768);
        double[][] spectra = stft.spectra(1);
        stft.forward(new Sound(8000, samples), 3, spectra);
        assertTrue(before.containsAll(Thread.getAllStackTraces().keySet()));
        for (int bin : new int[] {0, 1, 777, 16_384}) {
            double real = 0;
            double imaginary = 0;
            for (int i = 0; i < 32_768; i++) {
                double windowed = samples[i] * Math.pow(Math.sin(Math.PI * i / 32_768), 2);
                real += windowed * Math.cos(Math.PI * i * bin / 16_384);
                imaginary -= windowed * Math.sin(Math.PI * i * bin / 16_384);
            }
            assertEquals(real, spectra[0][2 * bin], 1e-7);
            assertEquals(imaginary, spectra[0][2 * bin + 1], 1e-7);
        }
    }

    private static Position at(double... gains) {
        return new Position(Products.gram(Matrix.of(gains)), 1e-4);
    }

    @Property(tries = 50, seed = "2")
    void masksAddUpToTheCell(
            @ForAll @IntRange(min = 2, max = 5) int channels, @ForAll long seed, @ForAll boolean spatial) {
        Random random = new Random(seed);
        List<Position> positions = Stream.generate(
                        () -> at(random.doubles(channels, -1, 1).toArray()))
                .limit(3)
                .toList();
        double[][] cell = new double[channels][];
        Arrays.setAll(cell, c -> random.doubles(2, -1, 1).toArray());
        double[][][] stems = new double[3][channels][2];
        new Masks(positions, spatial).apply(cell, 0, new double[] {0, random.nextInt(2), 0}, stems);
        for (int i = 0; i < 2 * channels; i++) {
            int c = i / 2;
            assertEquals(cell[c][i % 2], stems[0][c][i % 2] + stems[1][c][i % 2] + stems[2][c][i % 2], 1e-9);
        }
    }

    @Test
    void spatialMasksUnmixTwoSourcesInOneCell() {
        double[][] cell = {{0.8 * 1 + 0.28 * 2, 0}, {0.6 * 1 + 0.96 * 2, 0}};
        double[][][] stems = new double[3][2][2];
        new Masks(List.of(at(0.8, 0.6), at(0.28, 0.96), at(1, 0)), true).apply(cell, 0, new double[] {1, 1, 0}, stems);
        assertEquals(0.8, stems[0][0][0], 0.01);
        assertEquals(1.92, stems[1][1][0], 0.01);
    }

    @Test
    void refitUndoesShrinkageAndKeepsZeros() {
        Matrix activations = Matrix.of(new double[] {1, 0}, new double[] {1, 2});
        Matrix gains = Matrix.of(new double[] {1, 1}, new double[] {2, 1});
        DenseTensor tensor = CpModel.of(Matrix.of(new double[] {3, 5}, new double[] {4, 1}), activations, gains)
                .reconstruct();
        CpModel shrunk = CpModel.of(Matrix.of(new double[] {2, 4}, new double[] {3, 0}), activations, gains);
        assertArrayEquals(
                new double[] {3, 5, 4.6, 0},
                Factoring.refittedOnSupport(tensor, shrunk).factor(0).data(),
                1e-12);
    }
}
