package dev.polyad.benchmarks.parafac2;

import dev.polyad.FitRequest;
import dev.polyad.data.Dataset;
import dev.polyad.model.Parafac2;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A kind of planted problem.
 *
 * @param shape samples x the most rows x columns
 * @param noise its root mean square, as a share of the signal's
 * @param missing the share of the cells that are gaps
 * @param nonnegative the modes that are constrained, as digits
 */
record Problem(Factors factors, Shape shape, int rank, double noise, double missing, String nonnegative) {
    /** How the factors are drawn. All but {@code CYCLIC} give samples of unequal lengths. */
    enum Factors {
        NORMAL("Normal"),
        UNIFORM("Uniform"),
        PEAKS("Gaussian peaks"),
        /** Peaks with tails, amounts over two decades, and spectra that are mostly zero. */
        TAILING("Tailing peaks, sparse spectra"),
        /** Peaks, and one amount in eight is zero. */
        ABSENT("Peaks, some absent"),
        /** Uniform profiles, each sample's shifted around. */
        CYCLIC("Cyclic shifts, equal lengths");

        private final String title;

        Factors(String title) {
            this.title = title;
        }
    }

    /** A model, and its data. */
    record Draw(Parafac2Model truth, Dataset data) {}

    static Problem of(Factors factors, String shape, int rank) {
        return new Problem(factors, Shape.parse(shape), rank, 0, 0, "");
    }

    Problem noisy(double level) {
        return new Problem(factors, shape, rank, level, missing, nonnegative);
    }

    Problem withGaps(double share) {
        return new Problem(factors, shape, rank, noise, share, nonnegative);
    }

    Problem nonnegativeIn(String modes) {
        return new Problem(factors, shape, rank, noise, missing, modes);
    }

    String title() {
        return factors.title + ", " + shape + ", rank " + rank
                + (noise > 0 ? ", " + Math.round(100 * noise) + "% noise" : "")
                + (missing > 0 ? ", " + Math.round(100 * missing) + "% missing" : "")
                + (nonnegative.isEmpty() ? "" : ", nonnegative")
                + (nonnegative.length() % 3 == 0 ? "" : " in modes " + String.join(" and ", nonnegative.split("", 0)));
    }

    FitRequest<Parafac2Model> request() {
        FitRequest<Parafac2Model> request = Parafac2.rank(rank);
        for (int i = 0; i < nonnegative.length(); i++) {
            request = request.constrain(nonnegative.charAt(i) - '0', "nonnegative");
        }
        return request;
    }

    Draw draw(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        DoubleSupplier plain = factors == Factors.NORMAL ? random::nextGaussian : random::nextDouble;
        DoubleSupplier amount = switch (factors) {
            case TAILING -> () -> Math.pow(100, random.nextDouble());
            case ABSENT -> () -> random.nextInt(8) == 0 ? 0 : random.nextDouble();
            default -> plain;
        };
        DoubleSupplier loading = factors == Factors.TAILING ? () -> Math.max(0, random.nextGaussian() - 0.3) : plain;
        IntFunction<Matrix> profiles = profiles(plain, random);
        int longest = shape.size(1);
        double[] ones = new double[rank];
        Arrays.fill(ones, 1);
        Parafac2Model truth = Parafac2Model.of(
                ones,
                drawn(shape.size(0), amount),
                IntStream.range(0, shape.size(0))
                        .map(k -> longest - (k == 0 || factors == Factors.CYCLIC ? 0 : random.nextInt(longest / 6)))
                        .mapToObj(profiles)
                        .toList(),
                drawn(shape.size(2), loading));
        return new Draw(truth, observe(truth, random));
    }

    private Matrix drawn(int rows, DoubleSupplier source) {
        return Matrix.wrap(
                rows,
                rank,
                IntStream.range(0, rows * rank)
                        .mapToDouble(i -> source.getAsDouble())
                        .toArray());
    }

    /** Makes a sample's profiles from its length. */
    private IntFunction<Matrix> profiles(DoubleSupplier plain, Random random) {
        if (factors == Factors.NORMAL || factors == Factors.UNIFORM) {
            Matrix root = drawn(rank, plain);
            return rows -> Products.multiply(Factorizations.orthonormalize(drawn(rows, random::nextGaussian)), root);
        }
        Matrix pattern = factors == Factors.CYCLIC ? drawn(shape.size(1), plain) : peaks(random);
        return rows -> {
            int shift = rank * random.nextInt(rows - (factors == Factors.CYCLIC ? 0 : pattern.rows()));
            Matrix shifted = Matrix.zeros(rows, rank);
            for (int i = 0; i < pattern.data().length; i++) {
                shifted.data()[(i + shift) % (rows * rank)] = pattern.data()[i];
            }
            return shifted;
        };
    }

    /** Overlapping peaks, on a stretch that fits into every sample. */
    private Matrix peaks(Random random) {
        int rows = 2 * shape.size(1) / 3;
        Matrix peaks = Matrix.zeros(rows, rank);
        for (int r = 0; r < rank; r++) {
            double place = rows * (0.25 + 0.45 * (r + 0.7 * random.nextDouble()) / rank);
            double width = rows * random.nextDouble(0.04, 0.07);
            for (int j = 0; j < rows; j++) {
                double z = (j - place) / width;
                peaks.set(j, r, Math.exp(factors == Factors.TAILING && z > 1 ? 0.5 - z : -z * z / 2));
            }
        }
        return peaks;
    }

    private Dataset observe(Parafac2Model truth, Random random) {
        List<Matrix> samples = IntStream.range(0, shape.size(0))
                .mapToObj(k -> Matrix.wrap(
                                shape.size(1),
                                shape.size(2),
                                truth.reconstruct(k, k + 1).toArray())
                        .rowRange(0, truth.profiles(k).rows()))
                .toList();
        double level = noise
                * Math.sqrt(samples.stream()
                        .flatMapToDouble(sample -> Arrays.stream(sample.data()))
                        .map(value -> value * value)
                        .average()
                        .orElseThrow());
        for (Matrix sample : samples) {
            double[] values = sample.data();
            Arrays.setAll(
                    values,
                    i -> random.nextDouble() < missing ? Double.NaN : values[i] + level * random.nextGaussian());
        }
        return Parafac2.stack(samples);
    }
}
