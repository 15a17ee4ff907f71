package dev.polyad.core.internal.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.core.internal.kernel.VectorCode;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.storage.Loading;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.PackedValues;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarrowProductsTest {
    private final Planted planted = Planted.seed(4);

    @TempDir
    Path folder;

    private DenseTensor wholeNumbers(Shape shape) {
        Random random = new Random(shape.cells());
        return DenseTensor.zeros(shape).map(zero -> random.nextInt(60_000) - 20_000);
    }

    private DenseTensor mapped(DenseTensor values, NumberType type) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(
                        3 + type.bytes() * (int) values.shape().cells())
                .position(3);
        for (double value : values.toArray()) {
            if (type == NumberType.FLOAT32) {
                bytes.putFloat((float) value);
            } else {
                bytes.putShort((short) value);
            }
        }
        return Loading.mapped(
                Files.write(folder.resolve("values"), bytes.array()), 3, values.shape(), type, ByteOrder.BIG_ENDIAN);
    }

    private static DenseOperator open(DenseTensor tensor) {
        return DenseOperator.of(
                tensor, Sums.squares(tensor, Parallel.sequential()), true, Kernels.best(), Parallel.sequential());
    }

    private static void assertNear(double[] expected, double[] actual, double share) {
        assertArrayEquals(
                expected,
                actual,
                share * Arrays.stream(expected).map(Math::abs).max().orElseThrow());
    }

    /** Doubles must give the bits of an ordinary tensor, and single precision nearly, also with factors beyond its range. */
    private void assertProductsOfDoubles(DenseTensor narrow, int rank) {
        VectorCode.orSkip();
        TensorOperator plain = open(narrow.copy());
        TensorOperator exact = open(narrow);
        TensorOperator single = DenseOperator.inSinglePrecision(exact).orElseThrow();
        assertTrue(DenseOperator.inSinglePrecision(plain).isEmpty());
        Matrix[] factors = planted.cp(rank, narrow.shape().sizes()).factorsWithWeightsIn(0);
        factors[0].scale(1e60);
        factors[1].scale(1e-70);
        for (int step = 0; step < 3 * factors.length; step++) {
            int mode = step % factors.length;
            Matrix[] results = {factors[mode].copy(), factors[mode].copy(), factors[mode].copy()};
            plain.mttkrp(mode, factors, results[0]);
            exact.mttkrp(mode, factors, results[1]);
            single.mttkrp(mode, factors, results[2]);
            assertNear(results[0].data(), results[1].data(), 1e-12);
            assertNear(results[0].data(), results[2].data(), 1e-5);
            assertFalse(Arrays.equals(results[1].data(), results[2].data()), "single precision must have run");
            factors[mode].scale(-0.7);
        }
        for (int kept = 0; kept < factors.length; kept++) {
            Matrix[] others = factors.clone();
            others[kept] = null;
            assertNear(plain.project(others).toArray(), single.project(others).toArray(), 1e-5);
        }
        assertEquals(1, exact.squaredResidual(factors) / plain.squaredResidual(factors), 1e-12);
        assertTrue(PackedValues.of(narrow).isPresent(), "no product may widen the tensor");
    }

    @ParameterizedTest
    @CsvSource({
        "7x5x3,1,FLOAT32",
        "33x41x29,10,INT16",
        "9x10x11x13,19,FLOAT32",
        "2x3001x17,35,INT16",
        "1301x131,7,FLOAT32"
    })
    void valuesOnDiskGiveTheProductsOfDoubles(String sizes, int rank, NumberType type) throws IOException {
        assertProductsOfDoubles(mapped(wholeNumbers(Shape.parse(sizes)), type), rank);
    }

    @Test
    void soDoFloatsInTheHeap() {
        Shape shape = Shape.of(203, 205, 207);
        Loading loading = Loading.of(shape, NumberType.FLOAT32);
        loading.tensor().write(0, wholeNumbers(shape).toArray(), 0, (int) shape.cells());
        assertProductsOfDoubles(loading.finish(), 5);
    }

    @Test
    void valuesNearTheEndOfItsRangeKeepOutOfSinglePrecision() throws IOException {
        DenseTensor huge = mapped(wholeNumbers(Shape.of(5, 6, 7)).map(x -> x * 1e33), NumberType.FLOAT32);
        assertTrue(DenseOperator.inSinglePrecision(open(huge)).isEmpty());
    }

    /** The first product would be larger than a slab may be. In the last shape, so would that of a single slice. */
    @ParameterizedTest
    @CsvSource({"61x40x40x40,26,0", "61x40x40x40,26,2", "2x42x42x42x42,32,0"})
    void slabsAddUpToTheWholeProjection(String sizes, int columns, int kept) {
        DenseTensor tensor = wholeNumbers(Shape.parse(sizes));
        Matrix[] factors = new Matrix[tensor.shape().order()];
        DenseTensor expected = tensor;
        for (int mode = 0; mode < factors.length; mode++) {
            if (mode != kept) {
                factors[mode] = planted.normal(tensor.shape().size(mode), columns - 1);
                expected = Products.project(expected, mode, factors[mode], Parallel.sequential());
            }
        }
        assertNear(expected.toArray(), open(tensor).project(factors).toArray(), 1e-12);
    }
}
