package dev.polyad.grid.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.testkit.Planted;
import java.util.function.UnaryOperator;

/** Noisy planted data, and a fit of a fixed number of sweeps from a fixed start. */
record Problem(Dataset data, FitRequest<CpModel> request) {
    static final int SWEEPS = 12;

    static Problem of(int... sizes) {
        Planted planted = Planted.seed(sizes.length);
        DenseTensor tensor = planted.noisy(planted.cp(3, sizes).reconstruct(), 0.1);
        return new Problem(
                Dataset.of(tensor),
                Cp.rank(3)
                        .solver("als")
                        .startFrom(planted.nonnegativeCp(3, sizes))
                        .tolerance(0)
                        .maxIterations(SWEEPS));
    }

    Problem with(UnaryOperator<FitRequest<CpModel>> change) {
        return new Problem(data, change.apply(request));
    }

    /** Has something happen after a sweep, which is in mid-fit. */
    Problem after(int sweep, Runnable event) {
        return with(fit -> fit.onProgress(fit.listener().andThen(progress -> {
            if (progress.iteration() == sweep) {
                event.run();
            }
        })));
    }

    FitResult<CpModel> fit(Polyad polyad, String backend) {
        return polyad.fit(data, request.backend(backend));
    }

    /** Checks every weight and every entry of the unit factors against the local fit. */
    void assertIsLocalModel(Polyad polyad, CpModel actual) {
        CpModel expected =
                with(fit -> fit.onProgress(progress -> {})).fit(polyad, "local").model();
        assertArrayEquals(expected.weights(), actual.weights(), 1e-8 * expected.weights()[0]);
        for (int mode = 0; mode < data.shape().order(); mode++) {
            assertArrayEquals(expected.factor(mode).data(), actual.factor(mode).data(), 1e-8);
        }
    }
}
