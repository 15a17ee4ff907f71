package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Directions;

/**
 * A direction from which sound came at one frequency.
 *
 * @param frequency in radians per sample
 * @param uncertainty the {@linkplain Directions#distance distance} by which it may well miss its source
 */
record Sighting(double frequency, double[] direction, double uncertainty) {
    /** Above this frequency a bin's weight falls, so that the few bins of a bass count as much as the many of a high source. */
    private static final double BASS_HERTZ = 200;

    /** How much a sighting counts. Its power matters little, so that a quiet source is seen as well as a loud one. */
    static double weight(double hertz, double power) {
        return Math.sqrt(Math.sqrt(Math.sqrt(power)) / (BASS_HERTZ + hertz));
    }

    /** The distance from a position. */
    double distance(Position position) {
        return Directions.distance(direction, position.direction(frequency));
    }

    /** The same sighting, of a source that is itself spread by some distance. */
    Sighting blurred(double blur) {
        return new Sighting(frequency, direction, uncertainty + blur);
    }

    /** This channel's value times the conjugate of a reference channel's, with a delay between them undone: the real and the imaginary part. */
    double[] against(int channel, int reference, double delay) {
        double re = direction[2 * channel] * direction[2 * reference]
                + direction[2 * channel + 1] * direction[2 * reference + 1];
        double im = direction[2 * channel + 1] * direction[2 * reference]
                - direction[2 * channel] * direction[2 * reference + 1];
        if (delay == 0) {
            return new double[] {re, im};
        }
        double cos = Math.cos(frequency * delay);
        double sin = Math.sin(frequency * delay);
        return new double[] {re * cos - im * sin, re * sin + im * cos};
    }
}
