package dev.polyad.audio.internal.location;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.audio.internal.spectrum.Directions;
import dev.polyad.audio.internal.wav.Sound;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Planted scenes of sources that are bursts of noise. */
class LocatorTest {
    private static final int RATE = 8000;
    private static final int LENGTH = 8 * RATE;
    private static final int BURST = 2500;

    /** Mixes sources that each have a filter for each channel. They begin with one burst each, alone. */
    private static Sound mix(long seed, double[][]... filters) {
        Random random = new Random(seed);
        Sound mixture = Sound.silence(RATE, filters[0].length, LENGTH);
        for (int source = 0; source < filters.length; source++) {
            double[][] own = filters[source];
            double level = 0;
            for (int i = 0, offset = random.nextInt(BURST); i < LENGTH; i++) {
                if (i == 0 || i % BURST == offset) {
                    level = random.nextInt(5) < 2 ? 1 : 1e-3;
                }
                double sample =
                        (i / BURST >= filters.length ? level : i / BURST == source ? 1 : 1e-3) * random.nextGaussian();
                for (int c = 0; c < own.length; c++) {
                    for (int tap = 0; tap < Math.min(own[c].length, LENGTH - i); tap++) {
                        mixture.channel(c)[i + tap] += sample * own[c][tap];
                    }
                }
            }
        }
        return mixture;
    }

    private static double[][] panned(double pan, double level) {
        double angle = (pan + 1) * Math.PI / 4;
        return new double[][] {{level * Math.cos(angle)}, {level * Math.sin(angle)}};
    }

    private static double[][] delayed(int... delays) {
        return Arrays.stream(delays)
                .mapToObj(delay -> IntStream.rangeClosed(0, delay)
                        .mapToDouble(tap -> tap == delay ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[][] echoing(Random random, int... delays) {
        return Arrays.stream(delayed(delays))
                .map(direct -> IntStream.range(0, 120)
                        .mapToDouble(tap ->
                                tap < direct.length ? direct[tap] : 0.1 * Math.exp(-tap / 40.0) * random.nextGaussian())
                        .toArray())
                .toArray(double[][]::new);
    }

    private static Scene locate(Sound sound, int sources) {
        return new Locator(sound, Channels.independent(sound), sources, OptionalDouble.empty(), 0, share -> {})
                .locate(Optional.empty());
    }

    private static void assertDoubts(String expected, Scene scene) {
        assertTrue(scene.doubts().toString().contains(expected), scene.doubts().toString());
    }

    @Property(tries = 4, seed = "1")
    void findsAQuietSourceBetweenLoudOnes(@ForAll long seed) {
        Scene scene = locate(mix(seed, panned(-0.5, 1), panned(0.1, 0.1), panned(0.35, 1)), 3);
        assertEquals(Mixing.PANNED, scene.mixing());
        assertArrayEquals(
                new double[] {-0.5, 0.1, 0.35},
                scene.positions().stream().mapToDouble(Position::pan).toArray(),
                0.002);
        assertEquals(List.of(), scene.doubts());
    }

    @Property(tries = 4, seed = "2")
    void findsDelaysOfManyPeriods(@ForAll long seed) {
        Scene scene = locate(mix(seed, delayed(0, 3, 20), delayed(1, 0, 0), delayed(9, 12, 0), delayed(2, 1, 0)), 4);

        assertEquals(Mixing.SPACED, scene.mixing());
        assertArrayEquals(
                new double[] {-20, 1, 2, 9},
                scene.positions().stream().mapToDouble(Position::lag).toArray(),
                0.02);
        assertEquals(List.of(), scene.doubts());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void findsEachFrequencysDirectionsInARoom(int sources) {
        Random random = new Random(sources);
        double[][][] filters = IntStream.range(0, sources)
                .mapToObj(source -> echoing(
                        random,
                        IntStream.range(0, sources)
                                .map(c -> 8 + c * (3 - 3 * source))
                                .toArray()))
                .toArray(double[][][]::new);
        Scene scene = locate(mix(3, filters), sources);
        assertEquals(Mixing.ROOM, scene.mixing());
        long right = IntStream.range(0, scene.stft().bins())
                .filter(bin -> IntStream.range(0, sources)
                        .allMatch(source -> Directions.distance(
                                        scene.directions().get(bin)[source],
                                        response(filters[source], scene.stft().frequency(bin)))
                                < 0.05))
                .count();
        assertTrue(
                right > 0.9 * scene.stft().bins(),
                right + " bins of " + scene.stft().bins());
    }

    private static double[] response(double[][] filters, double frequency) {
        double[] direction = new double[2 * filters.length];
        for (int c = 0; c < filters.length; c++) {
            for (int tap = 0; tap < filters[c].length; tap++) {
                direction[2 * c] += filters[c][tap] * Math.cos(frequency * tap);
                direction[2 * c + 1] -= filters[c][tap] * Math.sin(frequency * tap);
            }
        }
        Directions.normalize(direction);
        return direction;
    }

    @Test
    void aSilentChannelDoesNotCount() {
        Sound stereo = mix(7, panned(-0.5, 1), panned(0, 1), panned(0.5, 1));
        assertTrue(locate(stereo, 2).determined());
        assertFalse(locate(new Sound(RATE, stereo.channel(0), new double[LENGTH], stereo.channel(1)), 3)
                .determined());
    }

    @Test
    void eachFailureIsGivenItsOwnCause() {
        Sound three = mix(4, panned(-0.5, 1), panned(0, 1), panned(0.5, 1));
        assertDoubts("try --sources 3", locate(three, 2));
        assertDoubts("no clear position", locate(three, 4));
        Sound spaced = mix(5, delayed(0, 2), delayed(2, 0));
        assertDoubts(
                "differ in phase",
                new Locator(spaced, 2, 2, OptionalDouble.empty(), 0, share -> {}).locate(Optional.of(Mixing.PANNED)));
        Random random = new Random(6);
        assertDoubts(
                "as many channels as sources",
                locate(mix(6, echoing(random, 0, 4), echoing(random, 2, 2), echoing(random, 4, 0)), 3));
        Sound noise = new Sound(
                RATE,
                Stream.generate(() -> random.doubles(RATE, -1, 1).toArray())
                        .limit(4)
                        .toArray(double[][]::new));
        assertDoubts("the stems mean nothing", locate(noise, 2));
    }
}
