package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;

/**
 * Requests for a receptor model, which apportions measured concentrations among sources.
 *
 * @since 1.0
 */
public final class Receptor {
    private Receptor() {}

    /**
     * Asks for this many sources.
     *
     * @param sources 1 or more; the number is checked when the fit begins
     * @return a request for the family {@code receptor}, with default settings
     */
    public static FitRequest<ReceptorModel> rank(int sources) {
        return FitRequest.of("receptor", Rank.of(sources), ReceptorModel.class);
    }
}
