package dev.polyad.blocks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcessorGridTest {
    @Property(seed = "1", tries = 100)
    void blocksCoverEachCellOnceAndKnowTheirOwner(
            @ForAll @Size(min = 2, max = 4) List<@IntRange(min = 1, max = 7) Integer> sizes,
            @ForAll @IntRange(min = 1, max = 12) int processors) {
        Shape shape = Shape.of(sizes.stream().mapToInt(size -> size).toArray());
        ProcessorGrid grid = ProcessorGrid.choose(shape, processors);
        long covered = 0;
        for (int processor = 0; processor < grid.size(); processor++) {
            Box block = grid.block(processor);
            for (long cell = 0; cell < block.shape().cells(); cell++, covered++) {
                assertEquals(processor, grid.owner(block.index(cell)));
            }
        }
        assertEquals(shape.cells(), covered);
    }

    @Property(seed = "2", tries = 200)
    void noOtherGridHasLessTraffic(
            @ForAll @Size(3) List<@IntRange(min = 24, max = 900) Integer> sizes,
            @ForAll @IntRange(min = 1, max = 24) int processors) {
        Shape shape = Shape.of(sizes.get(0), sizes.get(1), sizes.get(2));
        Shape chosen = ProcessorGrid.choose(shape, processors).parts();
        assertEquals(processors, chosen.cells());
        for (int a = 1; a <= processors; a++) {
            for (int b = 1; a * b <= processors; b++) {
                if (processors % (a * b) == 0) {
                    assertTrue(rows(shape, chosen) <= rows(shape, Shape.of(a, b, processors / a / b)) + 1e-6);
                }
            }
        }
    }

    private static double rows(Shape shape, Shape parts) {
        return IntStream.range(0, 3)
                .mapToDouble(m -> (double) shape.size(m) / parts.size(m))
                .sum();
    }

    /** Table 7.1 of Kolomvakis (2019). */
    @ParameterizedTest
    @CsvSource({"3,2,2x1x1", "3,16,4x2x2", "3,256,8x8x4", "4,128,4x4x4x2", "5,64,4x2x2x2x2", "5,256,4x4x4x2x2"})
    void cubesGetTheGridsOfTheThesis(int order, int processors, String expected) {
        Shape cube = Shape.of(IntStream.range(0, order).map(mode -> 64).toArray());
        assertEquals(expected, ProcessorGrid.choose(cube, processors).parts().toString());
    }

    @Test
    void aTensorTooSmallForAllTakesAsManyAsItCan() {
        assertEquals(6, ProcessorGrid.choose(Shape.of(3, 2, 2), 7).size());
    }
}
