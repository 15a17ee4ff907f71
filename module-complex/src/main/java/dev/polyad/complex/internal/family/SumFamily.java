package dev.polyad.complex.internal.family;

import dev.polyad.InvalidInputException;
import dev.polyad.complex.internal.model.RealForm;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A complex family of several terms, which is fitted through its real CP form. */
abstract class SumFamily extends ComplexFamily {
    /** The most terms, and the largest real CP form. */
    static final int MAX_RANK = 4000;

    /** About how many matrices of the size of the real form's Gram matrix a step holds. */
    private static final int GRAM_COPIES = 24;

    SumFamily(String real, String title) {
        super(real, title);
    }

    @Override
    void requireRoom(Shape shape, List<int[]> ranks) {
        long rank = RealForm.realRank(ranks);
        if (rank > MAX_RANK) {
            throw new InvalidInputException(
                    "this complex model amounts to " + rank + " real rank-one terms, above the limit of " + MAX_RANK);
        }
        Memory.require(
                rank
                        * (GRAM_COPIES * rank
                                + 8
                                        * Arrays.stream(shape.sizes())
                                                .asLongStream()
                                                .sum()),
                "a complex model of this rank");
    }

    static int requireFew(int terms) {
        if (terms > MAX_RANK) {
            throw new InvalidInputException(
                    "rank " + terms + " is above the limit of " + MAX_RANK + " for complex data");
        }
        return terms;
    }

    @Override
    public Optional<CpModel> asCp(Model model) {
        return Optional.of(((TermSum) model).asRealCp());
    }
}
