package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.family.ComplexBtd;
import dev.polyad.complex.internal.family.ComplexCp;
import dev.polyad.complex.internal.family.ComplexFamily;
import dev.polyad.complex.internal.family.ComplexTucker;
import dev.polyad.complex.internal.model.RandomTerms;
import dev.polyad.model.Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameters;

/** The default initializer of each complex family. */
public abstract class RandomStart implements Initializer {
    private final ComplexFamily family;

    private RandomStart(ComplexFamily family) {
        this.family = family;
    }

    @Override
    public String id() {
        return DEFAULT_ID;
    }

    @Override
    public String description() {
        return "Normal real and imaginary parts, scaled to the data.";
    }

    @Override
    public String family() {
        return family.id();
    }

    @Override
    public Model create(FitContext context, Parameters parameters) {
        return RandomTerms.draw(
                context,
                family.ranks(context.request().rank(), context.data().shape()),
                RandomTerms.generator(context.seed()));
    }

    /** For CP. */
    public static final class OfCp extends RandomStart {
        /** For the service loader. */
        public OfCp() {
            super(new ComplexCp());
        }
    }

    /** For Tucker. */
    public static final class OfTucker extends RandomStart {
        /** For the service loader. */
        public OfTucker() {
            super(new ComplexTucker());
        }
    }

    /** For block terms. */
    public static final class OfBtd extends RandomStart {
        /** For the service loader. */
        public OfBtd() {
            super(new ComplexBtd());
        }
    }
}
