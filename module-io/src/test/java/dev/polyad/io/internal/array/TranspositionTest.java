package dev.polyad.io.internal.array;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TranspositionTest {
    /** Small buffers and small blocks take the paths that a tensor of more than 2^31 cells takes. */
    @Property(tries = 300, seed = "1")
    void anyBufferGivesTheColumnMajorOrder(@ForAll long seed, @ForAll @IntRange(min = 1, max = 700) int capacity)
            throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        int order = random.nextInt(1, 6);
        Shape shape = Shape.of(random.ints(order, 1, order < 3 ? 40 : 6).toArray());
        int cells = (int) shape.cells();
        double[][] blocks = new double[(cells + 7) / 8][];
        Arrays.setAll(blocks, b -> new double[Math.min(8, cells - 8 * b)]);
        DenseTensor tensor = DenseTensor.wrapBlocks(shape, List.of(blocks));
        DoubleBuffer stream =
                DoubleBuffer.wrap(IntStream.range(0, cells).asDoubleStream().toArray());
        new Transposition(tensor, capacity, true).run(stream::get);
        for (int cell = 0; cell < cells; cell++) {
            int[] index = shape.index(cell);
            long position = IntStream.range(0, order)
                    .mapToLong(mode -> index[mode] * shape.cells(0, mode))
                    .sum();
            assertEquals(position, tensor.getFlat(cell));
        }
        DoubleBuffer written = DoubleBuffer.allocate(cells);
        new Transposition(tensor, capacity, false).run(written::put);
        assertArrayEquals(stream.array(), written.array());
    }
}
