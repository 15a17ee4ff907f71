package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * Requests for a symmetric outer product model: a CP model in which groups of modes share a factor.
 *
 * @since 1.0
 */
public final class Symmetric {
    private Symmetric() {}

    /**
     * Asks for a sum of {@code rank} rank-one terms. The arguments are checked when the fit begins.
     *
     * @param rank 1 or more
     * @param groups each lists two or more modes of one size, counted from 0, that share a factor, and no mode is named
     *     twice; with none, the data's symmetry is detected
     * @return a request for the family {@code sopd}, with otherwise default settings
     */
    public static FitRequest<CpModel> rank(int rank, int[]... groups) {
        FitRequest<CpModel> request = FitRequest.of("sopd", Rank.of(rank), CpModel.class);
        String modes = Arrays.stream(groups)
                .map(group -> Arrays.stream(group).mapToObj(Integer::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining(";"));
        return groups.length == 0 ? request : request.set("symmetric", modes);
    }
}
