package dev.polyad.model;

import dev.polyad.FitRequest;
import dev.polyad.Rank;

/** Requests for a receptor model, which apportions measured concentrations among sources. */
public final class Receptor {
    private Receptor() {}

    /** Asks for this many sources. */
    public static FitRequest<ReceptorModel> rank(int sources) {
        return FitRequest.of("receptor", Rank.of(sources), ReceptorModel.class);
    }
}
