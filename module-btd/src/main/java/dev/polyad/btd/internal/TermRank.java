package dev.polyad.btd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The multilinear rank of one term of order 3. */
record TermRank(int first, int second, int third) {
    static final int ORDER = 3;

    static TermRank of(TuckerModel term) {
        Shape core = term.core().shape();
        return new TermRank(core.size(0), core.size(1), core.size(2));
    }

    static List<TermRank> of(BlockTermModel model) {
        return model.terms().stream().map(TermRank::of).toList();
    }

    /** Reads the terms of a request, and refuses any that no tensor of this shape can have. */
    static List<TermRank> parse(Rank rank, Shape shape) {
        if (shape.order() != ORDER) {
            throw new InvalidInputException(
                    "block terms need a tensor with 3 modes, but shape " + shape + " has " + shape.order());
        }
        List<TermRank> terms = new ArrayList<>();
        for (int[] sizes : rank.terms()) {
            String name = "term " + (terms.size() + 1) + " ("
                    + Arrays.stream(sizes).mapToObj(Integer::toString).collect(Collectors.joining("x")) + ")";
            if (sizes.length != ORDER) {
                throw new InvalidInputException(name + " needs one rank for each of the 3 modes, as in 2x2x1,3x3x1");
            }
            for (int mode = 0; mode < ORDER; mode++) {
                long others = (long) sizes[(mode + 1) % ORDER] * sizes[(mode + 2) % ORDER];
                if (sizes[mode] > shape.size(mode)) {
                    throw new InvalidInputException(name + " does not fit shape " + shape + ": its rank " + sizes[mode]
                            + " in mode " + mode + " is above that mode's size, " + shape.size(mode));
                }
                if (sizes[mode] > others) {
                    throw new InvalidInputException(name + " is impossible: its rank " + sizes[mode] + " in mode "
                            + mode + " is above the product of its other two ranks, " + others);
                }
            }
            terms.add(new TermRank(sizes[0], sizes[1], sizes[2]));
        }
        return terms;
    }

    /** The sum of the terms' ranks in a mode. */
    static int total(List<TermRank> ranks, int mode) {
        return ranks.stream().mapToInt(rank -> rank.in(mode)).sum();
    }

    /** The smallest rank that holds each of these. */
    static TermRank envelope(List<TermRank> ranks) {
        return ranks.stream()
                .reduce((a, b) -> new TermRank(
                        Math.max(a.first, b.first), Math.max(a.second, b.second), Math.max(a.third, b.third)))
                .orElseThrow();
    }

    int in(int mode) {
        return mode == 0 ? first : mode == 1 ? second : third;
    }

    Shape core() {
        return Shape.of(first, second, third);
    }

    /** Whether the term is a matrix times a vector: of rank (L, L, 1), with the 1 in any place. */
    boolean isMatrix() {
        return first == 1 || second == 1 || third == 1;
    }

    /** The mode of a matrix term's vector. */
    int vectorMode() {
        return third == 1 ? 2 : second == 1 ? 1 : 0;
    }

    /** The mode along the rows of a matrix term's matrix. */
    int rowMode() {
        return vectorMode() == 0 ? 1 : 0;
    }

    /** The mode along its columns. */
    int columnMode() {
        return vectorMode() == 2 ? 1 : 2;
    }

    /** The rank-one terms that this one is a sum of, when its core is multiplied into one mode's factor. */
    long rankOneTerms(int coreMode) {
        return isMatrix() ? in(rowMode()) : core().cells() / in(coreMode);
    }

    /** The number of values that determine such a term. */
    long freedom(Shape shape) {
        return core().cells()
                + IntStream.range(0, ORDER)
                        .mapToLong(mode -> (long) in(mode) * (shape.size(mode) - in(mode)))
                        .sum();
    }

    @Override
    public String toString() {
        return core().toString();
    }
}
