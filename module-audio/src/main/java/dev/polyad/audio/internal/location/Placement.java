package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Stft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The positions that a survey found, and how well they explain its sightings. */
final class Placement {
    /** Keeps the purest sightings from asking for a more exact position than rounding allows. */
    private static final double LEAST_UNCERTAINTY = 1e-7;

    /** Rounding and dither turn a direction by up to this distance, which is no echo. */
    private static final double ROUNDING_DISTANCE = 1e-6;

    /** Sightings farther from every position than this many times their uncertainty belong to some other source. */
    private static final double LARGEST_OWN_MISS = 16;

    /** Without echoes, the median sighting misses its position by about a third of its uncertainty. */
    private static final double LARGEST_MISS_WITHOUT_ECHOES = 0.5;

    /** A position is clear with this share of the sightings to itself, and with some times as many as the next best place has. */
    private static final double LEAST_SUPPORT = 0.002;

    private static final double LEAST_SUPPORT_RATIO = 2;

    /** Chance gives the next best place less than this share of the sightings. */
    private static final double FURTHER_SOURCE_SHARE = 0.03;

    private final List<Sighting> sightings;
    private final Survey survey;
    private final List<Position> positions;
    private final Stft stft;

    private Placement(List<Sighting> sightings, Survey survey, List<Position> positions, Stft stft) {
        this.sightings = sightings;
        this.survey = survey;
        this.positions = positions;
        this.stft = stft;
    }

    /** Surveys sightings made with some transform. With no delay, the sources are panned. */
    static Placement found(
            List<Sighting> sightings, int sources, double longestDelay, Stft stft, SplittableRandom random) {
        double[] weights = new double[sightings.size()];
        Arrays.fill(weights, 1);
        Survey survey = new Survey(
                sightings.stream().map(each -> each.blurred(LEAST_UNCERTAINTY)).toList(),
                weights,
                longestDelay,
                random);
        return new Placement(sightings, survey, survey.positions(sources), stft);
    }

    /** From left to right. */
    List<Position> positions() {
        return positions;
    }

    /** The share of the sightings that the positions account for. */
    double support() {
        return survey.support(positions);
    }

    /** Whether sightings scatter round their positions by more than the other sounds in their cells explain. */
    boolean hasEchoes() {
        double[] misses = sightings.stream()
                .mapToDouble(each -> positions.stream()
                        .mapToDouble(position -> each.distance(position) / (each.uncertainty() + ofWindow(position)))
                        .min()
                        .orElseThrow())
                .filter(miss -> miss < LARGEST_OWN_MISS)
                .sorted()
                .toArray();

        return misses.length == 0 || misses[misses.length / 2] > LARGEST_MISS_WITHOUT_ECHOES;
    }

    /** A tone lies up to a bin or so from a bin's own frequency, which under a delay changes its direction. */
    private double ofWindow(Position position) {
        double radians = Math.PI * position.lag() / stft.size();
        return radians * radians + ROUNDING_DISTANCE;
    }

    /** Warnings of a source too many or too few. */
    List<String> doubts() {
        Position next = survey.beside(positions);
        double unclaimed = survey.supportBeside(positions, next);
        List<String> doubts = new ArrayList<>();
        List<String> unclear = new ArrayList<>();
        for (int source = 0; source < positions.size(); source++) {
            List<Position> others = new ArrayList<>(positions);
            Position own = others.remove(source);
            double support = survey.supportBeside(others, own);
            if (support < LEAST_SUPPORT
                    || (unclaimed <= FURTHER_SOURCE_SHARE && support < LEAST_SUPPORT_RATIO * unclaimed)) {
                unclear.add(Integer.toString(source + 1));
            }
        }
        if (!unclear.isEmpty()) {
            doubts.add("These sources have no clear position of their own, so their stems are probably wrong: "
                    + String.join(", ", unclear)
                    + ". They may be too faint, two sources may share a position, or there may be fewer sources.");
        }

        if (unclaimed > FURTHER_SOURCE_SHARE) {
            doubts.add(
                    "A further source seems to stand at another position, and is shared among the stems; try --sources "
                            + (positions.size() + 1) + ".");
        }
        return doubts;
    }
}
