package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;

/**
 * Requests for a Tucker model.
 *
 * @since 1.0
 */
public final class Tucker {
    private Tucker() {}

    /**
     * Asks for a core of the given size in each mode.
     *
     * @param ranks one for each mode, or one for all, from 1 to that mode's size; they are checked when the fit begins
     * @return a request for the family {@code tucker}, with default settings
     */
    public static FitRequest<TuckerModel> ranks(int... ranks) {
        return FitRequest.of("tucker", Rank.of(ranks), TuckerModel.class);
    }

    /**
     * Asks for a small core that keeps the relative error within a target.
     *
     * @param relativeError the target for ‖X − model‖ / ‖X‖, at least 0 and below 1
     * @return a request for the family {@code tucker}, with that {@linkplain FitRequest#targetError(double) target} and
     *     no rank
     * @throws dev.polyad.InvalidInputException for a target outside that range, or NaN
     */
    public static FitRequest<TuckerModel> withinError(double relativeError) {
        return FitRequest.of("tucker", Rank.unspecified(), TuckerModel.class).targetError(relativeError);
    }
}
