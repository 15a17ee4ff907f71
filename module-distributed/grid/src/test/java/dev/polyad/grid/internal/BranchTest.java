package dev.polyad.grid.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.grid.internal.protocol.Branch;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BranchTest {
    @Test
    void everyProcessorOfTheLargestGridIsFourCallsFromTheDriverAtMost() {
        ProcessorGrid grid = ProcessorGrid.choose(Shape.of(100, 90, 80), 1000);
        List<Integer> reached = new ArrayList<>();
        Branch.roots(grid).forEach(root -> visit(grid, root, 1, reached));
        assertEquals(IntStream.range(0, 1000).boxed().toList(), reached);
    }

    private static void visit(ProcessorGrid grid, Branch branch, int depth, List<Integer> reached) {
        reached.add(branch.head());
        assertTrue(depth <= 4 && branch.children(grid).size() <= 8);
        assertEquals(depth, Branch.pathTo(grid, branch.head()).size());
        for (Branch child : branch.children(grid)) {
            assertEquals(
                    branch.cover().shape(), branch.cover().around(child.cover()).shape());
            visit(grid, child, depth + 1, reached);
        }
    }
}
