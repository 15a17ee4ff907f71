package dev.polyad.cp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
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
}
