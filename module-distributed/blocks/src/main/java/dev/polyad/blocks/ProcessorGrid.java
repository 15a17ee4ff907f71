package dev.polyad.blocks;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A tensor cut into one block per processor (Kolomvakis 2019, chapter 6). Processors are numbered row-major over the
 * grid, and the sizes of a mode's parts differ by at most 1. Immutable.
 */
public final class ProcessorGrid {
    private final Shape tensor;
    private final Shape parts;

    /** The grid that cuts each mode of a tensor into so many parts. */
    public ProcessorGrid(Shape tensor, Shape parts) {
        if (parts.order() != tensor.order()
                || IntStream.range(0, parts.order()).anyMatch(mode -> parts.size(mode) > tensor.size(mode))) {
            throw new InvalidInputException("a " + tensor + " tensor cannot be cut into " + parts + " blocks");
        }
        this.tensor = tensor;
        this.parts = parts;
    }

    /**
     * The grid with the least traffic. A processor sends 2·R·Σ (Iₙ/pₙ − Iₙ/p) words of factors per sweep, so that is
     * the one with the least Σ Iₙ/pₙ at any rank. It has fewer processors only where the tensor is too small for all.
     */
    public static ProcessorGrid choose(Shape tensor, int processors) {
        for (int count = processors; ; count--) {
            Optional<int[]> best = cheapest(tensor, 0, count, new HashMap<>());
            if (best.isPresent()) {
                return new ProcessorGrid(tensor, Shape.of(best.get()));
            }
        }
    }

    /** The best parts for the modes from this one on. Ties cut the earlier mode, whose blocks are contiguous on disk. */
    private static Optional<int[]> cheapest(
            Shape tensor, int mode, int count, Map<List<Integer>, Optional<int[]>> known) {
        if (mode == tensor.order()) {
            return count == 1 ? Optional.of(new int[tensor.order()]) : Optional.empty();
        }
        Optional<int[]> best = known.get(List.of(mode, count));
        if (best != null) {
            return best;
        }
        best = Optional.empty();
        double least = Double.POSITIVE_INFINITY;
        for (int own = Math.min(count, tensor.size(mode)); own >= 1; own--) {
            Optional<int[]> rest = count % own == 0 ? cheapest(tensor, mode + 1, count / own, known) : Optional.empty();
            if (rest.isPresent()) {
                int[] parts = rest.get().clone();
                parts[mode] = own;
                double rows = IntStream.range(mode, parts.length)
                        .mapToDouble(m -> (double) tensor.size(m) / parts[m])
                        .sum();
                if (rows < least * (1 - 1e-12)) {
                    least = rows;
                    best = Optional.of(parts);
                }
            }
        }
        known.put(List.of(mode, count), best);
        return best;
    }

    /** Where part {@code index} begins when {@code length} things are shared evenly among {@code count}. */
    public static int start(int length, int count, int index) {
        return (int) ((long) length * index / count);
    }

    /** The shape of the tensor. */
    public Shape tensor() {
        return tensor;
    }

    /** The number of parts in each mode. */
    public Shape parts() {
        return parts;
    }

    /** The number of processors. */
    public int size() {
        return Math.toIntExact(parts.cells());
    }

    /** A processor's block. */
    public Box block(int processor) {
        int[] at = parts.index(processor);
        int[] from = new int[at.length];
        int[] sizes = new int[at.length];
        for (int mode = 0; mode < at.length; mode++) {
            from[mode] = start(tensor.size(mode), parts.size(mode), at[mode]);
            sizes[mode] = start(tensor.size(mode), parts.size(mode), at[mode] + 1) - from[mode];
        }
        return new Box(from, Shape.of(sizes));
    }

    /** The processor whose block holds a cell. */
    public int owner(int[] index) {
        int[] at = new int[index.length];
        Arrays.setAll(at, mode -> (int) (((index[mode] + 1L) * parts.size(mode) - 1) / tensor.size(mode)));
        return (int) parts.offset(at);
    }

    /** In ascending order, the processors that have the same rows of a mode's factor as this one, itself included. */
    public int[] group(int mode, int processor) {
        int part = parts.index(processor)[mode];
        return IntStream.range(0, size())
                .filter(other -> parts.index(other)[mode] == part)
                .toArray();
    }

    /** In ascending order, the processors that differ from this one in no other mode: together they have every row. */
    public int[] line(int mode, int processor) {
        int[] at = parts.index(processor);
        int[] line = new int[parts.size(mode)];
        for (at[mode] = 0; at[mode] < line.length; at[mode]++) {
            line[at[mode]] = (int) parts.offset(at);
        }
        return line;
    }
}
