package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * Requests for a block term model of a tensor of order 3. The ranks are checked when the fit begins.
 *
 * @since 1.0
 */
public final class BlockTerms {
    private BlockTerms() {}

    /**
     * Asks for terms of the given multilinear ranks, written as in {@code 2x2x1,3x3x1,3x2x2}.
     *
     * @param terms three ranks for each term; none may exceed its mode's size, or the product of the other two
     * @return a request for the family {@code btd}, with default settings
     */
    public static FitRequest<BlockTermModel> ranks(String terms) {
        return FitRequest.of("btd", Rank.parse(terms), BlockTermModel.class);
    }

    /**
     * Asks for one term of rank (L, L, 1) for each L given: a matrix of rank L times a vector.
     *
     * @param matrixRanks one or more, each from 1 to the smaller size of modes 0 and 1
     * @return a request for the family {@code btd}, with default settings
     */
    public static FitRequest<BlockTermModel> ll1(int... matrixRanks) {
        return ranks(Arrays.stream(matrixRanks)
                .mapToObj(rank -> rank + "x" + rank + "x1")
                .collect(Collectors.joining(",")));
    }
}
