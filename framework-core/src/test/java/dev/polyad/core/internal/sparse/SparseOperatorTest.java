package dev.polyad.core.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.core.internal.kernel.Kernels;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseOperatorTest {
    private static final Parallel THREADS = new Parallel() {
        @Override
        public int threads() {
            return 3;
        }

        @Override
        public void forEach(int count, IntConsumer task) {
            IntStream.range(0, count).parallel().forEach(task);
        }
    };

    /** Most entries have low indices, so that a few rows are longer than a task. */
    private static SparseTensor skewed(Random random, int entries, int... sizes) {
        int[][] indices = new int[sizes.length][];
        Arrays.setAll(
                indices,
                mode -> random.doubles(entries)
                        .mapToInt(x -> (int) (sizes[mode] * x * x * x))
                        .toArray());
        return SparseTensor.of(
                Shape.of(sizes), indices, random.doubles(entries, -1, 2).toArray());
    }

    private static Matrix plainMttkrp(SparseTensor tensor, int mode, Matrix[] factors) {
        Matrix sums = Matrix.zeros(factors[mode].rows(), factors[mode].columns());
        for (int e = 0; e < tensor.values().length; e++) {
            int[] index = tensor.index(e);
            for (int r = 0; r < sums.columns(); r++) {
                double term = tensor.values()[e];
                for (int other = 0; other < index.length; other++) {
                    term *= other == mode ? 1 : factors[other].get(index[other], r);
                }
                sums.set(index[mode], r, sums.get(index[mode], r) + term);
            }
        }
        return sums;
    }

    /** Asks for modes in any order, and changes a factor or the rank between calls, so that a stale product would show. */
    private static void assertPlainProducts(SparseTensor tensor, int rank, int calls, long seed) {
        Random random = new Random(seed);
        Planted planted = Planted.seed(seed);
        TensorOperator threaded = new SparseOperator(tensor, Kernels.best(), THREADS);
        TensorOperator alone = new SparseOperator(tensor, Kernels.best(), Parallel.sequential());
        for (int columns : new int[] {rank, 2}) {
            Matrix[] factors = planted.cp(columns, tensor.shape().sizes()).factorsWithWeightsIn(0);
            for (int call = 0; call < calls; call++) {
                int mode = call < factors.length ? call : random.nextInt(factors.length);
                Matrix result = factors[mode].copy();
                Matrix again = factors[mode].copy();
                threaded.mttkrp(mode, factors, result);
                alone.mttkrp(mode, factors, again);
                assertArrayEquals(plainMttkrp(tensor, mode, factors).data(), result.data(), 1e-8);
                assertArrayEquals(result.data(), again.data(), "the threads must not change a bit");
                factors[random.nextInt(factors.length)].scale(random.nextBoolean() ? 1 : -0.75);
            }
        }
    }

    @Property(tries = 60, seed = "1")
    void productsMatchPlainLoops(
            @ForAll @IntRange(min = 2, max = 7) int order,
            @ForAll @IntRange(min = 1, max = 40) int rank,
            @ForAll @IntRange(min = 0, max = 2000) int entries,
            @ForAll long seed) {
        Random random = new Random(seed);
        int[] sizes = random.ints(order, 0, 4)
                .map(kind -> new int[] {1, 3, 9, 200}[kind])
                .toArray();
        assertPlainProducts(skewed(random, entries, sizes), rank, 12, seed);
    }

    /** The groups are: none; one with its rows made beforehand; two; and one with too many rows for that. */
    @ParameterizedTest
    @CsvSource({"3000x2000x4000,3", "20x30x900x800,3", "20x30x70x40,2", "100x110x90000,2"})
    void soDoLongListsInGroupsOfModes(String sizes, int groups) {
        SparseTensor tensor = skewed(new Random(2), 250_000, Shape.parse(sizes).sizes());
        assertEquals(groups, ModeGroup.of(tensor).size());
        assertPlainProducts(tensor, 5, 6, 2);
    }

    @Property(tries = 40, seed = "1")
    void entriesAreSortedAndAddedWhateverTheShape(@ForAll @IntRange(min = 1, max = 6) int order, @ForAll long seed) {
        Random random = new Random(seed);
        int[] sizes = random.ints(order, 0, 3)
                .map(kind -> new int[] {2, 5000, Integer.MAX_VALUE}[kind])
                .toArray();
        int[][] indices = new int[order][];
        Arrays.setAll(
                indices,
                mode -> random.ints(300, 0, 4)
                        .map(step -> (int) ((sizes[mode] - 1L) * step / 3))
                        .toArray());
        double[] values = random.doubles(300).toArray();
        Map<int[], Double> expected = new TreeMap<>(Arrays::compare);
        for (int e = 0; e < values.length; e++) {
            int entry = e;
            expected.merge(Arrays.stream(indices).mapToInt(mode -> mode[entry]).toArray(), values[e], Double::sum);
        }
        SparseTensor tensor = SparseTensor.of(Shape.of(sizes), indices, values);
        assertArrayEquals(
                expected.keySet().toArray(),
                IntStream.range(0, tensor.values().length)
                        .mapToObj(tensor::index)
                        .toArray());
        assertArrayEquals(expected.values().stream().mapToDouble(x -> x).toArray(), tensor.values());
    }
}
