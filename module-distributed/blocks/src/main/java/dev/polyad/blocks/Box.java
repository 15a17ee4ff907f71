package dev.polyad.blocks;

import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A rectangular part of a tensor. Immutable. */
public final class Box {
    private static final int PIECE_CELLS = 1 << 18;

    private final int[] from;
    private final Shape shape;

    /** The part that begins at the index {@code from}. */
    public Box(int[] from, Shape shape) {
        this.from = from.clone();
        this.shape = shape;
    }

    /** All of a tensor. */
    public static Box whole(Shape shape) {
        return new Box(new int[shape.order()], shape);
    }

    /** Receives cells that are consecutive both in a box and in the tensor around it. */
    @FunctionalInterface
    public interface Run<E extends Exception> {
        /** The two positions are row-major. */
        void accept(long inBox, long inTensor, int length) throws E;
    }

    /** The sizes. */
    public Shape shape() {
        return shape;
    }

    /** The first index in a mode. */
    public int from(int mode) {
        return from[mode];
    }

    /** The box of the same cells in the tensor with its modes in reverse order. */
    Box reversed() {
        return new Box(reverse(from), Shape.of(reverse(shape.sizes())));
    }

    static int[] reverse(int[] values) {
        return IntStream.range(0, values.length)
                .map(i -> values[values.length - 1 - i])
                .toArray();
    }

    /** The smallest box that holds this one and another. */
    public Box around(Box other) {
        int[] first = new int[from.length];
        int[] sizes = new int[from.length];
        for (int m = 0; m < from.length; m++) {
            first[m] = Math.min(from[m], other.from[m]);
            sizes[m] = Math.max(from[m] + shape.size(m), other.from[m] + other.shape.size(m)) - first[m];
        }
        return new Box(first, Shape.of(sizes));
    }

    /** Where this lies within a larger box. */
    public Box within(Box outer) {
        return new Box(
                IntStream.range(0, from.length)
                        .map(m -> from[m] - outer.from[m])
                        .toArray(),
                shape);
    }

    /** The tensor's index of the cell at a row-major position of the box. */
    int[] index(long inBox) {
        int[] index = shape.index(inBox);
        Arrays.setAll(index, mode -> index[mode] + from[mode]);
        return index;
    }

    /** A copy of the rows of a factor that this box needs. */
    public Matrix rowsOf(int mode, Matrix factor) {
        return factor.rowRange(from[mode], from[mode] + shape.size(mode));
    }

    /** Cuts it into pieces of 2 MB at most, in the order in which a row-major or a column-major file holds them. */
    public List<Box> pieces(boolean columnMajor) {
        if (columnMajor) {
            return reversed().pieces(false).stream().map(Box::reversed).toList();
        }
        if (shape.cells() <= PIECE_CELLS) {
            return List.of(this);
        }
        int mode = 0;
        while (shape.size(mode) == 1) {
            mode++;
        }
        int step = (int) Math.max(1, PIECE_CELLS / shape.cells(mode + 1, shape.order()));
        List<Box> pieces = new ArrayList<>();
        for (long first = 0; first < shape.size(mode); first += step) {
            int[] start = from.clone();
            start[mode] += (int) first;
            Shape slab = shape.with(mode, (int) Math.min(step, shape.size(mode) - first));
            pieces.addAll(new Box(start, slab).pieces(false));
        }
        return pieces;
    }

    /** Visits its cells in row-major order, in runs that are as long as a tensor of this shape allows. */
    public <E extends Exception> void forEachRun(Shape tensor, Run<E> run) throws E {
        int order = shape.order();
        int inner = order - 1;
        while (inner > 0 && shape.size(inner) == tensor.size(inner) && shape.cells(inner - 1, order) <= PIECE_CELLS) {
            inner--;
        }
        int length = (int) shape.cells(inner, order);
        int[] index = from.clone();
        for (long inBox = 0, cells = shape.cells(); inBox < cells; inBox += length) {
            run.accept(inBox, tensor.offset(index), length);
            for (int mode = inner - 1; mode >= 0 && ++index[mode] == from[mode] + shape.size(mode); mode--) {
                index[mode] = from[mode];
            }
        }
    }

    /** A row-major copy of its cells in a tensor. */
    public double[] cut(DenseTensor tensor) {
        double[] values = Memory.doubles(shape.cells(), "a " + shape + " block");
        forEachRun(tensor.shape(), (inBox, inTensor, length) -> tensor.read(inTensor, values, (int) inBox, length));
        return values;
    }

    /** Overwrites its cells in a tensor with row-major values. */
    public void paste(double[] values, DenseTensor tensor) {
        forEachRun(tensor.shape(), (inBox, inTensor, length) -> tensor.write(inTensor, values, (int) inBox, length));
    }

    /** Adds row-major values to its cells in a tensor. */
    public void add(double[] values, DenseTensor tensor) {
        forEachRun(tensor.shape(), (inBox, inTensor, length) -> {
            for (int i = 0; i < length; i++) {
                tensor.setFlat(inTensor + i, tensor.getFlat(inTensor + i) + values[(int) inBox + i]);
            }
        });
    }
}
