package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Requests for a symmetric outer product model: a CP model in which groups of modes share a factor. */
public final class Symmetric {
    private Symmetric() {}

    /**
     * Asks for a sum of {@code rank} rank-one terms.
     *
     * @param groups each lists modes that share a factor; with none, the data's symmetry is detected
     */
    public static FitRequest<CpModel> rank(int rank, int[]... groups) {
        FitRequest<CpModel> request = FitRequest.of("sopd", Rank.of(rank), CpModel.class);
        String modes = Arrays.stream(groups)
                .map(group -> Arrays.stream(group).mapToObj(Integer::toString).collect(Collectors.joining(",")))
                .collect(Collectors.joining(";"));
        return groups.length == 0 ? request : request.set("symmetric", modes);
    }
}
