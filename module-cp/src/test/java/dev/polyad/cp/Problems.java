package dev.polyad.cp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import dev.polyad.testkit.Planted;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/** The published test problems, and a Polyad to fit them with. */
final class Problems {
    static final Polyad POLYAD = Polyad.load();

    private Problems() {}

    static Matrix matrix(int columns, double... values) {
        return Matrix.wrap(values.length / columns, columns, values);
    }

    /** Navasca, De Lathauwer and Kindermann (2008), section 4. */
    static DenseTensor navasca(double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        return CpModel.of(
                        matrix(3, 1, cos, 0, 0, sin, 1),
                        matrix(3, 3, Math.sqrt(2) * cos, 0, 0, sin, 1, 0, sin, 0),
                        Matrix.identity(3))
                .reconstruct();
    }

    static FitResult<CpModel> fit(Tensor tensor, FitRequest<CpModel> request) {
        return POLYAD.fit(Dataset.of(tensor), request);
    }

    static double match(CpModel first, CpModel second) {
        return POLYAD.compare("cp", first, second).metric("match");
    }

    static void assertRefused(String phrase, Executable call) {
        String message = assertThrows(InvalidInputException.class, call).getMessage();
        assertTrue(message.contains(phrase), message);
    }

    static boolean says(Findings findings, String words) {
        return findings.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    /** Normal columns of length 1, and weights that fall evenly in the logarithm from 1. */
    static CpModel unitNormal(Planted random, int rank, double lastWeight, int... sizes) {
        double[] weights = IntStream.range(0, rank)
                .mapToDouble(r -> Math.pow(lastWeight, r / (rank - 1.0)))
                .toArray();
        return CpModel.of(weights, random.cp(rank, sizes).normalized().factors().toArray(Matrix[]::new));
    }

    static DenseTensor without(DenseTensor tensor, Predicate<int[]> missing) {
        DenseTensor copy = tensor.copy();
        for (long cell = 0; cell < copy.shape().cells(); cell++) {
            if (missing.test(copy.shape().index(cell))) {
                copy.setFlat(cell, Double.NaN);
            }
        }
        return copy;
    }
}
