package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;

/** Requests for a CP (PARAFAC) model. */
public final class Cp {
    private Cp() {}

    /** Asks for a sum of {@code rank} rank-one terms. */
    public static FitRequest<CpModel> rank(int rank) {
        return FitRequest.of("cp", Rank.of(rank), CpModel.class);
    }
}
