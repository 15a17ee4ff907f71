package dev.polyad.core.internal.engine;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Backend;
import dev.polyad.spi.ModelFamily;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.SparseTensor;
import java.util.Locale;

/** What the engine does about the cells that a list of coordinates leaves out. */
final class AbsentCells {
    /** From this share of observed cells on, a dense tensor is faster than their list and not much larger. */
    private static final double LEAST_OBSERVED_SHARE_FOR_DENSE = 0.1;

    /** A fit of sparse data that leaves more than this share of their sum of squares is very poor. */
    private static final double POOR_FIT_RESIDUAL_SHARE = 0.5;

    private AbsentCells() {}

    /** The data with an incomplete tensor made dense, where that is faster or the fit cannot do without. */
    static Dataset forFit(Dataset data, ModelFamily family, FitRequest<?> request, Registry registry) {
        if (!(data.tensor() instanceof IncompleteTensor incomplete)) {
            return data;
        }
        Choice backend = request.backend();
        boolean backendTakesList = backend.isAuto()
                ? incomplete.observed().values().length
                        < LEAST_OBSERVED_SHARE_FOR_DENSE * data.shape().cells()
                : registry.require(Backend.class, "", backend.id()).isDefaultFor(incomplete);
        if (family.takesIncompleteTensors(request)
                && backendTakesList
                && data.weights().isEmpty()
                && data.uncertainty().isEmpty()) {
            return data;
        }
        if (!family.takesIncompleteTensors(request)) {
            Memory.require(
                    data.shape().cells(),
                    "this fit of the family " + family.id() + " holds every cell, observed or not, and a dense "
                            + data.shape() + " tensor");
        }
        return data.withTensor(incomplete.toDense());
    }

    /** Warns where ratings or measurements may have been fitted as if every cell that is not listed were zero. */
    static void warnOfPoorFit(Dataset data, double error, Findings.Builder findings) {
        if (data.tensor() instanceof SparseTensor sparse
                && sparse.values().length < data.shape().cells()
                && error * error > POOR_FIT_RESIDUAL_SHARE
                && !data.provenance().containsKey("absent")) {
            findings.warn(String.format(
                    Locale.ROOT,
                    "The model explains only %.2g%% of the sum of squares, with every cell that is not listed taken for zero. If those cells are unknown, as with ratings, read the data with --absent missing; --absent zero confirms that they are zero.",
                    100 * Math.max(0, 1 - error * error)));
        }
    }
}
