package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;

/**
 * Requests for a CP (PARAFAC) model.
 *
 * @since 1.0
 */
public final class Cp {
    private Cp() {}

    /**
     * Asks for a sum of {@code rank} rank-one terms.
     *
     * @param rank 1 or more; it is checked when the fit begins
     * @return a request for the family {@code cp}, with default settings
     */
    public static FitRequest<CpModel> rank(int rank) {
        return FitRequest.of("cp", Rank.of(rank), CpModel.class);
    }
}
