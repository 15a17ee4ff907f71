package dev.polyad.sopd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Planted symmetric terms, and a Polyad to fit them with. */
final class Problems {
    static final Polyad POLYAD = Polyad.load();

    private Problems() {}

    /** Terms with a pattern such as {@code abab}, and one size per letter. The first {@code negative} are subtracted. */
    static CpModel planted(long seed, String pattern, int rank, int negative, int... sizes) {
        Planted random = Planted.seed(seed);
        List<Matrix> factors =
                Arrays.stream(sizes).mapToObj(size -> random.normal(size, rank)).toList();
        return CpModel.of(
                IntStream.range(0, rank).mapToDouble(r -> r < negative ? -1 : 1).toArray(),
                pattern.chars().mapToObj(letter -> factors.get(letter - 'a')).toArray(Matrix[]::new));
    }

    static FitResult<CpModel> fit(Tensor tensor, FitRequest<CpModel> request) {
        return POLYAD.fit(Dataset.of(tensor), request);
    }

    static double worstMatch(CpModel first, CpModel second) {
        return POLYAD.compare("sopd", first, second).metric("worstMatch");
    }

    static void assertSameTensor(Model expected, Model actual, double tolerance) {
        DenseTensor values = expected.reconstruct();
        assertArrayEquals(values.toArray(), actual.reconstruct().toArray(), tolerance * Tensors.norm(values));
    }

    static String refusal(Tensor tensor, FitRequest<CpModel> request) {
        return assertThrows(InvalidInputException.class, () -> fit(tensor, request))
                .getMessage();
    }
}
