package dev.polyad.hooi.internal.model;

import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Reads and limits the size of a core. */
public final class Ranks {
    private Ranks() {}

    /** One rank per mode, none above its mode's size; a single number stands for every mode. */
    public static int[] of(Rank rank, Shape shape) {
        int[] given = rank.perMode();
        if (given.length != 1 && given.length != shape.order()) {
            throw new InvalidInputException("rank " + rank + " has " + given.length + " numbers, but data of shape "
                    + shape + " need one for each of their " + shape.order() + " modes");
        }
        int[] ranks = new int[shape.order()];
        for (int mode = 0; mode < ranks.length; mode++) {
            ranks[mode] = given[given.length == 1 ? 0 : mode];
            if (ranks[mode] > shape.size(mode)) {
                throw new InvalidInputException("the Tucker rank " + ranks[mode] + " of mode " + mode
                        + " is above that mode's size, " + shape.size(mode));
            }
        }
        return ranks;
    }

    /** The sizes cut to a limit, and each to the product of the others, beyond which a core's slices are dependent. */
    public static int[] atMost(int limit, int[] sizes) {
        int[] ranks = Arrays.stream(sizes).map(size -> Math.min(size, limit)).toArray();
        for (int mode = 0; mode < ranks.length; mode++) {
            ranks[mode] =
                    (int) Math.min(ranks[mode], Shape.of(ranks).with(mode, 1).cells());
        }
        return ranks;
    }

    /** The dimension of the set of tensors of a shape that have these ranks. */
    public static double freeParameters(Shape shape, int[] ranks) {
        return Shape.of(ranks).cells()
                + IntStream.range(0, ranks.length)
                        .mapToDouble(mode -> (double) (shape.size(mode) - ranks[mode]) * ranks[mode])
                        .sum();
    }

    /** The modes whose rank is below their size, the one that shrinks the tensor most in front. */
    public static List<Integer> truncatedModes(Shape shape, int[] ranks) {
        List<Integer> modes = new ArrayList<>();
        for (int mode = 0; mode < ranks.length; mode++) {
            if (ranks[mode] < shape.size(mode)) {
                modes.add(mode);
            }
        }
        modes.sort(Comparator.comparingDouble(mode -> (double) ranks[mode] / shape.size(mode)));
        return modes;
    }
}
