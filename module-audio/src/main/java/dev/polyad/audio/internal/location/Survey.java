package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Directions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Finds the positions that account for the most sightings. Each is sought among those that the others leave, so a few suffice to show it. */
final class Survey {
    /** A sighting supports a position up to about this many times its uncertainty. */
    static final double SUPPORT_RADIUS = 4;

    /** Sightings within this many times their uncertainty of a position are removed from the search, or those near it would form a false second source. */
    private static final double EXCLUSION_RADIUS = 16;

    private static final int SEEDS = 32;
    private static final int REFINED_SEEDS = 4;
    private static final int STEPS = 5;

    private final List<Sighting> sightings;
    private final double[] weights;
    private final int channels;
    private final double longestDelay;
    private final SplittableRandom random;

    private record Candidate(Position position, double support) {}

    /**
     * Prepares a search.
     *
     * @param weights one for each sighting, of which there is at least one
     * @param longestDelay in samples; 0 looks for panned sources alone
     */
    Survey(List<Sighting> sightings, double[] weights, double longestDelay, SplittableRandom random) {
        this.sightings = sightings;
        double total = Arrays.stream(weights).sum();
        this.weights = Arrays.stream(weights).map(weight -> weight / total).toArray();
        this.longestDelay = longestDelay;
        this.random = random;
        channels = sightings.get(0).direction().length / 2;
    }

    /** Some number of positions, from left to right. */
    List<Position> positions(int count) {
        List<Position> found = new ArrayList<>();
        while (found.size() < count) {
            found.add(beside(found));
        }
        // An early one may have settled between two sources, so each gets the chance to move.
        for (int turn = 0; turn < count; turn++) {
            Position own = found.remove(0);
            double[] left = leftBy(found);
            Candidate stayed = refined(own, left);
            Candidate moved = best(left);
            found.add((moved.support > stayed.support ? moved : stayed).position);
        }
        return found.stream()
                .sorted(Comparator.comparingDouble(longestDelay > 0 ? Position::lag : Position::pan))
                .toList();
    }

    /** The position that adds most to others. */
    Position beside(List<Position> others) {
        return best(leftBy(others)).position;
    }

    /** The share of all sightings that support a position, and that others do not claim. */
    double supportBeside(List<Position> others, Position position) {
        return support(position, leftBy(others));
    }

    /** The share of all sightings that support any of some positions. */
    double support(List<Position> positions) {
        return IntStream.range(0, weights.length)
                .mapToDouble(i ->
                        weights[i] * nearness(sightings.get(i), nearest(sightings.get(i), positions), SUPPORT_RADIUS))
                .sum();
    }

    private static double nearest(Sighting sighting, List<Position> positions) {
        double least = Double.POSITIVE_INFINITY;
        for (Position position : positions) {
            least = Math.min(least, sighting.distance(position));
        }
        return least;
    }

    /** Nearly 1 within a reach, and soon 0 beyond it. */
    private static double nearness(Sighting sighting, double distance, double reach) {
        double ratio = distance / (reach * sighting.uncertainty());
        return 1 / (1 + ratio * ratio);
    }

    private double[] leftBy(List<Position> positions) {
        double[] left = new double[weights.length];
        Arrays.setAll(left, i -> {
            double claimed = nearness(sightings.get(i), nearest(sightings.get(i), positions), EXCLUSION_RADIUS);
            return claimed > 0.9 ? 0 : weights[i] * (1 - claimed);
        });
        return left;
    }

    private double support(Position position, double[] left) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] > 0
                    ? left[i] * nearness(sightings.get(i), sightings.get(i).distance(position), SUPPORT_RADIUS)
                    : 0;
        }
        return sum;
    }

    private Candidate best(double[] left) {
        double[] cumulative = left.clone();
        for (int i = 1; i < left.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        List<Candidate> seeded = new ArrayList<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            int found =
                    Arrays.binarySearch(cumulative, cumulative[left.length - 1] * (seed + random.nextDouble()) / SEEDS);
            Position position = through(sightings.get(Math.min(left.length - 1, found < 0 ? -found - 1 : found)), left);
            seeded.add(new Candidate(position, support(position, left)));
        }
        Comparator<Candidate> bySupport = Comparator.comparingDouble(Candidate::support);
        return seeded.stream()
                .sorted(bySupport.reversed())
                .limit(REFINED_SEEDS)
                .map(candidate -> refined(candidate.position, left))
                .max(bySupport)
                .orElseThrow();
    }

    /** A position with the levels of one sighting. */
    private Position through(Sighting seed, double[] left) {
        double[] levels = new double[channels];
        Arrays.setAll(levels, c -> Directions.level(seed.direction(), c));
        if (longestDelay > 0) {
            return DelayVotes.withLevels(levels, sightings, left, longestDelay);
        }
        int reference = new Position(levels, new double[channels]).loudestChannel();
        Arrays.setAll(levels, c -> Math.copySign(levels[c], seed.against(c, reference, 0)[0]));
        return new Position(levels, new double[channels]);
    }

    private Candidate refined(Position start, double[] left) {
        Position position = start;
        for (int step = 0; step < STEPS; step++) {
            position = improved(position, left);
        }
        return new Candidate(position, support(position, left));
    }

    /** A step of reweighted least squares on each channel's gain and delay, both taken against the loudest channel. */
    private Position improved(Position position, double[] left) {
        int reference = position.loudestChannel();
        double[] gains = new double[channels];
        double[] slopes = new double[channels];
        double[] curvatures = new double[channels];
        for (int i = 0; i < left.length; i++) {
            Sighting sighting = sightings.get(i);
            double near = left[i] > 0 ? nearness(sighting, sighting.distance(position), SUPPORT_RADIUS) : 0;
            double weight = left[i] * near * near / sighting.uncertainty();
            for (int c = 0; c < channels && near > 0.01; c++) {
                double[] relative = sighting.against(c, reference, position.delay(c) - position.delay(reference));
                gains[c] += weight
                        * (longestDelay > 0
                                ? Math.sqrt(relative[0] * relative[0] + relative[1] * relative[1])
                                : relative[0]);
                slopes[c] += weight * sighting.frequency() * relative[1];
                curvatures[c] += weight * sighting.frequency() * sighting.frequency() * Math.abs(relative[0]);
            }
        }
        double[] delays = new double[channels];
        Arrays.setAll(delays, c -> {
            double delay =
                    position.delay(c) - position.delay(reference) - (curvatures[c] > 0 ? slopes[c] / curvatures[c] : 0);
            return Math.max(-longestDelay, Math.min(longestDelay, delay));
        });
        return gains[reference] > 0 ? new Position(gains, delays) : position;
    }
}
