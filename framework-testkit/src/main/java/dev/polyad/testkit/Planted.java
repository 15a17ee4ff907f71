package dev.polyad.testkit;

import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Seeded problems with a known answer. Each call draws new numbers. Results therefore depend on the order of the calls,
 * so keep a generator to one thread.
 *
 * @since 1.0
 */
public final class Planted {
    private final Random random;

    private Planted(long seed) {
        // Random's first draws are alike for nearby seeds, so the seed is mixed first.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /**
     * A generator; the same seed and calls give the same problems on every Java version.
     *
     * @param seed any value; it is mixed, so nearby seeds give unrelated numbers
     * @return a new generator
     */
    public static Planted seed(long seed) {
        return new Planted(seed);
    }

    /**
     * A matrix of standard normal entries.
     *
     * @param rows 1 or more
     * @param columns 1 or more
     * @return a new matrix
     * @throws dev.polyad.InvalidInputException if a size is below 1, or there are more than 2²⁷ entries
     */
    public Matrix normal(int rows, int columns) {
        return Matrix.wrap(rows, columns, tensor(rows, columns).blocks().get(0));
    }

    /**
     * A matrix of entries uniform between 0 and 1.
     *
     * @param rows 0 or more
     * @param columns 0 or more
     * @return a new matrix, whose entries may be 0 but never 1
     */
    public Matrix uniform(int rows, int columns) {
        return Matrix.wrap(rows, columns, random.doubles((long) rows * columns).toArray());
    }

    /**
     * A matrix of unit columns, each pair at the same cosine; there must be more rows than columns.
     *
     * @param rows more than {@code columns}
     * @param columns 0 or more
     * @param cosine from 0, for orthonormal columns, to 1, for equal ones
     * @return a new matrix, whose cosines are exact up to rounding
     * @throws IllegalArgumentException if there are too few rows, or the cosine is below 0 or above 1
     */
    public Matrix collinear(int rows, int columns, double cosine) {
        if (rows <= columns || cosine < 0 || cosine > 1) {
            throw new IllegalArgumentException(columns + " columns of " + rows + " cannot be made at cosine " + cosine);
        }
        Matrix[] basis = new Matrix[columns + 1];
        for (int j = 0; j <= columns; j++) {
            basis[j] = normal(rows, 1);
            for (int k = 0; k < j; k++) {
                basis[j].add(-basis[j].dot(basis[k]), basis[k]);
            }
            basis[j].scale(1 / basis[j].columnNorms()[0]);
        }
        Matrix result = Matrix.zeros(rows, columns);
        for (int j = 0; j < columns; j++) {
            basis[j].scale(Math.sqrt(1 - cosine));
            basis[j].add(Math.sqrt(cosine), basis[columns]);
            result.setColumn(j, basis[j].data());
        }
        return result;
    }

    /**
     * A tensor of standard normal entries.
     *
     * @param sizes 1 to {@link Shape#MAX_ORDER} of them, each 1 or more
     * @return a new tensor, drawn in row-major order
     * @throws dev.polyad.InvalidInputException for other sizes, or if the heap cannot hold it
     */
    public DenseTensor tensor(int... sizes) {
        return DenseTensor.zeros(Shape.of(sizes)).map(zero -> random.nextGaussian());
    }

    /**
     * A CP model with {@linkplain #normal normal} factors.
     *
     * @param rank the number of terms, 1 or more
     * @param sizes those of two or more modes, each 1 or more
     * @return a model whose weights are 1, and whose columns are not normalised
     * @throws dev.polyad.InvalidInputException for fewer than two sizes, or a size or rank below 1
     */
    public CpModel cp(int rank, int... sizes) {
        return model(sizes, size -> normal(size, rank));
    }

    /**
     * A CP model with {@linkplain #uniform uniform}, nonnegative factors.
     *
     * @param rank the number of terms, 1 or more
     * @param sizes those of two or more modes, each 1 or more
     * @return a model whose weights are 1, and whose columns are not normalised
     * @throws dev.polyad.InvalidInputException for fewer than two sizes, or a size or rank of 0
     */
    public CpModel nonnegativeCp(int rank, int... sizes) {
        return model(sizes, size -> uniform(size, rank));
    }

    /**
     * A CP model whose columns meet at one cosine in every mode: a swamp for ALS when it is near 1.
     *
     * @param rank the number of terms, 1 or more
     * @param cosine from 0 to 1
     * @param sizes those of two or more modes, each above the rank
     * @return a model with unit columns, whose weights are 1
     * @throws IllegalArgumentException if a size is not above the rank, or the cosine is below 0 or above 1
     * @throws dev.polyad.InvalidInputException for fewer than two sizes, or a rank of 0
     */
    public CpModel collinearCp(int rank, double cosine, int... sizes) {
        return model(sizes, size -> collinear(size, rank, cosine));
    }

    private static CpModel model(int[] sizes, IntFunction<Matrix> factor) {
        return CpModel.of(Arrays.stream(sizes).mapToObj(factor).toArray(Matrix[]::new));
    }

    /**
     * A copy with Gaussian noise whose expected norm is {@code level} times the tensor's. Every cell's noise has the
     * same deviation.
     *
     * @param clean not modified; one NaN in it makes every cell NaN, so add noise before {@link #withMissing}
     * @param level the relative size of the noise, such as 0.01 for 1%
     * @return a new tensor
     */
    public DenseTensor noisy(DenseTensor clean, double level) {
        double deviation =
                level * Tensors.norm(clean) / Math.sqrt((double) clean.shape().cells());
        return clean.map(value -> value + deviation * random.nextGaussian());
    }

    /**
     * A copy in which each cell is missing with the given probability. The number of gaps is random, and a whole slice
     * may be lost.
     *
     * @param complete not modified; cells that are NaN already stay so
     * @param share the probability, from 0 to 1
     * @return a new tensor with NaN in the missing cells
     */
    public DenseTensor withMissing(DenseTensor complete, double share) {
        return complete.map(value -> random.nextDouble() < share ? Double.NaN : value);
    }

    /**
     * A CP model of the means of counts, whose columns are drawn from a Dirichlet distribution.
     *
     * @param rank the number of terms, which have equal weights
     * @param concentration above 0; below 1, a few entries hold most of each column
     * @param total the sum of all the means
     * @param sizes one for each mode
     * @return a new model
     * @since 1.1
     */
    public CpModel dirichletCp(int rank, double concentration, double total, int... sizes) {
        Matrix[] factors = new Matrix[sizes.length];
        for (int mode = 0; mode < sizes.length; mode++) {
            Matrix factor = Matrix.zeros(sizes[mode], rank);
            Arrays.setAll(factor.data(), i -> gamma(concentration));
            factor.scaleColumns(IntStream.range(0, rank)
                    .mapToDouble(r -> 1 / Arrays.stream(factor.column(r)).sum())
                    .toArray());
            factors[mode] = factor;
        }
        return CpModel.of(factors).scaled(total / rank);
    }

    /** By the method of Marsaglia and Tsang (2000). */
    private double gamma(double shape) {
        if (shape < 1) {
            return gamma(shape + 1) * StrictMath.pow(1 - random.nextDouble(), 1 / shape);
        }
        double d = shape - 1.0 / 3;
        while (true) {
            double z = random.nextGaussian();
            double v = StrictMath.pow(1 + z / Math.sqrt(9 * d), 3);
            if (v > 0 && StrictMath.log(random.nextDouble()) < z * z / 2 + d * (1 - v + StrictMath.log(v))) {
                return d * v;
            }
        }
    }

    /**
     * Poisson counts, at a cost that follows their total.
     *
     * @param means a nonnegative model, whose values are the means
     * @return the cells whose count is not zero
     * @since 1.1
     */
    public SparseTensor counts(CpModel means) {
        int order = means.factors().size();
        List<int[]> events = new ArrayList<>();
        for (int r = 0; r < means.rank(); r++) {
            double[][] cumulative = new double[order][];
            double total = means.weights()[r];
            for (int mode = 0; mode < order; mode++) {
                cumulative[mode] = means.factor(mode).column(r);
                for (int i = 1; i < cumulative[mode].length; i++) {
                    cumulative[mode][i] += cumulative[mode][i - 1];
                }
                total *= cumulative[mode][cumulative[mode].length - 1];
            }
            for (double time = waitingTime(); time < total; time += waitingTime()) {
                events.add(Arrays.stream(cumulative).mapToInt(this::pick).toArray());
            }
        }
        return listed(means.shape(), events, cell -> 1);
    }

    private double waitingTime() {
        return -StrictMath.log(1 - random.nextDouble());
    }

    private int pick(double[] cumulative) {
        int place = Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[cumulative.length - 1]);
        return place < 0 ? -place - 1 : place;
    }

    /**
     * A model's values at some different cells, chosen at random.
     *
     * @param model of at most 2<sup>53</sup> cells
     * @param cells how many are observed, at most all
     * @return a new tensor in which every other cell is missing
     * @since 1.1
     */
    public IncompleteTensor observed(Model model, int cells) {
        Shape shape = model.shape();
        List<int[]> chosen = LongStream.generate(() -> (long) (random.nextDouble() * shape.cells()))
                .distinct()
                .limit(Math.min(cells, shape.cells()))
                .mapToObj(shape::index)
                .toList();
        return IncompleteTensor.of(listed(shape, chosen, model::valueAt));
    }

    private static SparseTensor listed(Shape shape, List<int[]> cells, ToDoubleFunction<int[]> value) {
        int[][] indices = new int[shape.order()][];
        Arrays.setAll(
                indices, mode -> cells.stream().mapToInt(cell -> cell[mode]).toArray());
        return SparseTensor.of(shape, indices, cells.stream().mapToDouble(value).toArray());
    }

    /**
     * A sum of complex Tucker terms whose cores and factors have normal parts. Cores of one cell give a CP model.
     *
     * @param cores the sizes of each term's core
     * @param sizes one for each mode
     * @return a new tensor
     * @since 1.1
     */
    public ComplexTensor complexTerms(int[][] cores, int... sizes) {
        DenseTensor[] sum = {DenseTensor.zeros(Shape.of(sizes)), DenseTensor.zeros(Shape.of(sizes))};
        for (int[] ranks : cores) {
            DenseTensor real = tensor(ranks);
            DenseTensor imaginary = tensor(ranks);
            for (int mode = 0; mode < sizes.length; mode++) {
                Matrix a = normal(sizes[mode], ranks[mode]);
                Matrix b = normal(sizes[mode], ranks[mode]);
                DenseTensor next =
                        plus(Tensors.modeProduct(real, mode, a), -1, Tensors.modeProduct(imaginary, mode, b));
                imaginary = plus(Tensors.modeProduct(real, mode, b), 1, Tensors.modeProduct(imaginary, mode, a));
                real = next;
            }
            plus(sum[0], 1, real);
            plus(sum[1], 1, imaginary);
        }
        return ComplexTensor.of(sum[0], sum[1]);
    }

    /** In place in the first. */
    private static DenseTensor plus(DenseTensor sum, double factor, DenseTensor other) {
        for (long cell = 0; cell < sum.shape().cells(); cell++) {
            sum.setFlat(cell, sum.getFlat(cell) + factor * other.getFlat(cell));
        }
        return sum;
    }
}
