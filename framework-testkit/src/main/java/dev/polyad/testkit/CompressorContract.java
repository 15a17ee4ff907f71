package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.function.Executable;

/**
 * A compressor gives orthonormal factors near the leading subspaces, and the data projected on them. The checks need
 * {@code framework-core} on the class path.
 *
 * <p>On complete tensors of order 3 and 4, the core must have the sizes asked for, and the factors must be orthonormal
 * and the core be the projection, both to 1e-9. Data of CP rank 3 with 1% noise, compressed to 3 x 3 x 3, must have a
 * relative error below 2%. One seed must give the same core twice, bit for bit, and the data must not change.
 *
 * @since 1.0
 */
public abstract class CompressorContract extends PluginContract<Compressor> {
    private static final double NOISE = 0.01;

    /** For subclasses, which name their compressors in {@link #plugins()}. */
    protected CompressorContract() {
        super(Compressor.class);
    }

    @Override
    final void addChecks(Compressor compressor, BiConsumer<String, Executable> check) {
        check.accept("projects on orthonormal factors of the sizes asked for", () -> {
            assertProjects(compressor, data(30, 20, 25), 4, 3, 5);
            assertProjects(compressor, data(6, 5, 4, 7), 3, 5, 4, 3);
        });
        check.accept("keeps the signal", () -> {
            double error = Reference.relativeError(data(30, 20, 25), compress(compressor, data(30, 20, 25), 3, 3, 3));
            assertTrue(error < 2 * NOISE, "the relative error is " + error + " at a noise level of " + NOISE);
        });
        check.accept("repeats itself and leaves the data alone", () -> {
            DenseTensor data = data(30, 20, 25);
            DenseTensor first = compress(compressor, data, 3, 3, 3).core();
            Checks.assertSameBits(data(30, 20, 25), data, "the data were modified");
            Checks.assertSameBits(first, compress(compressor, data, 3, 3, 3).core(), "the same seed");
        });
    }

    private static DenseTensor data(int... sizes) {
        Planted planted = Planted.seed(1);
        return planted.noisy(planted.cp(3, sizes).reconstruct(), NOISE);
    }

    private static TuckerModel compress(Compressor compressor, DenseTensor data, int... ranks) {
        ModelFamily family = new Bystander();
        return Visitor.inFit(
                family,
                Dataset.of(data),
                FitRequest.of(family.id(), Rank.of(1), Model.class),
                context -> compressor.compress(context, ranks.clone()));
    }

    private static void assertProjects(Compressor compressor, DenseTensor data, int... ranks) {
        TuckerModel model = compress(compressor, data, ranks);
        assertEquals(Shape.of(ranks), model.core().shape(), "the core's shape");
        for (Matrix factor : model.factors()) {
            Matrix gram = Matrices.multiply(factor.transpose(), factor);
            Checks.assertClose(
                    Matrix.identity(factor.columns()), gram, Checks.ROUNDING_TOLERANCE, "a factor's Gram matrix");
        }
        DenseTensor projected = Checks.project(data, model.factors().toArray(Matrix[]::new));
        Checks.assertClose(projected, model.core(), Checks.ROUNDING_TOLERANCE, "the core");
    }

    /** Stands for the family whose fit calls the compressor. That fit never gets as far as a model. */
    private static final class Bystander implements ModelFamily {
        @Override
        public String id() {
            return "contract-bystander";
        }

        @Override
        public String description() {
            return "Has no models.";
        }

        @Override
        public void check(Shape shape, FitRequest<?> request, Parameters parameters) {}

        @Override
        public Map<String, DenseTensor> toArrays(Model model) {
            throw new UnsupportedOperationException(description());
        }

        @Override
        public Model fromArrays(Map<String, DenseTensor> arrays) {
            throw new UnsupportedOperationException(description());
        }
    }
}
