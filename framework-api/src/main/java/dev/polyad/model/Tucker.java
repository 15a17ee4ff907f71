package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;

/** Requests for a Tucker model. */
public final class Tucker {
    private Tucker() {}

    /** Asks for a core of the given size in each mode. */
    public static FitRequest<TuckerModel> ranks(int... ranks) {
        return FitRequest.of("tucker", Rank.of(ranks), TuckerModel.class);
    }

    /** Asks for a small core that keeps the relative error within a target. */
    public static FitRequest<TuckerModel> withinError(double relativeError) {
        return FitRequest.of("tucker", Rank.unspecified(), TuckerModel.class).targetError(relativeError);
    }
}
