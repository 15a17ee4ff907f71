package dev.polyad.numerics;

import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Scoring;
import dev.polyad.spi.Search;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The stored form of CP models, and how alike two are. Families whose models are CP models share these.
 *
 * @since 1.0
 */
public final class CpModels {
    private CpModels() {}

    /**
     * Gives the arrays that a model file holds. The model is not normalised.
     *
     * @param model its weights are copied, but its factors share their storage with the result
     * @return a new map of {@code weights}, {@code factor_0}, {@code factor_1} and so on, in that order
     */
    public static Map<String, DenseTensor> toArrays(CpModel model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        arrays.put("weights", DenseTensor.wrap(Shape.of(model.rank()), model.weights()));
        for (int mode = 0; mode < model.factors().size(); mode++) {
            arrays.put("factor_" + mode, model.factor(mode).asTensor());
        }
        return arrays;
    }

    /**
     * The inverse of {@link #toArrays}; absent weights are 1.
     *
     * @param arrays by name; any others are ignored
     * @return a model of copies of the values
     * @throws dev.polyad.InvalidInputException if {@link ModelArrays#factors} refuses the factors, a weight is not
     *     finite, or the factors and weights disagree on the number of terms
     */
    public static CpModel fromArrays(Map<String, DenseTensor> arrays) {
        Matrix[] factors = ModelArrays.factors(arrays, "");
        return arrays.containsKey("weights")
                ? CpModel.of(ModelArrays.require(arrays, "weights").toArray(), factors)
                : CpModel.of(factors);
    }

    /**
     * What a search needs to fit CP models of a rank on compressed data.
     *
     * @param rank the number of terms, which is the dimension of every mode
     * @param sharesBasisWith see {@link Search.Subspaces#sharesBasisWith}; the identity where no modes are tied
     * @return subspaces that map a model's factors and keep its weights
     * @since 1.1
     */
    public static Search.Subspaces<CpModel> subspaces(int rank, IntUnaryOperator sharesBasisWith) {
        return new Search.Subspaces<>() {
            @Override
            public int dimension(int mode) {
                return rank;
            }

            @Override
            public CpModel mapFactors(CpModel model, BiFunction<Integer, Matrix, Matrix> map) {
                Matrix[] factors = new Matrix[model.factors().size()];
                Arrays.setAll(factors, mode -> map.apply(mode, model.factor(mode)));
                return CpModel.of(model.weights(), factors);
            }

            @Override
            public int sharesBasisWith(int mode) {
                return sharesBasisWith.applyAsInt(mode);
            }
        };
    }

    /**
     * The scoring of new samples on a CP model, whose weights and other factors stay as they are.
     *
     * @param model the fitted model; its factors are shared, not copied
     * @param mode that of the samples, counted from 0
     * @return what {@link dev.polyad.spi.ModelFamily#scoring} is to return
     * @throws IndexOutOfBoundsException if the model has no such mode
     * @since 1.1
     */
    public static Scoring scoring(CpModel model, int mode) {
        return Scoring.of(mode, model.factor(mode), scores -> model.withFactor(mode, scores));
    }

    /**
     * How much each row of a factor decides it: the diagonal of the projection on its columns.
     *
     * @param factor not modified; its columns may be dependent, as judged by {@link Factorizations#inverseRoot}
     * @return a value from 0 to 1 for each row; they add up to the factor's rank
     * @throws dev.polyad.PluginException if the factor is not finite
     * @since 1.1
     */
    public static double[] leverages(Matrix factor) {
        Matrix basis = Products.multiply(factor, Factorizations.inverseRoot(Products.gram(factor)));
        return Arrays.stream(basis.transpose().columnNorms())
                .map(norm -> norm * norm)
                .toArray();
    }

    /**
     * The cosine between each term of one model and each of another, ignoring the weights and their signs. It is the
     * product over the modes of the cosines between the terms' columns.
     *
     * @param first its terms are the rows
     * @param second its terms are the columns; of the same shape, and any rank
     * @return a new matrix of values from −1 to 1, up to rounding; 0 for a term with a zero column
     * @throws IllegalArgumentException if the models differ in the size of a mode
     */
    public static Matrix congruence(CpModel first, CpModel second) {
        CpModel a = first.normalized();
        CpModel b = second.normalized();
        return IntStream.range(0, a.factors().size())
                .mapToObj(mode -> Products.transposeMultiply(a.factor(mode), b.factor(mode)))
                .reduce(Matrices::hadamard)
                .orElseThrow();
    }

    /**
     * Pairs the terms by optimal assignment. The metric {@code match} is the mean absolute congruence of the pairs,
     * with an unpaired term counting 0, and {@code worstMatch} the least. For equal ranks, {@code distance} is that of
     * Comon, Luciani and de Almeida (2009) on unit columns. The weights play no part.
     *
     * @param first a finite model
     * @param second a finite model of the same shape, and any rank
     * @return those metrics; a table of each term of {@code first} with its partner, both counted from 1, or with NaN
     *     if it has none; and a note if the ranks differ
     * @throws IllegalArgumentException if the models differ in the size of a mode, or a factor is not finite
     */
    public static Findings compare(CpModel first, CpModel second) {
        Matrix scores = congruence(first, second);
        Arrays.setAll(scores.data(), i -> Math.min(1, Math.abs(scores.data()[i])));
        Findings.Builder findings = Findings.builder().addAll(Assignment.pairComponents(scores));
        if (first.rank() == second.rank()) {
            findings.metric("distance", distance(first.normalized(), second.normalized()));
        }
        return findings.build();
    }

    /** Stacks each term's unit columns with their signs aligned, and sums the distances from each stack to its partner's line. */
    private static double distance(CpModel first, CpModel second) {
        int order = first.factors().size();
        double[] gains = new double[first.rank() * first.rank()];
        for (int mode = 0; mode < order; mode++) {
            double[] cosines = Products.transposeMultiply(first.factor(mode), second.factor(mode))
                    .data();
            Arrays.setAll(gains, i -> gains[i] + Math.abs(cosines[i]));
        }
        Arrays.setAll(gains, i -> -Math.sqrt(Math.max(0, order - gains[i] * gains[i] / order)));
        Matrix scores = Matrix.wrap(first.rank(), first.rank(), gains);
        int[] partner = Assignment.maximize(scores);
        return IntStream.range(0, partner.length)
                .mapToDouble(r -> -scores.get(r, partner[r]))
                .sum();
    }
}
