package dev.polyad.parafac2;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.data.Dataset;
import dev.polyad.model.Parafac2;
import dev.polyad.model.Parafac2Model;
import dev.polyad.numerics.Factorizations;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Planted models, and their data by plain loops. */
public final class Problems {
    /** How factors are drawn. */
    public enum Kind {
        NORMAL,
        UNIFORM,
        PEAKS,
        /** Peaks, with zeros among the scores and loadings. */
        SPARSE
    }

    private Problems() {}

    public static Random random(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    public static Matrix drawn(int rows, int columns, DoubleSupplier source) {
        double[] values = new double[rows * columns];
        Arrays.setAll(values, i -> source.getAsDouble());
        return Matrix.wrap(rows, columns, values);
    }

    /** Samples have 40 to 49 rows. */
    public static Parafac2Model model(Kind kind, int samples, int columns, int rank, Random random) {
        DoubleSupplier entry = kind == Kind.NORMAL ? random::nextGaussian : () -> random.nextDouble(0.05, 1);
        DoubleSupplier sparse = () -> kind == Kind.SPARSE && random.nextInt(6) == 0 ? 0 : entry.getAsDouble();
        Matrix root = drawn(rank, rank, entry);
        double[] widths = random.doubles(rank, 1.7, 2.2).toArray();
        List<Matrix> profiles = new ArrayList<>();
        for (int k = 0; k < samples; k++) {
            int rows = 40 + random.nextInt(10);
            Matrix own =
                    Matrices.multiply(Factorizations.orthonormalize(drawn(rows, rank, random::nextGaussian)), root);
            double first = random.nextDouble(13, 17);
            for (int i = 0; i < rows * rank && kind.compareTo(Kind.PEAKS) >= 0; i++) {
                int row = i / rank;
                double distance = (row - first - 9.0 * (i % rank) / rank) / widths[i % rank];
                own.data()[i] = Math.exp(-distance * distance / 2);
            }
            profiles.add(own);
        }
        return Parafac2Model.of(
                random.doubles(rank, 1, 2).toArray(),
                drawn(samples, rank, sparse),
                profiles,
                drawn(columns, rank, sparse));
    }

    public static Matrix sample(Parafac2Model model, int k) {
        Matrix values = Matrix.zeros(model.profiles(k).rows(), model.loadings().rows());
        double[] weights = model.weights();
        for (int j = 0; j < values.rows(); j++) {
            for (int m = 0; m < values.columns(); m++) {
                double sum = 0;
                for (int r = 0; r < weights.length; r++) {
                    sum += weights[r]
                            * model.scores().get(k, r)
                            * model.profiles(k).get(j, r)
                            * model.loadings().get(m, r);
                }
                values.set(j, m, sum);
            }
        }
        return values;
    }

    /** With noise of this share of the root mean square, and this share of the cells missing. */
    public static Dataset data(Parafac2Model model, double noise, double missing, Random random) {
        List<Matrix> samples = IntStream.range(0, model.scores().rows())
                .mapToObj(k -> sample(model, k))
                .toList();
        double size = Math.sqrt(samples.stream()
                .flatMapToDouble(sample -> Arrays.stream(sample.data()))
                .map(value -> value * value)
                .average()
                .orElseThrow());
        for (Matrix sample : samples) {
            double[] values = sample.data();
            Arrays.setAll(
                    values,
                    i -> random.nextDouble() < missing ? Double.NaN : values[i] + noise * size * random.nextGaussian());
        }
        return Parafac2.stack(samples);
    }

    public static Dataset data(Parafac2Model model) {
        return data(model, 0, 0, random(0));
    }

    /** For a model with unit columns. */
    public static void assertEqualCrossProducts(Parafac2Model model) {
        double[] first = Matrices.multiply(model.profiles(0).transpose(), model.profiles(0))
                .data();
        for (int k = 1; k < model.scores().rows(); k++) {
            Matrix own = model.profiles(k);
            assertArrayEquals(first, Matrices.multiply(own.transpose(), own).data(), 1e-9, "sample " + k);
        }
    }
}
