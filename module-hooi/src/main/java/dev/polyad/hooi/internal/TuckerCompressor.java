package dev.polyad.hooi.internal;

import dev.polyad.hooi.internal.solver.Sweeps;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;

/** Offers Tucker compression to other families. */
public final class TuckerCompressor implements Compressor {
    @Override
    public String id() {
        return "tucker";
    }

    @Override
    public String description() {
        return "A randomised, sequentially truncated HOSVD and one sweep of HOOI: about five passes over the tensor.";
    }

    @Override
    public TuckerModel compress(FitContext context, int[] ranks) {
        return Sweeps.sketch(context, ranks);
    }

    @Override
    public TuckerModel recompress(FitContext context, int[] ranks, TuckerModel earlier) {
        return Sweeps.sketchFrom(context, ranks, earlier);
    }

    @Override
    public boolean needsOnlyModeProducts() {
        return true;
    }
}
