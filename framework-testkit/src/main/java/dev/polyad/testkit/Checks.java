package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.function.Executable;

/** Assertions that the contracts share. */
final class Checks {
    /** A relative difference that rounding explains. */
    static final double ROUNDING_TOLERANCE = 1e-9;

    private Checks() {}

    /** Passes if the distance is at most {@code tolerance} times the norm of what is expected. NaN never does. */
    static void assertClose(DenseTensor expected, DenseTensor actual, double tolerance, String what) {
        assertEquals(expected.shape(), actual.shape(), what + ": the shape");
        double distance = distance(expected.toArray(), actual.toArray());
        double norm = Tensors.norm(expected);
        assertTrue(distance <= tolerance * norm, what + ": off by " + distance + " in a norm of " + norm);
    }

    static void assertClose(Matrix expected, Matrix actual, double tolerance, String what) {
        assertClose(expected.asTensor(), actual.asTensor(), tolerance, what);
    }

    static void assertSameBits(DenseTensor expected, DenseTensor actual, String what) {
        assertArrayEquals(expected.toArray(), actual.toArray(), what);
    }

    static void assertFinite(double[] values, String what) {
        assertTrue(Arrays.stream(values).allMatch(Double::isFinite), what + " is not finite");
    }

    static void assertRefused(Executable call, String what) {
        assertThrows(InvalidInputException.class, call, what + " is not refused");
    }

    /** A plugin may refuse what it cannot honour, and the check is then reported as skipped. */
    static Executable unlessRefused(Executable check) {
        return () -> {
            try {
                check.execute();
            } catch (InvalidInputException refusal) {
                Assumptions.abort("refused: " + refusal.getMessage());
            }
        };
    }

    static double distance(double[] a, double[] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                .mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i]))
                .sum());
    }

    /** Multiplies each mode by the transpose of its factor, leaving those with none alone. */
    static DenseTensor project(DenseTensor tensor, @Nullable Matrix[] factors) {
        DenseTensor projected = tensor;
        for (int mode = 0; mode < factors.length; mode++) {
            Matrix factor = factors[mode];
            projected = factor == null ? projected : Tensors.modeProduct(projected, mode, factor.transpose());
        }
        return projected;
    }
}
