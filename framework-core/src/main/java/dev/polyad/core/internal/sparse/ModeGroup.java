package dev.polyad.core.internal.sparse;

import dev.polyad.tensor.SparseTensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Neighbouring modes whose indices occur in few combinations, and so count as one mode: each combination is a compressed
 * fibre (Smith and Karypis 2015). Any other mode is a group alone.
 *
 * @param from the first mode
 * @param ofEntry for each entry, its combination
 * @param indices by mode from the first and by combination, the index; none for a single mode
 * @param size the number of combinations, or the single mode's size
 */
record ModeGroup(int from, int[] ofEntry, List<int[]> indices, int size) {
    /** With at least so many entries to a combination, a matrix with a row for each stays small beside the tensor. */
    private static final int ENTRIES_PER_COMBINATION = 16;

    /** Combinations are counted in a table of bits, which may take this many for each entry. */
    private static final int BITS_PER_ENTRY = 64;

    /** Every mode, in as few groups as pay. */
    static List<ModeGroup> of(SparseTensor tensor) {
        List<ModeGroup> groups = new ArrayList<>();
        for (int mode = 0; mode < tensor.shape().order(); mode++) {
            ModeGroup alone = new ModeGroup(
                    mode, tensor.indices(mode), List.of(), tensor.shape().size(mode));
            Optional<ModeGroup> joined = groups.isEmpty()
                    ? Optional.empty()
                    : groups.get(groups.size() - 1).joined(alone);
            joined.ifPresentOrElse(both -> groups.set(groups.size() - 1, both), () -> groups.add(alone));
        }
        return groups;
    }

    /** The mode after its last. */
    int to() {
        return from + Math.max(1, indices.size());
    }

    private Optional<ModeGroup> joined(ModeGroup next) {
        long possible = (long) size * next.size;
        int most = ofEntry.length / ENTRIES_PER_COMBINATION;
        if (possible > (long) BITS_PER_ENTRY * ofEntry.length || most == 0) {
            return Optional.empty();
        }
        long[] seen = new long[(int) (possible / Long.SIZE) + 1];
        int count = 0;
        for (int e = 0; e < ofEntry.length && count <= most; e++) {
            long key = (long) ofEntry[e] * next.size + next.ofEntry[e];
            count += (int) (~seen[(int) (key >> 6)] >>> key & 1);
            seen[(int) (key >> 6)] |= 1L << key;
        }
        return count > most ? Optional.empty() : Optional.of(numbered(next, seen, count));
    }

    private ModeGroup numbered(ModeGroup next, long[] seen, int count) {
        int[] before = new int[seen.length];
        int[][] joined = new int[to() - from + 1][count];
        for (int word = 0, number = 0; word < seen.length; word++) {
            before[word] = number;
            for (long bits = seen[word]; bits != 0; bits &= bits - 1, number++) {
                long key = (long) word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                int own = (int) (key / next.size);
                for (int mode = 0; mode < joined.length - 1; mode++) {
                    joined[mode][number] = indices.isEmpty() ? own : indices.get(mode)[own];
                }
                joined[joined.length - 1][number] = (int) (key % next.size);
            }
        }
        int[] numbers = new int[ofEntry.length];
        for (int e = 0; e < numbers.length; e++) {
            long key = (long) ofEntry[e] * next.size + next.ofEntry[e];
            numbers[e] = before[(int) (key >> 6)] + Long.bitCount(seen[(int) (key >> 6)] & ((1L << key) - 1));
        }
        return new ModeGroup(from, numbers, List.of(joined), count);
    }
}
