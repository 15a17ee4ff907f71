package dev.polyad.testkit;

import dev.polyad.FitRequest;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Plugin;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;

/**
 * A contract whose checks run fits, and so need {@code framework-core} and the family's module on the class path. The
 * default problem suits any family that can describe a CP model of rank 2.
 *
 * @param <T> the kind of service
 * @since 1.0
 */
public abstract class FittingContract<T extends Plugin> extends PluginContract<T> {
    FittingContract(Class<T> kind) {
        super(kind);
    }

    /**
     * Makes the data to fit. The checks derive their cases with gaps, weights or other units from these, and compare
     * with a second call to see whether they were modified.
     *
     * @return new data on each call, with the same values and no missing cell. By default: 8 x 8 x 6, positive,
     *     symmetric in the first two modes, and within about 1% of CP rank 2
     */
    protected Dataset data() {
        Planted planted = Planted.seed(1);
        Matrix shared = peaks(planted, 8);
        DenseTensor noise = planted.tensor(8, 8, 6);
        noise = Tensors.hadamard(noise, Tensors.permute(noise, 1, 0, 2));
        return Dataset.of(Tensors.hadamard(
                CpModel.of(shared, shared, peaks(planted, 6)).reconstruct(), noise.map(x -> Math.exp(0.01 * x))));
    }

    /** Columns that are large in different rows, which makes an easy problem that one term cannot fit. */
    private static Matrix peaks(Planted planted, int rows) {
        Matrix factor = planted.uniform(rows, 2);
        for (int row = 0; row < rows; row++) {
            factor.set(row, row % 2, 1 + factor.get(row, row % 2));
            factor.set(row, 1 - row % 2, 0.01 * factor.get(row, 1 - row % 2));
        }
        return factor;
    }

    /**
     * The family, rank and settings that fit {@link #data()}. Each check then sets what it needs, such as the solver,
     * the threads or the iteration limit.
     *
     * @param plugin the one under test
     * @return by default the plugin's family at rank 2
     */
    protected FitRequest<?> request(T plugin) {
        return FitRequest.of(plugin.family().isEmpty() ? plugin.id() : plugin.family(), Rank.of(2), Model.class);
    }

    /** The data with one cell in ten missing. */
    final Dataset dataWithGaps() {
        return data().withTensor(Planted.seed(2).withMissing(data().tensor().toDense(), 0.1));
    }

    final void assertUntouched(Dataset used) {
        Checks.assertSameBits(data().tensor().toDense(), used.tensor().toDense(), "the data were modified");
    }
}
