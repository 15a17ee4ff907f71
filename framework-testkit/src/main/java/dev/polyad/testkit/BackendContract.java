package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Dataset;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;

/**
 * A backend's contractions agree with plain loops, however its caller changes the factors between them.
 *
 * <p>On small tensors of order 2 to 4, the norm, the MTTKRPs and the residual must be right to 1e-9, and neither the
 * data nor the factors may change. The same tolerance holds for missing cells, weights and mode products, each of which
 * may be refused. A residual of 1e-10 of the data's norm must be right to 1%. An update of a factor, if the backend
 * offers one, must satisfy the normal equations to 1e-6. An infinite value must be refused when the data are opened.
 * The backend is told of three threads, whose tasks run one by one in reverse order.
 *
 * @since 1.0
 */
public abstract class BackendContract extends PluginContract<Backend> {
    private static final int RANK = 3;
    private static final int[][] SHAPES = {{7, 5}, {9, 4, 11}, {5, 1, 6}, {3, 4, 2, 5}};

    /** Three tasks at a time, in an order that no result may depend on. */
    private static final Parallel BACKWARDS = new Parallel() {
        @Override
        public int threads() {
            return 3;
        }

        @Override
        public void forEach(int count, IntConsumer task) {
            IntStream.range(0, count).forEach(i -> task.accept(count - 1 - i));
        }
    };

    /** For subclasses, which name their backends in {@link #plugins()}. */
    protected BackendContract() {
        super(Backend.class);
    }

    /**
     * Converts values to the kind of tensor that the backend takes.
     *
     * @param values may hold NaN or an infinity, which must be kept; they may be shared, but not modified
     * @return a tensor of the same shape and values, which supports {@link Tensor#toDense()}; by default {@code values}
     */
    protected Tensor tensor(DenseTensor values) {
        return values;
    }

    @Override
    final void addChecks(Backend backend, BiConsumer<String, Executable> check) {
        check.accept("contracts as plain loops do", () -> {
            for (int[] shape : SHAPES) {
                DenseTensor values = Planted.seed(1).tensor(shape);
                assertContracts(backend, Dataset.of(tensor(values.copy())), values, values.map(x -> 1));
            }
        });
        check.accept("notices a factor that changed in place", () -> noticesChanges(backend));
        check.accept("keeps a tiny residual accurate", () -> keepsTinyResidual(backend));
        check.accept("leaves out missing cells", Checks.unlessRefused(() -> {
            DenseTensor gaps = Planted.seed(2).withMissing(values(), 0.2);
            assertContracts(
                    backend,
                    Dataset.of(tensor(gaps)),
                    gaps.map(x -> Double.isNaN(x) ? 0 : x),
                    gaps.map(x -> Double.isNaN(x) ? 0 : 1));
        }));
        check.accept("honours weights", Checks.unlessRefused(() -> {
            DenseTensor weights = Planted.seed(2).tensor(SHAPES[1]).map(x -> Math.max(0, 1 + x));
            assertContracts(backend, Dataset.of(tensor(values())).withWeights(weights.copy()), values(), weights);
        }));
        check.accept("refuses an infinite value", () -> {
            DenseTensor values = values();
            values.setFlat(17, Double.POSITIVE_INFINITY);
            Checks.assertRefused(() -> open(backend, Dataset.of(tensor(values))).close(), "an infinite value");
        });
        check.accept("projects as mode products do", Checks.unlessRefused(() -> projects(backend)));
        check.accept("updates a factor by least squares, or not at all", () -> updates(backend));
    }

    private static DenseTensor values() {
        return Planted.seed(1).tensor(SHAPES[1]);
    }

    private static Matrix[] factors(Shape shape) {
        return Planted.seed(3).cp(RANK, shape.sizes()).factorsWithWeightsIn(0);
    }

    private TensorOperator open(Backend backend, Dataset data) {
        return backend.open(data, parameters(backend), BACKWARDS);
    }

    private void assertContracts(Backend backend, Dataset data, DenseTensor values, DenseTensor weights) {
        DenseTensor before = data.tensor().toDense().copy();
        DenseTensor weighted = Tensors.hadamard(values, weights);
        Matrix[] factors = factors(values.shape());
        try (TensorOperator operator = open(backend, data)) {
            assertEquals(values.shape(), operator.shape(), "the shape");
            assertTrue(Set.of("vector", "scalar").contains(operator.kernel()), "the kernel is " + operator.kernel());
            double norm = Tensors.inner(weighted, values);
            assertEquals(norm, operator.squaredNorm(), Checks.ROUNDING_TOLERANCE * norm, "the squared norm");
            for (int mode = 0; mode < factors.length; mode++) {
                assertMttkrp(operator, weighted, mode, factors);
            }
            DenseTensor roots = weights.map(Math::sqrt);
            double residual = Checks.distance(
                    Tensors.hadamard(values, roots).toArray(),
                    Tensors.hadamard(CpModel.of(factors).reconstruct(), roots).toArray());
            assertEquals(
                    residual,
                    Math.sqrt(operator.squaredResidual(factors)),
                    Checks.ROUNDING_TOLERANCE * residual,
                    "residual");
            if (Arrays.stream(weights.toArray()).anyMatch(weight -> weight != 1)) {
                assertTrue(operator.weights().isPresent(), "weights() is empty");
                assertMttkrp(operator.weights().orElseThrow(), weights, 1, factors);
            }
        }
        Checks.assertSameBits(before, data.tensor().toDense(), "the data were modified");
        for (int mode = 0; mode < factors.length; mode++) {
            assertArrayEquals(factors(values.shape())[mode].data(), factors[mode].data(), "a factor was modified");
        }
    }

    private static void assertMttkrp(TensorOperator operator, DenseTensor values, int mode, Matrix[] factors) {
        Matrix expected = Reference.mttkrp(values, mode, factors);
        // What the result held before must play no part.
        Matrix result = Planted.seed(4).normal(expected.rows(), RANK);
        operator.mttkrp(mode, factors, result);
        Checks.assertClose(
                expected, result, Checks.ROUNDING_TOLERANCE, "the MTTKRP of mode " + mode + " of " + values.shape());
    }

    private void noticesChanges(Backend backend) {
        DenseTensor values = Planted.seed(1).tensor(SHAPES[3]);
        Matrix[] factors = factors(values.shape());
        Random random = new Random(1);
        try (TensorOperator operator = open(backend, Dataset.of(tensor(values)))) {
            for (int call = 0; call < 40; call++) {
                assertMttkrp(operator, values, random.nextInt(factors.length), factors);
                double[] changed = factors[random.nextInt(factors.length)].data();
                changed[random.nextInt(changed.length)] = random.nextGaussian();
            }
        }
    }

    /** Expanding the square would leave only rounding of a residual this small. */
    private void keepsTinyResidual(Backend backend) {
        Matrix[] factors = factors(Shape.of(SHAPES[1]));
        DenseTensor exact = CpModel.of(factors).reconstruct();
        DenseTensor noisy = Planted.seed(5).noisy(exact, 1e-10);
        double residual = Checks.distance(exact.toArray(), noisy.toArray());
        try (TensorOperator operator = open(backend, Dataset.of(tensor(noisy)))) {
            assertEquals(residual, Math.sqrt(operator.squaredResidual(factors)), 0.01 * residual, "the residual");
        }
    }

    private void projects(Backend backend) {
        @Nullable Matrix[] factors = factors(values().shape());
        try (TensorOperator operator = open(backend, Dataset.of(tensor(values())))) {
            for (int mode = 0; mode < factors.length; mode++) {
                Checks.assertClose(
                        Checks.project(values(), factors),
                        operator.project(factors),
                        Checks.ROUNDING_TOLERANCE,
                        "a projection");
                factors[mode] = null;
            }
        }
    }

    private void updates(Backend backend) {
        Matrix[] factors = factors(values().shape());
        Matrix old = factors[1].copy();
        try (TensorOperator operator = open(backend, Dataset.of(tensor(values())))) {
            if (operator.update(1, factors, RowUpdate.plain(), null)) {
                Matrix others = Matrices.khatriRao(factors[0], factors[2]);
                Matrix solved = Matrices.multiply(factors[1], Matrices.multiply(others.transpose(), others));
                Checks.assertClose(Reference.mttkrp(values(), 1, factors), solved, 1e-6, "the normal equations");
            } else {
                assertArrayEquals(old.data(), factors[1].data(), "update() returned false but changed the factor");
            }
        }
    }
}
