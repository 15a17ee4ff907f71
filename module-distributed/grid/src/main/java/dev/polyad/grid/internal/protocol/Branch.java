package dev.polyad.grid.internal.protocol;

import dev.polyad.blocks.Box;
import dev.polyad.blocks.ProcessorGrid;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Consecutive processors that get their calls through the first of them, and send their answers back that way. Nobody, the
 * driver included, then talks to more than a few others for a call.
 *
 * @param cover the smallest box around their blocks
 */
public record Branch(int head, int end, Box cover) {
    private static final int FAN_OUT = 8;

    /** The branches that the driver calls. */
    public static List<Branch> roots(ProcessorGrid grid) {
        return split(grid, 0, grid.size());
    }

    /** The branches that its head calls. */
    public List<Branch> children(ProcessorGrid grid) {
        return split(grid, head + 1, end);
    }

    /** The branches from one of the roots to the one that a processor heads. */
    public static List<Branch> pathTo(ProcessorGrid grid, int processor) {
        List<Branch> path = new ArrayList<>();
        for (List<Branch> level = roots(grid); ; ) {
            Branch branch = level.stream()
                    .filter(each -> processor < each.end)
                    .findFirst()
                    .orElseThrow();
            path.add(branch);
            if (branch.head == processor) {
                return path;
            }
            level = branch.children(grid);
        }
    }

    private static List<Branch> split(ProcessorGrid grid, int from, int to) {
        int count = Math.min(FAN_OUT, to - from);
        return IntStream.range(0, count)
                .mapToObj(i -> of(
                        grid,
                        from + ProcessorGrid.start(to - from, count, i),
                        from + ProcessorGrid.start(to - from, count, i + 1)))
                .toList();
    }

    private static Branch of(ProcessorGrid grid, int head, int end) {
        return new Branch(
                head,
                end,
                IntStream.range(head, end)
                        .mapToObj(grid::block)
                        .reduce(Box::around)
                        .orElseThrow());
    }
}
