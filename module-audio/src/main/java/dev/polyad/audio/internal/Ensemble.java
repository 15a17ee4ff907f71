package dev.polyad.audio.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.tensor.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Synthetic instruments that play at once in one key and overlapping registers, so that their partials collide. */
final class Ensemble {
    private static final int[] MAJOR_SCALE = {0, 2, 4, 5, 7, 9, 11};
    private static final double WIDEST_PAN = 0.9;
    private static final double PEAK = 0.8;
    private static final double RELEASE_SECONDS = 0.04;
    private static final int PARTIALS = 16;

    /**
     * @param evenLevel the level of the even partials against the odd ones
     * @param stretch how far the partials lie above the harmonic series
     * @param decay the first partial's rate of decay, per second
     * @param vibrato its depth, as a share of the frequency
     * @param breath the level of the noise in the tone
     */
    private record Timbre(
            String name,
            double evenLevel,
            double stretch,
            double attack,
            double decay,
            double vibrato,
            double breath) {}

    private static final List<Timbre> TIMBRES = List.of(
            new Timbre("clarinet", 0.1, 0, 0.04, 0.1, 0, 0.01),
            new Timbre("piano", 1, 4e-4, 0.004, 2, 0, 0),
            new Timbre("steel drum", 1.3, 6e-3, 0.008, 4, 0, 0.005),
            new Timbre("violin", 1, 0, 0.07, 0, 0.006, 0.01),
            new Timbre("flute", 0.5, 0, 0.05, 0.2, 0.003, 0.04),
            new Timbre("guitar", 0.8, 5e-5, 0.003, 3, 0, 0));

    final List<Sound> stems = new ArrayList<>();
    final List<String> names = new ArrayList<>();
    final double[] pans;
    final Sound mixture;

    /** Neighbours stand at least {@code spacing} apart, on the scale from −1 to 1. */
    Ensemble(int sources, double seconds, int rate, double spacing, long seed) {
        double slack = 2 * WIDEST_PAN - spacing * (sources - 1);
        if (slack < 0) {
            throw new InvalidInputException(
                    sources + " sources cannot stand " + spacing + " apart between pans of ±0.9");
        }
        // Random's sequence is the same on every Java version.
        Random random = new Random(new SplittableRandom(seed).split().nextLong());
        int length = (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(seconds * rate)));
        Memory.require(2L * (sources + 1) * length, "a mixture of " + seconds + " s with its stems");
        double[] offsets = random.doubles(sources).sorted().toArray();
        pans = IntStream.range(0, sources)
                .mapToDouble(i -> -WIDEST_PAN + slack * offsets[i] + spacing * i)
                .toArray();
        List<Timbre> timbres = new ArrayList<>(TIMBRES);
        Collections.shuffle(timbres, random);
        int key = 48 + random.nextInt(12);
        double beat = 0.2 + 0.15 * random.nextDouble();
        mixture = Sound.silence(rate, 2, length);
        for (int source = 0; source < sources; source++) {
            Timbre timbre = timbres.get(source % timbres.size());
            Sound stem = Sound.silence(rate, 2, length);
            play(stem, timbre, key, beat, random);
            double level = Math.pow(10, (6 * random.nextDouble() - 3) / 20) / Math.sqrt(stem.energy() + 1e-30);
            double angle = (pans[source] + 1) * Math.PI / 4;
            for (int i = 0; i < length; i++) {
                stem.channel(1)[i] = stem.channel(0)[i] * level * Math.sin(angle);
                stem.channel(0)[i] *= level * Math.cos(angle);
                mixture.channel(0)[i] += stem.channel(0)[i];
                mixture.channel(1)[i] += stem.channel(1)[i];
            }
            stems.add(stem);
            names.add(timbre.name);
        }
        List<Sound> all = Stream.concat(stems.stream(), Stream.of(mixture)).toList();
        double scale = PEAK / all.stream().mapToDouble(Sound::peak).reduce(1e-30, Math::max);
        for (Sound sound : all) {
            for (double[] channel : List.of(sound.channel(0), sound.channel(1))) {
                Arrays.setAll(channel, i -> channel[i] * scale);
            }
        }
    }

    /** Writes a melody of notes one to three beats long, with a few rests, into the first channel. */
    private static void play(Sound stem, Timbre timbre, int key, double beat, Random random) {
        int lowestDegree = random.nextInt(10);
        double rolloff = 0.8 + random.nextDouble();
        double[] levels = IntStream.rangeClosed(1, PARTIALS)
                .mapToDouble(k ->
                        Math.pow(k, -rolloff) * (k % 2 == 0 ? timbre.evenLevel : 1) * (0.6 + 0.8 * random.nextDouble()))
                .toArray();
        int beatSamples = (int) (beat * stem.rate());
        for (long start = 0; start < stem.length(); ) {
            int samples = beatSamples * (1 + random.nextInt(3));
            int degree = lowestDegree + random.nextInt(10);
            double pitch = key + 12 * Math.floorDiv(degree, 7) + MAJOR_SCALE[degree % 7] + 0.03 * random.nextGaussian();
            if (start == 0 || random.nextInt(8) > 0) {
                double hertz = 440 * Math.pow(2, (pitch - 69) / 12);
                note(stem, (int) start, samples, hertz, timbre, levels, random);
            }
            start += samples;
        }
    }

    private static void note(
            Sound stem, int start, int samples, double hertz, Timbre timbre, double[] levels, Random random) {
        double rate = stem.rate();
        double[] tone = new double[Math.min(samples, stem.length() - start)];
        double[] time = new double[tone.length];
        double wobble = 2 * Math.PI * (5 + random.nextDouble());
        Arrays.setAll(time, i -> i / rate + timbre.vibrato * Math.sin(wobble * i / rate) / wobble);
        Arrays.setAll(tone, i -> timbre.breath * (2 * random.nextDouble() - 1));
        for (int k = 1; k <= PARTIALS; k++) {
            double frequency = k * hertz * Math.sqrt(1 + timbre.stretch * (k * k - 1));
            double phase = 2 * Math.PI * random.nextDouble();
            double level = levels[k - 1];
            double fade = Math.exp(-timbre.decay * 0.3 * (k - 1) / rate);
            for (int i = 0; i < tone.length && frequency < 0.48 * rate; i++, level *= fade) {
                tone[i] += level * Math.sin(2 * Math.PI * frequency * time[i] + phase);
            }
        }
        double loudness = 0.6 + 0.4 * random.nextDouble();
        for (int i = 0; i < tone.length; i++) {
            double ramp = Math.min(1, Math.min(i / rate / timbre.attack, (tone.length - i) / rate / RELEASE_SECONDS));
            stem.channel(0)[start + i] = loudness * ramp * Math.exp(-timbre.decay * i / rate) * tone[i];
        }
    }
}
