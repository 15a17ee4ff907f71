package dev.polyad.grid.internal.driver;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.net.LinkException;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.tensor.SparseTensor;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The entries of a sparse tensor, by the processor whose block holds them. */
final class SparseBlocks {
    private final SparseTensor tensor;
    private final ProcessorGrid grid;
    private final int[][] entries;

    SparseBlocks(SparseTensor tensor, ProcessorGrid grid) {
        this.tensor = tensor;
        this.grid = grid;
        IntStream.Builder[] lists = new IntStream.Builder[grid.size()];
        Arrays.setAll(lists, processor -> IntStream.builder());
        for (int entry = 0; entry < tensor.values().length; entry++) {
            if (!Double.isFinite(tensor.values()[entry])) {
                throw new InvalidInputException(
                        "the value at " + Arrays.toString(tensor.index(entry)) + " is " + tensor.values()[entry]
                                + "; a sparse tensor on the grid takes no missing cells or infinities");
            }
            lists[grid.owner(tensor.index(entry))].add(entry);
        }
        entries = Arrays.stream(lists).map(list -> list.build().toArray()).toArray(int[][]::new);
    }

    int count(int processor) {
        return entries[processor].length;
    }

    void stream(Link worker, int processor) throws LinkException {
        Box block = grid.block(processor);
        int order = block.shape().order();
        for (int first = 0, count; first < count(processor); first += count) {
            count = Math.min(Job.ENTRIES_PER_PIECE, count(processor) - first);
            double[] piece = new double[count * (order + 1)];
            for (int i = 0, at = 0; i < count; i++) {
                int entry = entries[processor][first + i];
                for (int mode = 0; mode < order; mode++) {
                    piece[at++] = tensor.indices(mode)[entry] - block.from(mode);
                }
                piece[at++] = tensor.values()[entry];
            }
            worker.drain();
            worker.send(piece);
        }
    }
}
