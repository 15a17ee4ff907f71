package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Directions;
import java.util.List;

/** Finds a source's delays. A sighting's phase fixes a delay only up to whole periods, so it votes for each of those. */
final class DelayVotes {
    /** Places on either side of no delay. */
    private static final int DELAYS_EACH_SIDE = 2048;

    /** Of two delays that a narrow band supports alike, the shorter wins by up to this share. */
    private static final double SHORT_DELAY_BONUS = 0.1;

    private DelayVotes() {}

    /**
     * The position with given levels whose delays have the most votes, found one channel after another.
     *
     * @param weights one for each sighting
     * @param longest the longest delay in samples
     */
    static Position withLevels(double[] levels, List<Sighting> sightings, double[] weights, double longest) {
        double[] delays = new double[levels.length];
        int reference = new Position(levels, delays).loudestChannel();
        double[] slack = new double[weights.length];
        for (int i = 0; i < slack.length; i++) {
            double cosine = 0;
            for (int c = 0; c < levels.length; c++) {
                cosine += levels[c] * Directions.level(sightings.get(i).direction(), c);
            }
            slack[i] = Survey.SUPPORT_RADIUS * sightings.get(i).uncertainty() - (1 - cosine * cosine);
        }
        double step = longest / DELAYS_EACH_SIDE;
        for (int c = 0; c < levels.length; c++) {
            double product = levels[c] * levels[reference];
            if (c == reference || product == 0) {
                continue;
            }
            double[] slopes = new double[2 * DELAYS_EACH_SIDE + 1];
            for (int i = 0; i < slack.length; i++) {
                if (slack[i] > 0 && weights[i] > 0) {
                    vote(slopes, sightings.get(i), c, reference, Math.sqrt(slack[i]) / product, weights[i], step);
                }
            }
            delays[c] = step * winner(slopes);
            // Only the sightings that agree so far go on voting, so that all the delays are those of one source.
            for (int i = 0; i < slack.length; i++) {
                if (slack[i] > 0) {
                    slack[i] -= 2 * product * (product - sightings.get(i).against(c, reference, delays[c])[0]);
                }
            }
        }
        return new Position(levels, delays);
    }

    /** Adds a box round each delay that fits, and one a third as wide, to the differences of the tally. */
    private static void vote(
            double[] slopes,
            Sighting sighting,
            int channel,
            int reference,
            double radians,
            double weight,
            double step) {
        double[] relative = sighting.against(channel, reference, 0);
        double placesPerRadian = 1 / (sighting.frequency() * step);
        double period = 2 * Math.PI * placesPerRadian;
        double nearest = DELAYS_EACH_SIDE - Math.atan2(relative[1], relative[0]) * placesPerRadian;
        for (double share : new double[] {1, 1.0 / 3}) {
            double width = Math.min(Math.PI, share * radians) * placesPerRadian;
            for (double centre = nearest - period * Math.floor((nearest + width) / period);
                    centre - width < slopes.length;
                    centre += period) {
                slopes[(int) Math.max(0, Math.min(2 * DELAYS_EACH_SIDE, centre - width + 0.5))] += weight;
                slopes[(int) Math.max(0, Math.min(2 * DELAYS_EACH_SIDE, centre + width + 1.5))] -= weight;
            }
        }
    }

    private static int winner(double[] slopes) {
        int best = 0;
        double most = 0;
        double tally = 0;
        for (int place = -DELAYS_EACH_SIDE; place < DELAYS_EACH_SIDE; place++) {
            tally += slopes[place + DELAYS_EACH_SIDE];
            double score = tally * (1 - SHORT_DELAY_BONUS * Math.abs(place) / DELAYS_EACH_SIDE);
            if (score > most) {
                most = score;
                best = place;
            }
        }
        return best;
    }
}
