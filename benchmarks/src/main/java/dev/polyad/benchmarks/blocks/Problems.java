package dev.polyad.benchmarks.blocks;

import dev.polyad.Rank;
import dev.polyad.benchmarks.Figures;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.CpModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/** Planted block term and symmetric models. */
public final class Problems {
    private Problems() {}

    /** Terms with factors from {@code factor}, given the rows and columns. A matrix term's core is the identity, any other normal. */
    public static BlockTermModel blockTerms(
            Planted random, BiFunction<Integer, Integer, Matrix> factor, String shape, String ranks) {
        int[] sizes = Figures.shape(shape).sizes();
        List<TuckerModel> terms = new ArrayList<>();
        for (int[] rank : Rank.parse(ranks).terms()) {
            Matrix[] factors = new Matrix[sizes.length];
            Arrays.setAll(factors, mode -> factor.apply(sizes[mode], rank[mode]));
            DenseTensor core =
                    rank[2] == 1 ? Matrix.identity(rank[0]).asTensor().reshape(Shape.of(rank)) : random.tensor(rank);
            terms.add(TuckerModel.of(core, factors));
        }
        return BlockTermModel.of(terms);
    }

    /** Terms of a pattern such as {@code abab}, in which modes with the same letter share a normal factor. */
    public static CpModel symmetric(Planted random, String pattern, String shape, int rank) {
        Matrix[] factors = new Matrix[pattern.length()];
        for (int mode = 0; mode < factors.length; mode++) {
            int first = pattern.indexOf(pattern.charAt(mode));
            factors[mode] = first < mode
                    ? factors[first]
                    : random.normal(Figures.shape(shape).size(mode), rank);
        }
        return CpModel.of(factors);
    }
}
