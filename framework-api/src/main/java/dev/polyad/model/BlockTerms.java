package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Requests for a block term model. */
public final class BlockTerms {
    private BlockTerms() {}

    /** Asks for terms of the given multilinear ranks, written as in {@code 2x2x1,3x3x1,3x2x2}. */
    public static FitRequest<BlockTermModel> ranks(String terms) {
        return FitRequest.of("btd", Rank.parse(terms), BlockTermModel.class);
    }

    /** Asks for one term of rank (L, L, 1) for each L given: a matrix of rank L times a vector. */
    public static FitRequest<BlockTermModel> ll1(int... matrixRanks) {
        return ranks(Arrays.stream(matrixRanks)
                .mapToObj(rank -> rank + "x" + rank + "x1")
                .collect(Collectors.joining(",")));
    }
}
