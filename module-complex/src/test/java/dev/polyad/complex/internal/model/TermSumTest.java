package dev.polyad.complex.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TermSumTest {
    @Property(tries = 30, seed = "21")
    void theRealFormAndTheCanonicalFormKeepTheTensor(@ForAll long seed, @ForAll @IntRange(min = 2, max = 5) int order) {
        Random random = new Random(seed);
        int[] sizes = random.ints(order, 2, 5).toArray();
        Term term = Term.normal(sizes, random.ints(order, 1, 3).toArray(), random);
        DenseTensor tensor = term.toTensor(Parallel.sequential());
        assertEquals(0, Reference.relativeError(tensor, new TermSum(List.of(term)).asRealCp()), 1e-12);
        assertEquals(0, Reference.relativeError(tensor, new TermSum(List.of(term.canonical()))), 1e-12);
        assertEquals(Tensors.norm(tensor), term.norm(), 1e-12 * term.norm());
    }

    @Property(tries = 20, seed = "21")
    void realMapsOfEveryModeActOnTheModelAsOnItsTensor(@ForAll long seed, @ForAll boolean reflects) {
        Random random = new Random(seed);
        TermSum model = new TermSum(List.of(
                Term.normal(new int[] {4, 3, 3}, new int[] {2, 2, 1}, random),
                Term.normal(new int[] {4, 3, 3}, new int[] {1, 1, 1}, random)));
        Planted planted = Planted.seed(seed);
        double angle = random.nextDouble(7);
        double sign = reflects ? -1 : 1;
        Matrix[] maps = {
            planted.normal(2, 4),
            planted.normal(5, 3),
            planted.normal(3, 3),
            Matrix.of(
                    new double[] {Math.cos(angle), -sign * Math.sin(angle)},
                    new double[] {Math.sin(angle), sign * Math.cos(angle)})
        };
        assertEquals(
                0,
                Reference.relativeError(
                        TuckerModel.of(model.reconstruct(), maps).reconstruct(),
                        model.mapped((mode, factor) -> Matrices.multiply(maps[mode], factor))),
                1e-12);
    }
}
