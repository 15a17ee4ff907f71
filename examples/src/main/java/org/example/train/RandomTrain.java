package org.example.train;

import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.model.Model;
import dev.polyad.spi.Parameters;

/** The default start. */
public final class RandomTrain implements Initializer {
    @Override public String id() { return DEFAULT_ID; }

    @Override public String description() { return "Normal random cores."; }

    @Override public String family() { return TrainFamily.ID; }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        return Train.random(context.data().shape(), context.request().rank().single(), context.seed());
    }
}
