package dev.polyad.audio.internal.location;

import dev.polyad.audio.internal.spectrum.Directions;
import dev.polyad.audio.internal.spectrum.Stft;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Decides which part of each bin belongs to which source. Parts of one source dominate their bins at the same times (Sawada, Araki and Makino
 * 2011), and their directions lie near that source's position. Sources are put right two at a time.
 */
final class Alignment {
    /** The bins that are compared all with all. Each further block follows the one below. */
    private static final int BINS_PER_BLOCK = 2100;

    /** Next to each other, bins count this many times more, and half of that some bins apart. */
    private static final double NEIGHBOUR_WEIGHT = 10;

    private static final double NEIGHBOUR_BINS = 3;

    /** The weight of a bin's directions beside that of all its links in time. */
    private static final double POSITION_WEIGHT = 0.4;

    /** Echoes turn a direction by about this share of the distance between two positions. */
    private static final double ECHO_SPREAD = 0.25;

    private static final double LEAST_SPREAD = 1e-4;
    private static final int POWER_STEPS = 30;

    /** Keeps the power method from the most negative eigenvalue. */
    private static final double EIGENVALUE_SHIFT = 0.3;

    private static final int SETTLING_ROUNDS = 4;

    /** With three sources or more, putting one pair right changes the others. */
    private static final int ROUNDS = 3;

    private final List<Demixing> bins;
    private final List<Position> positions;
    private final Stft stft;
    private final SplittableRandom random;

    /** By bin: the strength of the evidence for the chosen order, from 0 to 1, for the pair of sources where it is weakest. */
    private final double[] certainties;

    private Alignment(List<Demixing> bins, List<Position> positions, Stft stft, SplittableRandom random) {
        this.bins = bins;
        this.positions = positions;
        this.stft = stft;
        this.random = random;
        certainties = new double[bins.size()];
    }

    /** Puts each bin's parts in the order of the positions, and returns the certainty of that, from 0 to 1, as a mean weighted by energy. */
    static double align(
            List<Demixing> bins,
            List<Position> positions,
            Stft stft,
            SplittableRandom random,
            DoubleConsumer progress) {
        Alignment alignment = new Alignment(bins, positions, stft, random);
        int rounds = positions.size() > 2 ? ROUNDS : 1;
        int pairs = positions.size() * (positions.size() - 1) / 2;
        for (int round = 0, done = 0; round < rounds; round++) {
            Arrays.fill(alignment.certainties, 1);
            for (int a = 0; a < positions.size(); a++) {
                for (int b = 0; b < a; b++) {
                    progress.accept((double) done++ / (rounds * pairs));
                    alignment.alignPair(a, b);
                }
            }
        }
        double[] energies = bins.stream()
                .mapToDouble(bin -> Arrays.stream(bin.energies()).sum())
                .toArray();
        return Matrix.of(energies).dot(Matrix.of(alignment.certainties))
                / Arrays.stream(energies).sum();
    }

    private void alignPair(int a, int b) {
        double[] fits = positionFits(a, b);
        Matrix below = Matrix.zeros(1, bins.get(0).powers()[0].length);
        for (int first = 0; first < bins.size(); first += BINS_PER_BLOCK) {
            List<Demixing> block = bins.subList(first, Math.min(bins.size(), first + BINS_PER_BLOCK));
            Matrix dominance = dominance(block, a, b);
            Matrix links = Products.gram(dominance.transpose());
            Matrix across = Products.multiply(dominance, below.transpose());
            int count = block.size();
            double[] pulls = new double[count];
            double[] strengths = new double[count];
            for (int i = 0; i < count; i++) {

                for (int k = 0; k < count; k++) {
                    links.set(i, k, i == k ? 0 : link(links.get(i, k), Math.abs(i - k)));
                    strengths[i] += Math.abs(links.get(i, k));
                }
                for (int k = 0; k < below.rows(); k++) {
                    pulls[i] += link(across.get(i, k), i + below.rows() - k);
                }
                pulls[i] += POSITION_WEIGHT * fits[first + i] * strengths[i];
            }
            double[] margins = margins(links, strengths, pulls);
            for (int i = 0; i < count; i++) {
                if (margins[i] < 0) {
                    block.get(i).swap(a, b);
                }
                certainties[first + i] = Math.min(certainties[first + i], Math.abs(margins[i]));
            }
            if (first + count < bins.size()) {
                below = dominance(block, a, b);
            }
        }
    }

    /** The weight of a link between two bins. Cubing the correlation suppresses the weak ones, which are due to chance. */
    private static double link(double correlation, int binsApart) {
        return correlation * correlation * correlation * (1 + NEIGHBOUR_WEIGHT / (1 + binsApart / NEIGHBOUR_BINS));
    }

    /** Bin × frame: one part's share of the power of two, with each row centred and of length 1. */
    private static Matrix dominance(List<Demixing> block, int a, int b) {
        return Matrix.of(block.stream()
                .map(bin -> {
                    double[] own = bin.powers()[a];
                    double[] other = bin.powers()[b];
                    double[] shares = new double[own.length];
                    Arrays.setAll(shares, t -> (own[t] - other[t]) / (own[t] + other[t] + Double.MIN_NORMAL));
                    double mean = Arrays.stream(shares).average().orElseThrow();
                    double length = Math.sqrt(Arrays.stream(shares)
                            .map(share -> (share - mean) * (share - mean))
                            .sum());
                    return Arrays.stream(shares)
                            .map(share -> length > 0 ? (share - mean) / length : 0)
                            .toArray();
                })
                .toArray(double[][]::new));
    }

    /** By bin: how much better two parts' directions fit their positions as they are than swapped. */
    private double[] positionFits(int a, int b) {
        double[] fits = new double[bins.size()];
        double spread = LEAST_SPREAD;
        for (int bin = 0; bin < fits.length; bin++) {
            double[] first = positions.get(a).direction(stft.frequency(bin));
            double[] second = positions.get(b).direction(stft.frequency(bin));
            spread = Math.max(spread, ECHO_SPREAD * Directions.distance(first, second));
            double[] energies = bins.get(bin).energies();
            for (int part : new int[] {a, b}) {
                double[] direction = bins.get(bin).directions()[part];
                double forFirst = Math.log((spread + Directions.distance(direction, second))
                        / (spread + Directions.distance(direction, first)));
                fits[bin] += (part == a ? forFirst : -forFirst)
                        * energies[part]
                        / (energies[a] + energies[b] + Double.MIN_NORMAL);
            }
        }
        return fits;
    }

    /**
     * Chooses signs s that make sᵀ L s / 2 + pullsᵀ s large: from the leading eigenvector, with the pulls as links to one more node, and then one
     * sign at a time. Returns for each the evidence for +1 less that for −1, as a share of both.
     *
     * @param strengths the sum of the magnitudes in each row of the links
     */
    private double[] margins(Matrix links, double[] strengths, double[] pulls) {
        int count = pulls.length;
        double[] degrees = new double[count];
        Arrays.setAll(degrees, i -> Double.MIN_NORMAL + Math.abs(pulls[i]) + strengths[i]);
        double pulled = Double.MIN_NORMAL + Arrays.stream(pulls).map(Math::abs).sum();
        double[] vector = random.doubles(count, -1, 1).toArray();
        double anchor = 1;
        for (int step = 0; step < POWER_STEPS; step++) {
            double[] linked = IntStream.range(0, count)
                    .mapToDouble(i -> rowTimes(links, i, vector))
                    .toArray();
            double before = anchor;
            anchor = EIGENVALUE_SHIFT * anchor + Matrix.of(pulls).dot(Matrix.of(vector)) / pulled;
            Arrays.setAll(vector, i -> EIGENVALUE_SHIFT * vector[i] + (linked[i] + pulls[i] * before) / degrees[i]);
        }
        double side = Math.copySign(1, anchor);
        Arrays.setAll(vector, i -> side * Math.copySign(1, vector[i]));
        double[] margins = new double[count];
        for (int round = 0; round < SETTLING_ROUNDS; round++) {
            for (int i = 0; i < count; i++) {
                margins[i] = (rowTimes(links, i, vector) + pulls[i]) / degrees[i];
                vector[i] = Math.copySign(1, margins[i]);
            }
        }
        return margins;
    }

    private static double rowTimes(Matrix links, int row, double[] vector) {
        double[] values = links.data();
        double sum = 0;
        for (int k = 0, i = row * vector.length; k < vector.length; k++, i++) {
            sum += values[i] * vector[k];
        }
        return sum;
    }
}
