package dev.polyad.hooi;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Tucker;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.Reference;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressorTest {
    private static TuckerModel compress(DenseTensor tensor, int... ranks) {
        Map<String, Object> answers = Map.of(
                "data",
                Dataset.of(tensor),
                "parallel",
                Parallel.sequential(),
                "seed",
                1L,
                "request",
                Tucker.ranks(ranks),
                "isLocal",
                true);
        FitContext context = (FitContext) Proxy.newProxyInstance(
                FitContext.class.getClassLoader(),
                new Class<?>[] {FitContext.class},
                (proxy, method, arguments) -> answers.get(method.getName()));
        try (Polyad polyad = Polyad.load()) {
            TuckerModel model =
                    polyad.registry().require(Compressor.class, "", "tucker").compress(context, ranks);
            assertArrayEquals(ranks, model.core().shape().sizes());
            Problems.assertOrthonormal(model);
            return model;
        }
    }

    @ParameterizedTest
    @CsvSource({"90x80x70, 9x9x9", "15x40x2000, 9x9x9", "2000x8x30, 9x8x9", "9x3000x7, 6x6x6", "20x21x22x23, 7x7x7x7"})
    void keepsWeakDirectionsOfExactData(String shape, String ranks) {
        DenseTensor tensor = Problems.withSingularValues(1, Problems.fallingTo(1e-9, 6), Problems.numbers(shape));
        assertEquals(0, Reference.relativeError(tensor, compress(tensor, Problems.numbers(ranks))), 1e-13);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.05})
    void losesNothingOfNoisyCollinearTerms(double noise) {
        Planted planted = Planted.seed(2);
        CpModel truth = planted.collinearCp(10, 0.9, 100, 100, 100);
        DenseTensor tensor = planted.noisy(truth.reconstruct(), noise);
        double error = Reference.relativeError(tensor, compress(tensor, 13, 13, 13));
        assertTrue(error < Reference.relativeError(tensor, truth), "error " + error);
    }

    @Test
    void completesBasesThatTheDataCannotFill() {
        DenseTensor constant = DenseTensor.zeros(Shape.of(60, 1, 50)).map(zero -> 2);
        assertEquals(0, Reference.relativeError(constant, compress(constant, 7, 1, 2)), 1e-14);
    }
}
